import { describe, expect, test } from "vitest";
import { blockAt, G, moveOnM0, PULSES, partAt, pushOf, sealsOf } from "../../support/handling.ts";
import { expectWithin, incidentsOf, mm, rig, rig2 } from "../../support/twins.ts";

const SERVO = "servo-amplifier, pulsesPerRevolution: 2000, ratedTorque: 200 Nm, maxTorque: 600 Nm, drives:";
/** Metres for a radian of a motor on a lead of 20 mm, and the inertia of that motor with its screw. */
const [ARM, OWN] = [0.02 / (2 * Math.PI), (0.67 + 0.3) * 1e-4];
/** To 200 mm/s in 400 ms, less the 20 Hz or so from which a ramp starts. */
const [RAMP, ACCELERATION] = [moveOnM0(25_000, 20_000, 400), 0.5];
/** Single pulses make a motor's torque uneven, so this is its mean over 200 ms of the ramp, less what `steady` gives. */
function torqueInRamp(bench, steady = () => 0) {
  let sum = 0;
  bench.set({ M0: 1 }).run(195);
  for (let ms = 0; ms < 200; ms++) sum += bench.run(1).get("amp.torque") - steady();
  return sum / 200;
}
const axis = (more) =>
  `linear-axis, at: ${mm(0, 0, 800)}, lead: 20 mm, load: 5 kg, friction: 0 N, start: 100 mm, ${more}`;

const PAYLOADS = {
  "a block": (kilograms) => ({ p: `block, mount: slide, at: ${mm(-200, 0, 0)}, mass: ${kilograms} kg` }),
  "a cylinder with a block": (kilograms) => ({
    c: `cylinder, mount: slide, at: ${mm(-200, 0, 0)}, turn: 90 deg, bore: 100 mm, load: ${kilograms / 4} kg, mass: ${kilograms / 4} kg`,
    p: `block, mount: c, mass: ${kilograms / 2} kg`,
  }),
  "a stack of parts on a fork": (kilograms, [x, z]) => ({
    fork: `block, mount: slide, at: ${mm(-200, 0, 0)}, size: ${mm(200, 200, 20)}`,
    a: partAt([x, 0, z + 20], [150, 150, 50], `mass: ${kilograms / 4} kg`),
    b: partAt([x, 0, z + 70.5], [100, 100, 50], `mass: ${(3 * kilograms) / 4} kg`),
  }),
  "a part under a magnet": (kilograms, [x, z]) => ({
    magnet: `magnet-head, mount: slide, at: ${mm(-200, 0, 200)}, force: 2000 N, response: 0 ms`,
    p: partAt([x, 0, z + 99], [100, 100, 50], `mass: ${kilograms} kg, material: steel`),
  }),
};

describe.each(Object.entries(PAYLOADS))("%s", (_, payload) => {
  const carrying = async (more, kilograms, at) => {
    const parts = payload(kilograms, at);
    const wiring = parts.magnet ? { ...PULSES, "magnet.power": "on" } : PULSES;
    return (await rig2({ amp: `${SERVO} slide`, slide: axis(more), ...parts }, wiring, RAMP)).run(500);
  };

  test.each([8, 80])("of %d kg is held and lifted with the torque of its weight and its mass", async (kilograms) => {
    const bench = await carrying("tilt: 90 deg", kilograms, [-274, 900]);
    const mass = 5 + kilograms;
    expectWithin(bench.get("amp.torque"), mass * G * ARM, 0.002);
    expectWithin(torqueInRamp(bench) - mass * G * ARM, (mass * ARM + OWN / ARM) * ACCELERATION, 0.02);
    expect(bench.run(2000).messages).toBe("");
  });

  test("of 80 kg is sped up on the level with the torque of its mass", async () => {
    const bench = await carrying("", 80, [-100, 874]);
    expect(bench.get("amp.torque")).toBeCloseTo(0, 6);
    expectWithin(torqueInRamp(bench), (85 * ARM + OWN / ARM) * ACCELERATION, 0.02);
  });
});

describe("an arm of 500 mm with 20 kg, on a gear of 10", () => {
  const arm = (start) =>
    rig2(
      {
        amp: `${SERVO} shoulder`,
        shoulder: `rotary-table, at: ${mm(0, 0, 1000)}, tilt: 90 deg, diameter: 100 mm, gear: 10, inertia: 0.5 kgm2, friction: 0 Nm, start: ${start} deg`,
        weight: `block, mount: shoulder, at: ${mm(-100, 500, -5)}, size: ${mm(10, 10, 10)}, mass: 20 kg`,
      },
      PULSES,
      moveOnM0(20_000, 5000, 400),
    );
  /** Forward lowers the arm from the level. */
  const weightAt = (degrees) => (-20 * G * 0.5 * Math.cos((degrees * Math.PI) / 180)) / 10;

  test.each([0, 30, 60, 120, 180, 225, -45])("is held at %d deg with the torque of its weight", async (start) => {
    expectWithin((await arm(start)).run(100).get("amp.torque"), weightAt(start), 0.001);
  });

  test.each([0, 90, 200])(
    "is sped up from %d deg with that of its inertia, and turns with that of its weight",
    async (start) => {
      const bench = await arm(start);
      const weight = () => weightAt(bench.get("shoulder.position"));
      const radians = (2 * Math.PI * 5000) / 2000 / 0.4;
      expectWithin(torqueInRamp(bench.run(100), weight), (0.67e-4 + (0.5 + 20 * 0.25) / 100) * radians, 0.02);
      bench.run(400);
      for (let turn = 0; turn < 30; turn++)
        expect(Math.abs(bench.run(100).get("amp.torque") - weight())).toBeLessThan(0.02 * -weightAt(0));
    },
  );
});

