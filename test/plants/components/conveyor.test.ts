import { describe, expect, test } from "vitest";
import { machine, placesOf } from "../../support/twins.ts";

const RUN = "LD M8000 / OUT Y0 / LD M1 / OUT Y1";

const line = ({
  belt = "speed: 500 mm/s",
  size = "[200 mm, 150 mm, 100 mm]",
  source = "count: 1",
  more = [],
  wiring = "",
} = {}) => `
components:
  belt: { type: belt-conveyor, length: 4 m, ${belt} }
  feed: { type: part-source, on: belt, position: 300 mm, parts: [{ name: box, size: ${size} }], ${source} }
  ${more.join("\n  ")}
wiring: { belt.run: Y0, ${wiring} }`;

const firstPart = (bench) => placesOf(bench)[0];

describe("a belt", () => {
  test.each([0, 90, 200])("turned by %i degrees carries a box as far as it runs", async (degrees) => {
    const bench = (await machine(line({ belt: `speed: 500 mm/s, turn: ${degrees} deg` }), RUN)).run(6000);
    const [x, y, z] = firstPart(bench);
    const along = 300 + bench.get("belt.travel");
    const angle = (degrees * Math.PI) / 180;
    expect(bench.get("belt.travel")).toBeCloseTo(500 * (6 - 0.1), -0.5);
    expect(Math.hypot(x - along * Math.cos(angle), y - along * Math.sin(angle))).toBeLessThan(2);
    expect(z).toBeCloseTo(850, 0);
  });

  test("that starts at once slips under its box by v² / 2µg", async () => {
    const bench = await machine(
      line({ belt: "speed: 1 m/s, ramp: 0 ms, friction: 0.3" }),
      "LD M8000 / OUT T200 K20 / LD T200 / OUT Y0",
    );
    bench.run(1500);
    const slip = 300 + bench.get("belt.travel") - firstPart(bench)[0];
    expect(slip / (1000 / (2 * 0.3 * 9.81))).toBeCloseTo(1, 1);
  });
});

describe("a photo-eye", () => {
  test("switches when the box's faces reach it, between physics steps", async () => {
    const bench = await machine(
      line({ more: ["eye: { type: photo-eye, on: belt, position: 1001 mm, response: 0 ms }"] }),
      RUN,
    );
    const on = bench.until("eye.output");
    expect(firstPart(bench)[0]).toBeCloseTo(901, 1);
    expect(bench.until("not eye.output") - on).toBeCloseTo(400, 0);
  });

  test("never misses a 10 mm part at 3 m/s, which moves 15 mm in a step", async () => {
    const small = {
      belt: "speed: 3 m/s",
      size: "[10 mm, 40 mm, 4 mm]",
      source: "count: 20, every: 0.2 s, jitter: 50 ms",
    };
    const bench = await machine(
      line({ ...small, more: ["eye: { type: photo-eye, on: belt, position: 3 m, height: 2 mm }"] }),
      RUN,
    );
    expect(bench.run(8000).get("eye.count")).toBe(20);
  });

  test("above the box sees nothing", async () => {
    const bench = await machine(
      line({ more: ["eye: { type: photo-eye, on: belt, position: 1 m, height: 105 mm }"] }),
      RUN,
    );
    expect(bench.run(4000).get("eye.count")).toBe(0);
  });
});

describe("a pusher", () => {
  const pushing = {
    more: [
      "arm: { type: pusher, on: belt, position: 300 mm, extendSpeed: 500 mm/s }",
      "bin: { type: part-sink, on: belt, side: right, position: 300 mm }",
    ],
    wiring: "arm.solenoid: Y1",
  };

  test("reaches its reed switch after the valve's delay and stroke over speed, and sweeps the box into the bin", async () => {
    const bench = (await machine(line(pushing), "LD M1 / OUT Y1")).run(100).set({ M1: 1 });
    const start = bench.until("arm.solenoid");
    // 5.6 bar on a 40 mm piston bring 2 kg to 500 mm/s in 1.42 ms, of which half is lost. It starts at a whole step.
    expect(Math.abs(bench.until("arm.extended") - start - (20 + 0.71 + (397 / 500) * 1000))).toBeLessThan(0.6);
    expect(["bin.count", "feed.lost", "arm.retracted"].map(bench.run(1000).get)).toEqual([1, 0, 0]);
  });
});

describe("a source", () => {
  test("waits while its spot is taken", async () => {
    expect((await machine(line({ source: "every: 0.1 s" }))).run(3000).get("feed.fed")).toBe(1);
  });

  test("reports a part that falls to the floor", async () => {
    const bench = (await machine(line(), RUN)).run(10_000);
    expect([bench.get("feed.lost"), bench.twin.plant.world.parts.length]).toEqual([1, 0]);
    expect(bench.messages).toMatch(/fell to the floor at x = 4\d\d\d mm/);
  });

  test("gives the same boxes for the same seed, and others for another", async () => {
    const poses = async (seed) =>
      (await machine(line({ source: `every: 0.6 s, jitter: 0.3 s, scatter: 50 mm, skew: 20 deg, seed: ${seed}` }), RUN))
        .run(4000)
        .twin.plant.world.parts.map(({ pose }) => pose);
    expect(await poses(5)).toEqual(await poses(5));
    expect(await poses(5)).not.toEqual(await poses(6));
  });
});
