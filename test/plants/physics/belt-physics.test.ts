import { describe, expect, test } from "vitest";
import { THOROUGH } from "../../support/thorough.ts";
import { expectWithin, placesOf, rig } from "../../support/twins.ts";

const G = 9810;
const PARTS = [
  { name: "box", size: [200, 150, 100], mass: "2 kg" },
  { name: "cube", size: [10, 10, 10], mass: "3 g" },
  { name: "sheet", size: [200, 150, 2], mass: "40 g" },
];

const source = ({ size, mass }, more) =>
  `part-source, on: a, parts: [{ name: p, size: [${size.map((mm) => `${mm} mm`)}], mass: ${mass} }], ${more}`;

/** The PLC is stopped, since these need none, and the parts have come to rest. */
const settled = async (components) => (await rig(components)).set({ "plc.run": 0 }).run(300);

describe.each(PARTS)("a $name", (part) => {
  const [length, , height] = part.size;

  test("rides 10 m of belt within 3 mm of the belt's travel", async () => {
    const bench = await settled({ a: "belt-conveyor, length: 11 m, speed: 370 mm/s", s: source(part, "count: 1") });
    bench.set({ "a.run": 1 }).until("a.travel > 10 m", 30_000);
    const [[x, y]] = placesOf(bench);
    expect(Math.hypot(x - 200 - bench.get("a.travel"), y)).toBeLessThan(3);
  });

  test.each([
    [0.8, 0],
    [2, (1000 ** 2 / (2 * 0.3 * G)) * (1 - 1 / 2)],
  ])("at %f times the acceleration that friction gives, slips by %f mm", async (share, slip) => {
    const ramp = 1000 / (share * 0.3 * G);
    const bench = await settled({
      a: `belt-conveyor, length: 4 m, speed: 1 m/s, friction: 0.3, ramp: ${ramp} s`,
      s: source(part, "count: 1"),
    });
    const slipped = 200 + bench.set({ "a.run": 1 }).run(1500).get("a.travel") - placesOf(bench)[0][0];
    // The belt takes each step's change of speed at once, which costs a part up to half a step of the final speed.
    expect(Math.abs(slipped - slip)).toBeLessThan(Math.max(1000 * 0.0025, 0.05 * slip));
  });

  test("queues behind a stop without jitter, and goes on when that drops", async () => {
    const bench = await settled({
      a: "belt-conveyor, length: 3 m, speed: 400 mm/s",
      stop: "part-stop, on: a, position: 2 m",
      s: source(part, "count: 5, every: 1 s"),
      bin: "part-sink, on: a",
    });
    const queue = placesOf(bench.set({ "a.run": 1, "stop.solenoid": 1 }).run(12_000));
    expect(queue.map(([x]) => Math.round(x / 2))).toEqual(
      [0, 1, 2, 3, 4].map((at) => expect.closeTo((2000 - length * (at + 0.5)) / 2, -0.1)),
    );
    const moves = Array.from({ length: 1000 }, () =>
      placesOf(bench.run(5)).map((at, each) => Math.hypot(...at.map((mm, axis) => mm - queue[each][axis]))),
    );
    expect(Math.max(...moves.flat())).toBeLessThan(0.1);
    expect([bench.set({ "stop.solenoid": 0 }).run(8000).get("bin.count"), bench.messages]).toEqual([5, ""]);
  });

  test.each([
    [500, 250],
    [1000, 2000],
  ])("passes from a belt at %i mm/s to one at %i without a hop", async (first, second) => {
    const bench = await settled({
      a: `belt-conveyor, speed: ${first} mm/s`,
      b: `belt-conveyor, after: a, speed: ${second} mm/s`,
      s: source(part, "count: 1, skew: 20 deg"),
    });
    let hop = 0;
    for (bench.set({ "a.run": 1, "b.run": 1 }); placesOf(bench)[0][0] < 2600 && bench.ms < 9000; bench.run(5))
      hop = Math.max(hop, Math.abs(placesOf(bench)[0][2] - 800 - height / 2));
    expect([hop < 0.1, placesOf(bench)[0][0] > 2599]).toEqual([true, true]);
  });
});

const CROSSINGS = THOROUGH ? 1000 : 200;

test(`a box, a 10 mm cube and a 2 mm sheet cross a seam ${CROSSINGS} times without snagging`, async () => {
  const belt = "belt-conveyor, length: 1 m, width: 900 mm, speed: 600 mm/s, ramp: 300 ms";
  const sources = PARTS.map((part, at) => [
    part.name,
    source(part, `count: 1, position: 860 mm, skew: 10 deg, at: [0 mm, ${250 * (at - 1)} mm, 0 mm]`),
  ]);
  const bench = await settled({ a: belt, b: `${belt}, after: a`, ...Object.fromEntries(sources) });
  const slips = () => placesOf(bench).map(([x]) => x - bench.get("a.travel"));
  bench.set({ "a.run": 1, "b.run": 1 });
  const worst = { slip: 0, hop: 0, clear: Infinity };
  for (let crossing = 0; crossing < CROSSINGS; crossing++) {
    const [back, before] = [crossing % 2, slips()];
    bench.set({ "a.reverse": back, "b.reverse": back }).until(back ? "a.travel < 0 mm" : "a.travel > 280 mm");
    for (const [at, [x, , z]] of placesOf(bench).entries()) {
      worst.slip = Math.max(worst.slip, Math.abs(slips()[at] - before[at]));
      worst.hop = Math.max(worst.hop, Math.abs(z - 800 - PARTS[at].size[2] / 2));
      worst.clear = Math.min(worst.clear, (back ? 1000 - x : x - 1000) - PARTS[at].size[0] / 2);
    }
  }
  expect(placesOf(bench)).toHaveLength(3);
  expect(worst).toEqual({
    slip: expect.toSatisfy((mm) => mm < 1),
    hop: expect.toSatisfy((mm) => mm < 0.1),
    clear: expect.toSatisfy((mm) => mm > 0),
  });
});

