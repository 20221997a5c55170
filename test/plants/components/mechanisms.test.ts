import { describe, expect, test } from "vitest";
import { blockAt, G, moveOnM0, PULSES, partAt, pushOf, sealsOf, TABLE, valuesOver } from "../../support/handling.ts";
import { expectWithin, incidentsOf, mm, refusal, rig2 } from "../../support/twins.ts";

const DEG = Math.PI / 180;
const AT = `at: ${mm(0, 0, 1000)}`;
const SERVO = "servo-amplifier, pulsesPerRevolution: 3600, ratedTorque: 200 Nm, maxTorque: 600 Nm, drives:";
const refused = async (components) => (await refusal(() => rig2(components)))[0].message;
function meanOver(bench, name, ms) {
  let sum = 0;
  for (let at = 0; at < ms; at++) sum += bench.run(1).get(name);
  return sum / ms;
}

describe("a pivot", () => {
  const flap = (more) =>
    `pivot, ${AT}, axis: horizontal, armLength: 400 mm, armMass: 3 kg, inertia: 0.000001 kgm2, ${more}`;

  test("without a motor swings with the period of a rod, and keeps its height", async () => {
    const bench = await rig2({ p: flap("from: -180 deg, to: 0 deg, start: -85 deg, friction: 0 Nm") });
    const passes = [0, 1, 2, 3, 4, 5].map((at) => bench.until(at % 2 ? "p.angle > -90 deg" : "p.angle < -90 deg"));
    expectWithin((passes[5] - passes[1]) / 2000, 2 * Math.PI * Math.sqrt((2 * 0.4) / (3 * G)), 0.005);
    expectWithin(Math.max(...valuesOver(bench, "p.angle", 1100)) + 90, 5, 0.002);
  });

  test("without a motor falls on its stop, which is no incident", async () => {
    const bench = (await rig2({ p: flap("start: 60 deg") })).run(1000);
    expect([bench.get("p.angle"), incidentsOf(bench)]).toEqual([0, []]);
  });

  test.each([0, 40, 120])("is held at %d deg with the torque of its arm and of what that carries", async (start) => {
    const p = flap(`from: -10 deg, to: 170 deg, start: ${start} deg, gear: 10, friction: 0 Nm`);
    const w = `block, mount: p, at: ${mm(300, 0, -5)}, size: ${mm(10, 10, 10)}, mass: 5 kg`;
    const bench = (await rig2({ amp: `${SERVO} p`, p, w })).run(400);
    expectWithin(bench.get("amp.torque"), ((3 * 0.2 + 5 * 0.3) * G * Math.cos(start * DEG)) / 10, 0.005);
  });

  test("works its switches in degrees, and a motor that runs it into its stop is an incident", async () => {
    const bench = await rig2(
      {
        amp: `${SERVO} p`,
        p: `pivot, ${AT}, from: -30 deg, start: -20 deg, gear: 10`,
        dog: "proximity-sensor, on: p, from: -10 deg, to: 5 deg",
        end: "limit-switch, on: p, above: 80 deg",
        lobe: "cam-switch, on: p, from: 30 deg, to: 40 deg",
        wheel: "encoder, on: p, pulsesPerRevolution: 360",
      },
      PULSES,
      moveOnM0(12_000, 5000),
    );
    bench.run(100).set({ M0: 1 });
    const angles = ["dog.output", "not dog.output", "lobe.output", "not end.output"].map(
      (text) => bench.until(text) && Math.round(bench.get("p.angle")),
    );
    expect([angles, incidentsOf(bench)]).toEqual([[-10, 5, 30, 80], []]);
    expect([bench.run(300).get("p.angle"), bench.get("wheel.count"), incidentsOf(bench)[0]]).toEqual([
      90,
      110,
      "hard-stop p",
    ]);
  });

  test("as a flap is lifted by a cylinder that is meant to touch it, and falls back", async () => {
    const c = `cylinder, at: ${mm(200, 0, 950)}, tilt: 90 deg, stroke: 150 mm, extendSpeed: 100 mm/s`;
    const bench = await rig2({ p: flap(""), c }, {}, "END", "contacts: { touch: [[c, p]] }");
    bench.set({ "c.solenoid": 1 }).run(2500);
    // The underside, 12 mm below the axis, lies on the near edge of the rod's end.
    const [x, z] = [200 - 16, 100];
    expectWithin(bench.get("p.angle") * DEG, Math.atan2(z, x) + Math.asin(12 / Math.hypot(x, z)), 0.02);
    bench.set({ "c.solenoid": 0 }).run(1500);
    expect([bench.get("p.angle"), incidentsOf(bench)]).toEqual([0, []]);
  });

  test.each([
    [{ p: "pivot, from: 20 deg, to: 10 deg" }, /p.to: The pivot cannot turn/],
    [{ p: "pivot, start: 100 deg" }, /beyond an end stop/],
    [{ p: "pivot", s: "limit-switch, on: p, above: 5 mm" }, /s.above: This mechanism turns. Write the value in deg/],
    [{ p: "pivot", s: "limit-switch, on: p, below: -5 deg" }, /never reached. Keep it within 0 deg to 90 deg/],
    [{ p: "cylinder", s: "proximity-sensor, on: p, from: 0, to: 5 deg" }, /s.to: .* Write the value in mm/],
  ])("%j is refused", async (components, message) => expect(await refused(components)).toMatch(message));
});

