import { describe, expect, test } from "vitest";
import { blockAt, G, moveOnM0, PULSES, partAt, TABLE } from "../../support/handling.ts";
import { incidentsOf, mm, placesOf, rig2 } from "../../support/twins.ts";

const near = (value, tolerance = 0.2) => expect.toSatisfy((found) => Math.abs(found - value) < tolerance);
const steel = (kilograms) => `material: steel, mass: ${kilograms} kg`;

/** A magnet of 100 N that has come down on a part of 200 x 100 x 40 mm, and is on. */
async function picking(kilograms, more = {}) {
  const bench = await rig2({
    table: TABLE,
    src: partAt([0, 0, 800], [200, 100, 40], steel(kilograms)),
    x: `cylinder, at: ${mm(0, 0, 1400)}, stroke: 300 mm`,
    z: `cylinder, mount: x, at: ${mm(0, 0, -410)}, tilt: -90 deg, stroke: 100 mm, bore: 63 mm, retractSpeed: 100 mm/s`,
    head: "magnet-head, mount: z",
    ...more,
  });
  return bench.run(100).set({ "z.solenoid": 1 }).run(600).set({ "head.power": 1 }).run(200);
}
const lift = (bench) => bench.set({ "z.solenoid": 0 }).run(1500);
const outcome = (bench) => [bench.get("head.holding"), placesOf(bench)[0][2], incidentsOf(bench)];
const [LIFTED, LOST] = [
  [1, near(920), []],
  [0, near(820), ["lost-part head"]],
];

describe("a head", () => {
  test.each([
    [0.8, LIFTED],
    [1.05, LOST],
  ])("and a part that weighs %d of its force", async (share, wanted) => {
    expect(outcome(lift(await picking((share * 100) / G)))).toEqual(wanted);
  });

  test.each([
    [0.8, LIFTED],
    [1.05, LOST],
  ])("and a tray that weighs %d of its force with what lies on it", async (share, wanted) => {
    const load = (x) => partAt([x, 0, 840.5], [50, 80, 50], steel((share * 100) / G / 2 - 0.5));
    expect(outcome(lift(await picking(1, { a: load(-70), b: load(70) })))).toEqual(wanted);
  });

  test.each([
    ["fails", { "head.coilOpen": 1 }, ["lost-part head"]],
    ["is switched off", { "head.power": 0 }, []],
  ])("that %s drops its part, with the incidents %j", async (_, change, incidents) => {
    const bench = lift(await picking(1)).set(change);
    expect(outcome(bench.run(1000))).toEqual([0, near(820), incidents]);
  });

  test("pushes a loose part along with the one that it holds", async () => {
    const bench = await picking(1, { other: partAt([250, 0, 800], [100, 100, 30]) });
    bench.set({ "x.solenoid": 1 }).run(1500);
    const coasting = 300 ** 2 / (2 * 0.4 * G * 1000);
    expect([bench.get("x.position"), placesOf(bench)[1][0], bench.messages]).toEqual([
      300,
      near(450 + coasting, 2),
      "",
    ]);
  });
});

describe("a part that a head takes from a clamp", () => {
  const clamp = {
    wall: blockAt([0, -61, 800], [300, 20, 40]),
    clamp: `cylinder, at: ${mm(0, 70, 825)}, turn: -90 deg, stroke: 40 mm, bore: 40 mm`,
  };
  const clamped = async () => (await picking(1, clamp)).set({ "clamp.solenoid": 1 }).run(1000);

  test("stays there while that is closed", async () => {
    const bench = await clamped();
    expect([bench.get("head.holding"), bench.messages]).toEqual([1, ""]);
    expect(outcome(lift(bench))).toEqual([0, near(820), ["collision head"]]);
  });

  test("stays there when a head that pressed on it lets go", async () => {
    const pressing = {
      head: "vacuum-head, mount: z",
      z: `cylinder, at: ${mm(0, 0, 985)}, tilt: -90 deg, stroke: 100 mm`,
    };
    const bench = await rig2({ table: TABLE, src: partAt([0, 0, 800], [200, 100, 40]), ...pressing, ...clamp });
    bench.run(100).set({ "z.solenoid": 1 }).run(600).set({ "clamp.solenoid": 1 }).run(600);
    expect(outcome(lift(bench))).toEqual([0, near(820), []]);
  });

  test("comes out if that opens as the head rises", async () => {
    expect(outcome(lift((await clamped()).set({ "clamp.solenoid": 0 })))).toEqual(LIFTED);
  });
});

test.each([
  [10, 0, 30],
  [32, 1, 100],
])("a rod with a bore of %d mm against a part in a head of 100 N", async (bore, incidents, end) => {
  const rod = `cylinder, at: ${mm(-130, 0, 920)}, stroke: 100 mm, bore: ${bore} mm`;
  const bench = lift(await picking(1, { rod, head: "magnet-head, mount: z, diameter: 20 mm" }));
  bench.set({ "rod.solenoid": 1 }).run(1500);
  expect([bench.get("rod.position"), incidentsOf(bench).length]).toEqual([near(end), incidents]);
});

test.each([
  [0, LIFTED],
  [1, [0, near(820), ["collision head"]]],
])("a head takes a part from a gripper whose solenoid is then at %d", async (solenoid, wanted) => {
  const hand = `gripper, at: ${mm(80, 0, 1065)}, turn: 90 deg, jawLength: 200 mm, opening: 120 mm, force: 200 N`;
  const bench = (await picking(1, { hand })).set({ "head.power": 0 }).run(100);
  bench.set({ "hand.solenoid": 1 }).run(500).set({ "head.power": 1 }).run(100);
  expect([bench.get("hand.holding"), bench.get("head.holding")]).toEqual([1, 1]);
  expect(outcome(lift(bench.set({ "hand.solenoid": solenoid }).run(200)))).toEqual(wanted);
});

describe("a part that a servo lifts", () => {
  /** It goes up at 1 m/s, which it reaches at so many metres a second squared. */
  async function lifting(acceleration) {
    const bench = await rig2(
      {
        table: TABLE,
        src: partAt([0, 0, 800], [100, 100, 40], steel(5)),
        amp: "servo-amplifier, drives: z, pulsesPerRevolution: 2000, maxTorque: 20 Nm, positionGain: 150 1/s",
        z: `linear-axis, at: ${mm(0, 300, 800)}, tilt: 90 deg, stroke: 2000 mm, start: 90 mm, lead: 20 mm, friction: 0 N`,
        head: `magnet-head, mount: z, at: ${mm(74, -300, 1)}`,
      },
      PULSES,
      moveOnM0(100_000, 100_000, Math.round(1000 / acceleration)),
    );
    return bench.run(100).set({ "head.power": 1 }).run(200).set({ M0: 1 });
  }

  test("keeps its place in the head at every speed", async () => {
    const bench = await lifting(5);
    for (let ms = 0; ms < 1500; ms += 13) {
      bench.run(13);
      expect(bench.get("head.worldZ") - placesOf(bench)[0][2]).toEqual(near(70));
    }
    expect(placesOf(bench)[0][2]).toEqual(near(1821));
  });

  // 100 N can lift 5 kg at 10.2 m/s².
  test.each([
    [9, false],
    [15, true],
  ])("at %d m/s² is warned of: %s", async (acceleration, warns) => {
    expect(/would slip out of the grip/.test((await lifting(acceleration)).run(500).messages)).toBe(warns);
  });
});