test("a table feels a load by the square of how far it has been slid out", async () => {
  const bench = await rig2(
    {
      amp: `${SERVO} table`,
      table: "rotary-table, gear: 10, inertia: 0.1 kgm2, friction: 0 Nm",
      slide: `cylinder, mount: table, at: ${mm(100, 0, 50)}, stroke: 300 mm, load: 30 kg`,
    },
    PULSES,
    moveOnM0(20_000, 5000, 400),
  );
  const radians = (2 * Math.PI * 5000) / 2000 / 0.4;
  expectWithin(
    torqueInRamp(bench.set({ "slide.solenoid": 1 }).run(1500)),
    (0.67e-4 + (0.1 + 30 * 0.16) / 100) * radians,
    0.02,
  );
});

test("a free slide falls once it has been turned upright, and in version 1 it stays", async () => {
  const components = {
    amp: `${SERVO} shoulder`,
    shoulder: `rotary-table, at: ${mm(0, 0, 1000)}, tilt: 90 deg, diameter: 100 mm, gear: 10`,
    slide: `linear-axis, mount: shoulder, at: ${mm(-100, 0, 0)}, turn: 90 deg, load: 50 kg, friction: 1 N, stroke: 300 mm`,
  };
  const ends = [];
  for (const build of [rig2, rig]) {
    const bench = await build(components, PULSES, moveOnM0(5000, 5000));
    ends.push(bench.set({ M0: 1 }).run(3000).get("slide.position"));
  }
  expect(ends).toEqual([300, 150]);
});

test.each([
  [0.9, 100],
  [1.1, 20],
])("a cylinder under a part that weighs %d of its force ends at %d mm", async (share, end) => {
  const kilograms = (share * (pushOf(32) - sealsOf(32))) / G - 2;
  const bench = await rig2({
    left: blockAt([-100, 0, 700], [50, 200, 100]),
    right: blockAt([100, 0, 700], [50, 200, 100]),
    src: partAt([0, 0, 800], [250, 200, 50], `mass: ${kilograms} kg`),
    lift: `cylinder, at: ${mm(0, 0, 770)}, tilt: 90 deg, extendSpeed: 50 mm/s`,
    deck: `block, mount: lift, size: ${mm(100, 100, 10)}`,
  });
  expect(Math.abs(bench.run(100).set({ "lift.solenoid": 1 }).run(10_000).get("lift.position") - end)).toBeLessThan(0.3);
});

describe("the motor of a belt", () => {
  const belt = async (more, others = {}) => {
    const bench = await rig2(
      {
        amp: `${SERVO} belt`,
        belt: `belt-conveyor, lead: 20 mm, load: 5 kg, drag: 0 N, ${more}`,
        src: `part-source, on: belt, count: 1, parts: [{ name: p, size: ${mm(200, 200, 50)}, mass: 100 kg }]`,
        ...others,
      },
      PULSES,
      moveOnM0(150_000, 20_000, 400),
    );
    return bench.run(500);
  };

  test("speeds its parts up", async () => {
    expectWithin(torqueInRamp(await belt("")), (105 * ARM + 0.67e-4 / ARM) * ACCELERATION, 0.02);
  });

  test.each([
    ["tilt: 15 deg", Math.sin(Math.PI / 12)],
    ["bedFriction: 0.3", 0.3],
  ])("with %s pulls a share of their weight", async (more, share) => {
    expectWithin((await belt(more)).set({ M0: 1 }).run(2000).get("amp.torque"), share * 100 * G * ARM, 0.02);
  });

  // On a slider bed 100 kg would take 0.94 Nm, which is a quarter of a peak torque of 3.75 Nm.
  test.each([
    [3.6, "", true],
    [3.9, "", false],
    [3.6, "bedFriction: 0", false],
  ])("of %d Nm, with %j, is warned of the bed friction that is left out: %s", async (peak, more, warns) => {
    const bench = await belt(more, { amp: `servo-amplifier, maxTorque: ${peak} Nm, drives: belt` });
    expect(/100 kg.*Set bedFriction/.test(bench.messages)).toBe(warns);
  });

  test("drags along under those that wait at a stop, and only then", async () => {
    const bench = await belt("", { stop: "part-stop, on: belt, position: 500 mm" });
    expectWithin(bench.set({ M0: 1, "stop.solenoid": 1 }).run(2500).get("amp.torque"), 0.6 * 100 * G * ARM, 0.02);
    expect(Math.abs(bench.set({ "stop.solenoid": 0 }).run(1000).get("amp.torque"))).toBeLessThan(0.01);
    expect(incidentsOf(bench)).toEqual([]);
  });
});