test.each(["box", "cylinder"])(
  "a 10 mm %s at 2 m/s is never missed by a photo-eye, nor by the PLC's counter",
  async (shape) => {
    const bench = await rig(
      {
        a: "belt-conveyor, length: 3 m, speed: 2 m/s, friction: 0.4",
        s: `part-source, on: a, count: 300, every: 60 ms, jitter: 40 ms, scatter: 50 mm, skew: 45 deg, parts: [{ name: p, shape: ${shape}, size: [10 mm, 10 mm, 10 mm], mass: 3 g }]`,
        eye: "photo-eye, on: a, position: 2501 mm, height: 5 mm",
      },
      { X0: "eye.output" },
      "LD M8000 / OUT C235 K0",
    );
    expect(["s.fed", "eye.count", "CN235"].map(bench.set({ "a.run": 1 }).run(30_000).get)).toEqual([300, 300, 300]);
  },
);

describe("slopes", () => {
  const [box] = PARTS;

  test.each([
    [25, true],
    [35, false],
  ])("a belt tilted by %i degrees, with a friction of 0.6, carries a box up: %s", async (degrees, carries) => {
    const bench = await rig({
      a: `belt-conveyor, length: 3 m, tilt: ${degrees} deg`,
      s: source({ ...box, size: [200, 150, 40] }, "count: 1, position: 1500 mm"),
    });
    const [[, , before]] = placesOf(bench.set({ "a.run": 1 }).run(400));
    expect(placesOf(bench.run(600))[0][2] > before).toBe(carries);
  });

  test("a box slides down a chute with g (sin a - µ cos a)", async () => {
    const bench = await rig({
      a: "chute, length: 3 m, tilt: -25 deg, at: [0 mm, 0 mm, 2 m]",
      s: source(box, "count: 1"),
    });
    const [first, second, third] = [300, 300, 300].map((ms) => placesOf(bench.run(ms))[0][0]);
    const angle = (25 * Math.PI) / 180;
    expectWithin(
      (third - 2 * second + first) / 0.3 ** 2 / Math.cos(angle),
      G * (Math.sin(angle) - 0.2 * Math.cos(angle)),
      0.01,
    );
  });

  test.each(PARTS)("a $name goes up an incline, over rollers and down a chute into a bin", async (part) => {
    const bench = await rig({
      a: "belt-conveyor, length: 1 m",
      up: "belt-conveyor, after: a, length: 1 m, tilt: 12 deg",
      top: "roller-conveyor, after: up, length: 1 m",
      down: "chute, after: top, length: 500 mm, tilt: -25 deg",
      bin: "part-sink, on: down, length: 900 mm",
      s: source(part, "count: 3"),
    });
    expect(bench.set({ "a.run": 1, "up.run": 1, "top.run": 1 }).run(18_000).get("bin.count")).toBe(3);
    expect(bench.messages).toEqual(part.name === "cube" ? expect.stringMatching(/shorter than two pitches/) : "");
  });
});

describe("on a belt", () => {
  const line = async (more, feed = "count: 4, scatter: 100 mm") =>
    (
      await rig({ a: "belt-conveyor, length: 3 m", s: source({ size: [100, 100, 60], mass: "1 kg" }, feed), ...more })
    ).set({ "a.run": 1 });

  test("a pair of guides funnels parts to the middle", async () => {
    const bench = await line(
      { rails: "guide, on: a, from: 500 mm, to: 1500 mm, endOffset: 75 mm" },
      "count: 4, scatter: 140 mm, every: 1 s",
    );
    const passed = placesOf(bench.run(9000));
    expect([passed.length, passed.every(([x, y]) => x > 1500 && Math.abs(y) < 27)]).toEqual([4, true]);
  });

  test("a diverter sends parts off the side while it is out", async () => {
    const bench = await line(
      {
        arm: "diverter, on: a, position: 1 m, length: 900 mm",
        side: "part-sink, on: a, side: right, position: 1800 mm, length: 900 mm",
        end: "part-sink, on: a",
      },
      "count: 4, every: 8 s",
    );
    bench.set({ "arm.solenoid": 1 }).run(16_000).set({ "arm.solenoid": 0 }).run(20_000);
    expect(["side.count", "end.count", "s.lost"].map(bench.get)).toEqual([2, 2, 0]);
  });

  test("a pusher that traps a part against a guide says so", async () => {
    const bench = await line(
      { rails: "guide, on: a, side: right", arm: "pusher, on: a, position: 200 mm, extendSpeed: 200 mm/s" },
      "count: 1",
    );
    expect(bench.set({ "a.run": 0, "arm.solenoid": 1 }).run(3000).messages).toMatch(
      /arm: This component is crushing a part/,
    );
  });

  test("a motor turns it by its lead", async () => {
    const bench = await rig({ a: "belt-conveyor, lead: 20 mm, drag: 0 N", m: "induction-motor, drives: a" });
    expectWithin(bench.set({ "m.reverse": 1 }).run(1000).get("a.speed"), -25 * 20, 1e-6);
  });
});