describe("a rotary actuator", () => {
  const weight = (kilograms) =>
    `block, mount: r, at: ${mm(250, 0, -5)}, size: ${mm(10, 10, 10)}, mass: ${kilograms} kg`;

  test("swings at its speeds, and switches its reeds 3 deg from the ends", async () => {
    const bench = await rig2({
      r: `rotary-actuator, ${AT}, angle: 90 deg, retractSpeed: 90 deg/s, valve: v`,
      v: "solenoid-valve",
    });
    const start = bench.run(10).set({ "v.extend": 1 }).ms;
    expectWithin(bench.until("r.extended") - start, 20 + 87_000 / 180, 0.005);
    const back = bench.run(100).set({ "v.extend": 0 }).ms;
    expectWithin(bench.until("r.retracted") - back, 20 + 87_000 / 90, 0.005);
  });

  test("speeds up what it carries with its torque", async () => {
    const bench = await rig2({ r: `rotary-actuator, ${AT}, extendSpeed: 3000 deg/s`, w: weight(20) });
    bench.run(10).set({ "r.solenoid": 1 }).run(520);
    expectWithin(bench.get("r.speed") * DEG, (5 / (20 * 0.25 * 0.25 + 0.001)) * 0.5, 0.01);
  });

  test.each([
    [0.98, 180],
    [1.02, 0],
  ])("with %d of its torque as a weight ends at %d deg", async (share, angle) => {
    const bench = await rig2({ r: `rotary-actuator, ${AT}, axis: horizontal`, w: weight((share * 5) / G / 0.25) });
    expect(bench.set({ "r.solenoid": 1 }).run(4000).get("r.angle")).toBe(angle);
  });

  test.each([
    ["anticlockwise", -1],
    ["clockwise", 1],
  ])("turning %s stalls on a post, with its reed off", async (direction, side) => {
    const bench = await rig2({
      r: `rotary-actuator, ${AT}, direction: ${direction}`,
      arm: `block, mount: r, at: ${mm(150, 0, 0)}, size: ${mm(300, 20, 20)}`,
      post: blockAt([-60, -side * 200, 900], [100, 100, 200]),
    });
    bench.set({ "r.solenoid": 1 }).run(2000);
    expectWithin(bench.get("r.angle"), 90, 0.002);
    expect([bench.get("r.extended"), incidentsOf(bench)]).toEqual([0, ["collision r arm post"]]);
  });
});

