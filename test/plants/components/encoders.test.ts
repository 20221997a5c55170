import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { refusal, rig } from "../../support/twins.ts";

const STRAIGHT = { X0: "enc.a", X1: "enc.b" };
const BY_EDGES = { X0: "enc.a and on", X1: "enc.b and on" };

/** A table whose servo turns it by a thousandth of a turn for each pulse. M0 moves it to D0. */
const turning = (more, wiring, program, model = "FX1N") =>
  rig(
    {
      amp: "servo-amplifier, drives: table, pulsesPerRevolution: 100",
      table: "rotary-table, gear: 10, inertia: 0.01 kgm2, friction: 0.1 Nm, start: 0.01 deg",
      ...more,
    },
    { "amp.pulse": "Y0", "amp.direction": "Y4", ...wiring },
    `LD M0 / DDRVA D0 K5000 Y0 Y4 / AND M8029 / RST M0 / ${program}`,
    model,
  );

function goTo(bench, pulses, settle = 20) {
  bench.set({ "D0:i32": pulses, M0: 1 }).run(5).until("not M0", 60_000);
  return bench.run(settle);
}

describe("an incremental encoder", () => {
  test.each([
    ["taken whole", STRAIGHT],
    ["taken edge by edge", BY_EDGES],
  ])("and C251 agree exactly after a million edges with reversals, %s", async (_, wiring) => {
    const bench = await turning(
      { enc: "encoder, on: table, pulsesPerRevolution: 5000" },
      wiring,
      "LD M8000 / OUT C251 K0",
    );
    const targets = fc
      .sample(fc.integer({ min: 0, max: 1500 }), { seed: 4, numRuns: 60 })
      .map((far, at) => (at % 2 ? -far : far + 1));
    for (const target of targets) goTo(bench, target);
    const { a, b } = bench.twin.plant.component("enc").outputs;
    expect(2 * (a.rises + b.rises)).toBeGreaterThan(1_000_000);
    expect(["CN251", "enc.count"].map(goTo(bench, 1234, 1000).get)).toEqual([5 * 1234, 5 * 1234]);
    expect(bench.messages).toBe("");
  });

  test("taken whole, it counts and compares at the same instants as edge by edge", async () => {
    const moves = fc.array(fc.integer({ min: -300, max: 300 }), { minLength: 2, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(moves, fc.integer({ min: -150, max: 150 }), fc.boolean(), async (targets, compare, crossed) => {
        const program = `LD M8000 / OUT C251 K0 / DHSCS K${compare} C251 Y5 / DHSCR K${compare + 30} C251 Y5`;
        const outcomes = [];
        for (const { X0, X1 } of [STRAIGHT, BY_EDGES]) {
          const bench = await turning(
            { enc: "encoder, on: table" },
            crossed ? { X0: X1, X1: X0 } : { X0, X1 },
            program,
          );
          const edges = bench.edgesOf(5);
          for (const target of [...targets, 400, -400]) goTo(bench, target);
          outcomes.push([edges, bench.run(1000).get("CN251")]);
        }
        expect(outcomes[0]).toEqual(outcomes[1]);
        expect([outcomes[0][0].length >= 2, outcomes[0][1]]).toEqual([true, crossed ? 400 : -400]);
      }),
      { seed: 11, numRuns: 12 },
    );
  });

  test("its zero pulse resets C252 once in a turn", async () => {
    const bench = await turning(
      { enc: "encoder, on: table, phase: -90 deg" },
      { ...STRAIGHT, X2: "enc.z" },
      "LD M8000 / OUT C252 K0",
    );
    // The zero pulse begins at a quarter of a turn, and covers one count.
    expect(goTo(bench, 1600, 1000).get("CN252")).toBe(350 - 1);
  });

  test.each([STRAIGHT, BY_EDGES])(
    "with a broken wire the count stands still, and goes on from there",
    async (wiring) => {
      const bench = await turning({ enc: "encoder, on: table" }, wiring, "LD M8000 / OUT C251 K0");
      goTo(bench, 100, 1000).set({ "enc.brokenB": 1 });
      expect(goTo(bench, 300, 1000).get("CN251")).toBe(100);
      expect(goTo(bench.set({ "enc.brokenB": 0 }), 350, 1000).get("CN251")).toBe(150);
    },
  );

  test("too fine a one loses counts, which is reported", async () => {
    const bench = await turning(
      { enc: "encoder, on: table, pulsesPerRevolution: 10000" },
      STRAIGHT,
      "LD M8000 / OUT C251 K0",
    );
    expect(goTo(bench, 2000, 1000).get("CN251")).toBeLessThan(20_000);
    expect(bench.messages).toMatch(/C251 is losing counts/);
  });

  test.each(["belt-conveyor", "roller-conveyor"])(
    "on a %s, SPD reads the speed over the wheel's circumference",
    async (type) => {
      const bench = await rig(
        { belt: `${type}, speed: 500 mm/s`, enc: "encoder, on: belt, circumference: 250 mm" },
        { X0: "enc.a" },
        "LD M8000 / SPD X0 K500 D0",
      );
      expect(bench.set({ "belt.run": 1 }).run(1600).get("D0")).toBe(1000);
      expect(bench.set({ "belt.slipping": 1 }).run(1100).get("D0")).toBe(500);
    },
  );
});

test("an absolute encoder gives a Gray code, of which one bit changes at a time, and GBIN reads the angle", async () => {
  const wiring = Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((bit) => [`X${bit}`, `enc.bit${bit}`]));
  const bench = await rig(
    { m: "induction-motor, drives: table", table: "rotary-table, gear: 100", enc: "absolute-encoder, on: table" },
    wiring,
    "LD M8000 / GBIN K2X0 D0",
    "FX2N",
  );
  const changes = [];
  for (const line of Object.values(bench.twin.plant.component("enc").outputs))
    line.onChange(() => changes.push(bench.ms));
  bench.set({ "m.reverse": 1 }).run(5000).set({ "m.reverse": 0 }).until("table.speed = 0");
  expect(bench.run(50).get("D0")).toBe(Math.floor((bench.get("table.angle") / 360) * 256));
  expect([changes.length, new Set(changes).size]).toEqual(
    Array(2).fill(Math.ceil((-bench.get("table.position") / 360) * 256)),
  );
});

describe("a cam switch", () => {
  const cam = "cam-switch, on: table, from: 40 deg, to: 50 deg, lobes: 4, hysteresis: 1 deg, response: 0 ms";

  test("is on over each lobe, and lets go past its hysteresis", async () => {
    const bench = (await turning({ cam }, {}, "")).set({ "D0:i32": -1000, M0: 1 });
    const angles = ["", "not ", "", "not "].map((word) => bench.until(`${word}cam.output`) && bench.get("table.angle"));
    expect(angles).toEqual([320, 309, 230, 219].map((degrees) => expect.closeTo(degrees, 3)));
  });

  test("is what a table needs, and a belt takes no switch", async () => {
    const refused = async (more) => (await refusal(() => turning(more, {}, "")))[0].message;
    expect(await refused({ s: "limit-switch, on: table, above: 5 mm" })).toMatch(/cam-switch/);
    expect(await refused({ belt: "belt-conveyor", s: "limit-switch, on: belt, above: 5 mm" })).toMatch(/photo-eye/);
  });
});
