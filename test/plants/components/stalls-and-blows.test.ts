import { describe, expect, test } from "vitest";
import { expectWithin, incidentsOf, mm, rig, rig2 } from "../../support/twins.ts";

const G = 9.81;
const warningsOf = ({ twin }, pattern) => twin.diagnostics.filter(({ message }) => pattern.test(message));
const figure = ({ messages }, pattern) => Number(pattern.exec(messages)[1]);

describe("a stall", () => {
  const STALL = /stalled at its torque limit|has power but does not turn/;
  const MOTOR = { m: "induction-motor, drives: x", x: "linear-axis, stroke: 5000 mm" };
  const DRIVES = [
    [
      "a servo",
      { ...MOTOR, m: "servo-amplifier, drives: x" },
      { "m.pulse": "Y0" },
      "LD M0 / PLSY K1000 K900 Y0",
      { M0: 1 },
    ],
    ["a motor on the mains", MOTOR, {}, "END", { "m.forward": 1 }],
    [
      "a motor on an inverter",
      { ...MOTOR, v: "inverter, motor: m, acceleration: 1 s" },
      {},
      "END",
      { "v.forward": 1, "v.low": 1 },
    ],
  ];

  test.each(DRIVES)(
    "of %s is a warning after half a second, and no incident",
    async (_, components, wiring, program, start) => {
      const run = async (make, jammed) =>
        (await make(components, wiring, program))
          .run(200)
          .set({ ...start, "x.jammed": jammed })
          .run(1500);
      const bench = await run(rig2, 1);
      const [{ time }, ...more] = warningsOf(bench, STALL);
      // The inverter's ramp takes 0.1 s to reach the current at which it pauses.
      expect(time - 0.2).toSatisfy((seconds) => seconds >= 0.499 && seconds < 0.65);
      expect([more, incidentsOf(bench)]).toEqual([[], []]);
      for (const other of [await run(rig2, 0), await run(rig, 1)]) expect(warningsOf(other, STALL)).toEqual([]);
    },
  );

  test("is not a loaded motor that waits for its torque on a slow ramp", async () => {
    const loaded = { ...MOTOR, x: `${MOTOR.x}, friction: 1500 N`, v: "inverter, motor: m, acceleration: 60 s" };
    const bench = (await rig2(loaded)).set({ "v.forward": 1, "v.low": 1 });
    expect(bench.until("x.speed > 1 mm/s")).toBeGreaterThan(2000);
    expect(bench.messages).toBe("");
  });
});

describe("a piston", () => {
  const falling = (stroke, more = "") => ({
    z: `cylinder, tilt: -90 deg, at: ${mm(0, 0, 3000)}, load: 100 kg, stroke: ${stroke} mm${more}`,
  });
  // A bore of 32 mm holds 80.4 N for each bar: 85 % of 6 bar on the rod's side, and 0.4 bar of friction.
  const speedAfter = (stroke) => 1000 * Math.sqrt((2 * (G - (80.4 * (0.85 * 6 + 0.4)) / 100) * stroke) / 1000);

  test("that its load throws to its end is a hard stop, at the speed of the fall", async () => {
    const bench = (await rig2(falling(500))).run(1000);
    expect(incidentsOf(bench)).toEqual(["hard-stop z"]);
    expectWithin(figure(bench, /hit its extended end at (\d+) mm\/s/), speedAfter(500), 0.02);
  });

  test.each([
    ["below 1.5 m/s", rig2, falling(150)],
    ["below twice its set speed", rig2, falling(500, ", extendSpeed: 1300 mm/s")],
    ["in version 1", rig, falling(500)],
  ])("is none %s", async (_, make, components) => {
    const bench = (await make(components)).run(1000);
    expect([bench.get("z.extended"), bench.messages]).toEqual([1, ""]);
  });

  test.each([
    [20, ["hard-stop r"]],
    [1, []],
  ])("of a rotary actuator that lifts %d kg over the top gives %j", async (kilograms, incidents) => {
    const bench = await rig2({
      r: `rotary-actuator, axis: horizontal, at: ${mm(0, 0, 1000)}, angle: 90 deg`,
      b: `block, mount: r, mass: ${kilograms} kg, size: ${mm(20, 20, 20)}, at: ${mm(-200, 0, 0)}`,
    });
    expect(incidentsOf(bench.set({ "r.solenoid": 1 }).run(1000))).toEqual(incidents);
    expect(bench.get("r.extended")).toBe(1);
  });
});

test("a free arm that falls on its stop is warned of above 10 J", async () => {
  const dropped = async (kilograms) =>
    (
      await rig2({
        p: `pivot, axis: horizontal, at: ${mm(0, 0, 1200)}, from: -90 deg, start: 0 deg, armLength: 1000 mm, armMass: ${kilograms} kg`,
      })
    ).run(2000);
  const bench = await dropped(4);
  expectWithin(figure(bench, /reverse end stop with (\S+) J/), 4 * G * 0.5, 0.02);
  expect([incidentsOf(bench), (await dropped(1.8)).messages]).toEqual([[], ""]);
});

test.each([
  [rig2, {}, /fell .* It has no motor and no brake/],
  [rig2, { m: "induction-motor, drives: z" }, /fell .* Its motor was off, and no brake held it/],
  [rig2, { m: "induction-motor, drives: z, brakeTorque: 0.1 Nm" }, /fell .* the brake did not stop it/],
  [rig, {}, /ran into its reverse hard stop\. Check the target/],
])("an axis that falls into its stop is told why: %#", async (make, motor, message) => {
  const bench = await make({ z: "linear-axis, tilt: 90 deg, lead: 40 mm, start: 20 mm", ...motor });
  expect(bench.run(2000).messages).toMatch(message);
});