describe("a crank", () => {
  const [R, L] = [0.05, 0.25];
  const ramAt = (angle) => R * (1 - Math.cos(angle)) - L + Math.sqrt(L ** 2 - (R * Math.sin(angle)) ** 2);
  const ratioAt = (angle) =>
    R * Math.sin(angle) * (1 - (R * Math.cos(angle)) / Math.sqrt(L ** 2 - (R * Math.sin(angle)) ** 2));
  const press = (more = "") => `crank, ${AT}, tilt: -90 deg, gear: 1, friction: 0 Nm, ${more}`;

  test.each([30, 90, 150, 250])(
    "at %d deg has the ram where the formula says, and its weight on the motor",
    async (start) => {
      const c = press(`start: ${start} deg`);
      const bench = await rig2({ amp: `${SERVO} c`, c, die: "block, mount: c, mass: 30 kg" });
      expect(bench.get("c.position")).toBeCloseTo(1000 * ramAt(start * DEG), 9);
      expectWithin(bench.run(1500).get("amp.torque"), -40 * G * ratioAt(start * DEG), 0.01);
    },
  );

  test("that coasts keeps its energy, turn after turn", async () => {
    const c = `crank, ${AT}, gear: 10, friction: 0 Nm, inertia: 0.05 kgm2`;
    const bench = await rig2({
      m: "induction-motor, drives: c, motorInertia: 5 kgcm2",
      c,
      die: "block, mount: c, mass: 90 kg",
    });
    bench.set({ "m.forward": 1 }).run(500).set({ "m.forward": 0 }).run(10);
    const speeds = [];
    const energy = () => {
      speeds.push(bench.get("c.speed"));
      // The speed is that of the step which has just ended.
      const angle = (bench.get("c.angle") - 0.006 * speeds.at(-1)) * DEG;
      return (0.1 + 100 * ratioAt(angle) ** 2) * speeds.at(-1) ** 2;
    };
    const first = bench.run(0.999) && energy();
    for (let at = 0; at < 100; at++) expectWithin(bench.run(37) && energy(), first, 0.002);
    expect(Math.max(...speeds) / Math.min(...speeds)).toBeGreaterThan(1.8);
  });

  test("loads its motor with a force on the ram by the present ratio, and only on the way down", async () => {
    const bench = await rig2(
      {
        amp: `${SERVO} c`,
        c: press("load: 0 kg, inertia: 0.001 kgm2"),
        f: "process-force, on: c, from: 40 mm, to: 100 mm, force: 1 kN",
        lobe: "cam-switch, on: c, from: 130 deg, to: 200 deg",
      },
      PULSES,
      moveOnM0(3600, 900),
    );
    bench.run(100).set({ M0: 1 }).until("lobe.output");
    expectWithin(meanOver(bench, "amp.torque", 100), 1000 * ratioAt(134.5 * DEG), 0.02);
    bench.until("c.angle > 230 deg");
    expect([bench.get("f.force"), Math.abs(meanOver(bench, "amp.torque", 100)) < 0.2]).toEqual([0, true]);
  });

  test.each([60, 99])("stops with its ram on a block after %d mm", async (gap) => {
    const bench = await rig2({
      m: "induction-motor, drives: c",
      c: `crank, ${AT}, tilt: -90 deg`,
      b: blockAt([0, 0, 900 - gap], [60, 40, 100]),
    });
    bench.set({ "m.forward": 1 }).run(1500);
    expect(Math.abs(bench.get("c.position") - gap)).toBeLessThan(0.2);
    expect([bench.get("c.speed"), incidentsOf(bench)]).toEqual([0, ["collision c b"]]);
  });

  test("stops on a loose part that cannot give way", async () => {
    const c = `crank, at: ${mm(0, 0, 920)}, tilt: -90 deg`;
    const bench = await rig2({ m: "induction-motor, drives: c", c, t: TABLE, p: partAt([0, 0, 800], [50, 50, 50]) });
    bench.run(100).set({ "m.forward": 1 }).run(1000);
    expect(Math.abs(bench.get("c.position") - 70)).toBeLessThan(0.2);
  });

  test("needs a rod that is long enough", async () =>
    expect(await refused({ c: "crank, rod: 50 mm" })).toMatch(/c.rod: .* at least 60 mm/));
});

describe("a cam", () => {
  test.each([
    ["harmonic", 22.5, 20 * (1 - Math.SQRT1_2)],
    ["cycloidal", 22.5, 40 * (0.25 - 1 / (2 * Math.PI))],
    ["linear", 202.5, 30],
    ["harmonic", 135, 40],
    ["harmonic", -45, 0],
  ])("with %s motion at %d deg lifts by %d mm", async (motion, start, lift) => {
    const bench = await rig2({ c: `cam, motion: ${motion}, start: ${start} deg` });
    expect(bench.get("c.position")).toBeCloseTo(lift, 9);
  });

  test("leads from its last row back to its first", async () => {
    const bench = await rig2({ c: "cam, motion: linear, profile: [[60 deg, 0 mm], [300 deg, 30 mm]], start: 20 deg" });
    expect(bench.get("c.position")).toBeCloseTo(10, 9);
  });

  test.each([
    [45, 0.04],
    [135, 0],
  ])("at %d deg loads its motor by the slope, %d m a radian", async (start, slope) => {
    const c = `cam, ${AT}, tilt: 90 deg, gear: 2, friction: 0 Nm, start: ${start} deg`;
    const bench = (await rig2({ amp: `${SERVO} c`, c, w: "block, mount: c, mass: 18 kg" })).run(800);
    expect(bench.get("amp.torque")).toBeCloseTo((20 * G * slope) / 2, 2);
  });

  test("stops with its follower on a block, coming out of a dwell", async () => {
    const c = `cam, ${AT}, start: 300 deg`;
    const bench = await rig2({ m: "induction-motor, drives: c", c, b: blockAt([52, 0, 980], [100, 40, 40]) });
    bench.set({ "m.forward": 1 }).run(1000);
    expect(Math.abs(bench.get("c.position") - 2)).toBeLessThan(0.2);
    expect(incidentsOf(bench)).toEqual(["collision c b"]);
  });

  test.each([
    ["[[0 deg, 0 mm], [90 deg, 5 mm], [80 deg, 0 mm]]", /Row 3 has 80 deg after 90 deg/],
    ["[[0 deg, 0 mm], [360 deg, 5 mm]]", /would jump from 5 mm to 0 mm/],
    ["[[0 deg, 5 mm], [90 deg, 5 mm]]", /never moves/],
    ["[[0 deg, 5 mm]]", /2 to 361 rows/],
  ])("refuses the table %s", async (profile, message) =>
    expect(await refused({ c: `cam, profile: ${profile}` })).toMatch(message),
  );
});

describe("a counterweight", () => {
  test("takes its weight off a lift's motor, and adds its inertia", async () => {
    const arm = 0.02 / (2 * Math.PI);
    const z = `linear-axis, ${AT}, tilt: 90 deg, lead: 20 mm, load: 100 kg, friction: 0 N, start: 100 mm`;
    const amp = `${SERVO.replace("3600", "2000")} z`;
    const bench = await rig2({ amp, z, w: "counterweight, on: z, mass: 80 kg" }, PULSES, moveOnM0(25_000, 20_000, 400));
    expectWithin(bench.run(500).get("amp.torque"), 20 * G * arm, 0.005);
    bench.set({ M0: 1 }).run(195);
    expectWithin(meanOver(bench, "amp.torque", 200) - 20 * G * arm, (180 * arm + 0.97e-4 / arm) * 0.5, 0.02);
    expectWithin(bench.run(1500).set({ "w.ropeBroken": 1 }).run(500).get("amp.torque"), 100 * G * arm, 0.005);
  });

  test("lets a cylinder that points down lift more than its force", async () => {
    const c = `cylinder, ${AT}, tilt: -90 deg, load: 100 kg, retractSpeed: 3000 mm/s`;
    const bench = await rig2({ w: "counterweight, on: c, mass: 90 kg", c, b: blockAt([0, 0, 820], [100, 100, 100]) });
    bench.set({ "c.solenoid": 1 }).run(1000).set({ "c.solenoid": 0 }).run(220);
    const acceleration = (0.85 * pushOf(32) - sealsOf(32) - 10 * G) / 190;
    expectWithin(80 - bench.get("c.position"), 500 * acceleration * 0.2 ** 2, 0.02);
    expect(incidentsOf(bench)).toEqual(["collision c b"]);
  });

  test("balances a pivot at any angle", async () => {
    const p = `pivot, ${AT}, axis: horizontal, armLength: 400 mm, armMass: 3 kg, gear: 1, friction: 0 Nm, start: 60 deg`;
    const bench = (await rig2({ amp: `${SERVO} p`, p, w: "counterweight, on: p, mass: 4 kg, radius: 100 mm" })).run(
      1000,
    );
    expectWithin(bench.get("amp.torque"), (0.6 - 0.4) * G * 0.5, 0.01);
  });

  test.each([
    ["linear-axis", /is level/],
    ["pivot", /w needs a radius/],
    ["rotary-table", /does not fit/],
    ["tank", /does not fit/],
  ])("on a plain %s is refused", async (m, message) =>
    expect(await refused({ m, w: "counterweight, on: m, mass: 1 kg" })).toMatch(message),
  );
});

describe("a process force", () => {
  const push = pushOf(32) - sealsOf(32);
  const pressing = (force) =>
    rig2({
      c: `cylinder, ${AT}, load: 0.1 kg, extendSpeed: 100 mm/s`,
      f: `process-force, on: c, from: 60 mm, to: 100 mm, ${force}`,
    });

  test.each([
    [`force: ${0.98 * push} N`, 100],
    [`force: ${1.02 * push} N`, 60],
    [`force: 0, endForce: ${2 * push} N`, 80],
  ])("with %s lets a cylinder get to %d mm, and back", async (force, place) => {
    const bench = (await pressing(force)).set({ "c.solenoid": 1 }).run(1500);
    expectWithin(bench.get("c.position"), place, 0.01);
    if (place < 100) expectWithin(bench.get("f.force"), push, 0.001);
    expect(bench.set({ "c.solenoid": 0 }).run(400).like({ "c.position": 0, "f.force": 0 })).toEqual({
      "c.position": 0,
      "f.force": 0,
    });
  });

  test("acts only while it is enabled", async () => {
    const bench = (await pressing("force: 5 kN")).set({ "c.solenoid": 1, "f.enable": 0 }).run(1500);
    expect(bench.get("c.extended")).toBe(1);
  });

  test("is a torque on a mechanism that turns", async () => {
    const f = "process-force, on: r, from: 20 deg, to: 120 deg, force: 0, endForce: 10 Nm";
    const bench = await rig2({ r: "rotary-actuator, inertia: 0.0001 kgm2, extendSpeed: 90 deg/s", f });
    expectWithin(bench.set({ "r.solenoid": 1 }).run(1500).get("r.angle"), 70, 0.02);
    expect(bench.twin.watch("f.force").unit).toBe("Nm");
  });

  test("takes the energy of a cut that is shorter than a step from a flywheel", async () => {
    const c = `crank, ${AT}, gear: 5, friction: 0 Nm, load: 0 kg`;
    const f = "process-force, on: c, from: 50 mm, to: 50.5 mm, force: 40 kN";
    const bench = await rig2({ m: "induction-motor, drives: c", c, f });
    bench.set({ "m.forward": 1, "f.enable": 0 }).run(1500).until("c.angle > 200 deg");
    const energy = () => (0.525 * ((bench.get("c.speed") * Math.PI) / 30) ** 2) / 2;
    const before = bench.set({ "m.forward": 0, "f.enable": 1 }).run(5) && energy();
    bench.until("c.angle < 90 deg");
    bench.until("c.angle > 180 deg");
    expectWithin(before - energy(), 20, 0.02);
  });

  test.each([
    ["cylinder", "from: 120 mm, to: 130 mm, force: 1 N", /never reached/],
    ["cylinder", "from: 20 mm, to: 30 mm, force: 1 Nm", /Write the value in N\./],
    ["belt-conveyor", "from: 20 mm, to: 30 mm, force: 1 N", /has no stroke/],
  ])("on a %s with %s is refused", async (m, more, message) =>
    expect(await refused({ m, f: `process-force, on: m, ${more}` })).toMatch(message),
  );
});
