import { describe, expect, test } from "vitest";
import { expectWithin, placesOf, refusal, rig } from "../../support/twins.ts";

const near = (values, digits = 0) => values.map((value) => expect.closeTo(value, digits));
const one = (part, more) => `part-source, count: 1, parts: [{ name: p, ${part} }], ${more}`;

describe("a cylinder", () => {
  const valved = (kind, cylinder = "") =>
    rig({ air: "air-supply", v: `solenoid-valve, kind: ${kind}, air: air`, c: `cylinder, valve: v, ${cylinder}` });

  test.each([
    ["single", 0],
    ["double", 100],
    ["closed-centre", 45],
  ])("on a %s valve, ends at %i mm when its solenoid drops after 150 ms", async (kind, position) => {
    const bench = (await valved(kind)).run(10).pulse("v.extend", 1, 150).run(1000);
    expect(bench.get("c.position")).toBeCloseTo(position, 0);
  });

  test("accelerates with its pressure times its area, less friction", async () => {
    const bench = (await valved("single", "load: 200 kg, stroke: 1 m, extendSpeed: 3 m/s"))
      .set({ "v.extend": 1 })
      .run(500);
    expectWithin(bench.get("c.position"), (1000 * ((5.6e5 * Math.PI * 0.016 ** 2) / 200) * 0.5 ** 2) / 2, 0.01);
  });

  test.each([
    [44, 100],
    [48, 0],
  ])("with 450 N to spare, lifts %i kg to %i mm", async (load, position) => {
    const bench = (await valved("single", `load: ${load} kg, tilt: 90 deg`)).set({ "v.extend": 1 });
    expect(bench.run(2000).get("c.position")).toBe(position);
  });

  test("sinks when the air is lost, after the pressure switch has dropped", async () => {
    const bench = (await valved("single", "load: 10 kg, tilt: -90 deg")).run(100).set({ "air.lost": 1 });
    expectWithin(bench.until("not air.pressureOk") - 100, 300 * Math.log(6 / 4), 0.02);
    expect([bench.get("c.retracted"), bench.run(3000).get("c.extended")]).toEqual([1, 1]);
  });

  test("stays as it is with both solenoids on, which is reported", async () => {
    const bench = (await valved("double")).run(10).set({ "v.extend": 1 }).run(500).set({ "v.retract": 1 }).run(500);
    expect([bench.get("c.position"), bench.messages]).toEqual([100, expect.stringMatching(/Both solenoids/)]);
  });
});

describe("what is mounted", () => {
  const frameOf = (bench, name) => bench.twin.plant.component(name).frame.at(bench.twin.time);

  test("follows every joint below it, and starts out level", async () => {
    const bench = await rig({
      table: "rotary-table, at: [0 mm, 0 mm, 500 mm], start: 90 deg",
      x: "linear-axis, mount: table, start: 200 mm",
      y: "cylinder, mount: x, turn: 90 deg",
      z: "cylinder, mount: y, tilt: -90 deg, at: [0 mm, 0 mm, 300 mm]",
      hand: "gripper, mount: z",
    });
    const { at, rotation } = frameOf(bench.set({ "y.solenoid": 1, "z.solenoid": 1 }).run(1000), "hand");
    expect(at).toEqual(near([-100, 200, 500 + 74 + 300 - 100], 6));
    expect(rotation.map(Math.abs)).toEqual(near([0, 0, 1, 0], 9));
  });

  test("a table carries a loose part round, and a beam that it carries sweeps over one that stands", async () => {
    const bench = await rig({
      table: "rotary-table, at: [0 mm, 0 mm, 800 mm], gear: 200, inertia: 100 kgm2",
      m: "induction-motor, drives: table",
      rider: one("size: [60 mm, 60 mm, 40 mm]", "at: [0 mm, -300 mm, 800 mm]"),
      shelf: "plate, at: [-100 mm, 800 mm, 800 mm], length: 200 mm",
      stander: one("shape: cylinder, size: [100 mm, 100 mm, 100 mm]", "at: [0 mm, 800 mm, 800 mm]"),
      eye: "photo-eye, mount: table, at: [0 mm, 0 mm, 70 mm], range: 1 m, response: 0 ms",
    });
    bench.run(200).set({ "m.forward": 1 }).until("eye.output");
    expect(bench.get("table.angle")).toBeCloseTo(90 - (Math.asin(50 / 800) * 180) / Math.PI, 1);
    const angle = (bench.run(20_000).get("table.angle") * Math.PI) / 180;
    expect(placesOf(bench)[0]).toEqual(near([300 * Math.sin(angle), -300 * Math.cos(angle), 820], -0.5));
    expect(bench.get("eye.count")).toBe(3);
  });

  test.each([
    [{ a: "cylinder, mount: b", b: "cylinder, mount: a" }, /depends on itself/],
    [{ a: "cylinder, mount: k", k: "contactor" }, /k is in the cabinet/],
    [{ a: "cylinder, mount: slid", slide: "linear-axis" }, /Did you mean slide/],
    [{ belt: "belt-conveyor", c: "cylinder", eye: "photo-eye, on: belt, position: 1 m, mount: c" }, /Remove mount/],
  ])("%j is refused", async (components, message) => {
    expect((await refusal(() => rig(components)))[0].message).toMatch(message);
  });
});

describe("picking", () => {
  /** A tool on a cylinder that comes down 100 mm over a part on a plate, and can then go 300 mm along. */
  const station = (tool, part, height, more = {}) =>
    rig({
      shelf: "plate, at: [-100 mm, 0 mm, 800 mm], length: 600 mm",
      feed: one(part, "at: [4 mm, 0 mm, 800 mm]"),
      x: `cylinder, stroke: 300 mm, at: [0 mm, 0 mm, ${900 + height} mm]`,
      z: "cylinder, mount: x, tilt: -90 deg",
      tool: `${tool}, mount: z`,
      ...more,
    });
  const pick = (bench, input) =>
    bench
      .set({ "z.solenoid": 1 })
      .run(600)
      .set({ [input]: 1 })
      .run(600)
      .set({ "z.solenoid": 0 })
      .run(600);
  const CUBE = "size: [40 mm, 40 mm, 40 mm]";

  test("a gripper centres a part, carries it and sets it down", async () => {
    const bench = pick(await station("gripper", CUBE, 110), "tool.solenoid");
    expect(["tool.gripping", "tool.closed", "tool.gap"].map(bench.get)).toEqual(near([1, 0, 40]));
    bench.set({ "x.solenoid": 1 }).run(1200);
    expect(placesOf(bench)).toEqual([near([300, 0, 920])]);
    bench.set({ "z.solenoid": 1 }).run(600).set({ "tool.solenoid": 0 }).run(400).set({ "z.solenoid": 0 }).run(600);
    expect([placesOf(bench), bench.messages]).toEqual([[near([300, 0, 820])], ""]);
  });

  test("closed on nothing, it says so", async () => {
    const bench = (await station("gripper", CUBE, 110)).set({ "tool.solenoid": 1 }).run(600);
    expect(["tool.gripping", "tool.closed"].map(bench.get)).toEqual([0, 1]);
  });

  test.each([
    ["gripper", "mass: 6 kg", 110, "solenoid", true],
    ["gripper", "mass: 6.3 kg", 110, "solenoid", false],
    ["magnet-head", "material: steel", 90, "power", true],
    ["magnet-head", "material: aluminium", 90, "power", false],
    // 0.6 bar on 40 mm are 75.4 N.
    ["vacuum-head", "material: glass, mass: 7.6 kg", 90, "suction", true],
    ["vacuum-head", "material: glass, mass: 7.8 kg", 90, "suction", false],
  ])("a %s lifts a part of %s only if it can hold it", async (tool, part, height, input, lifts) => {
    const bench = pick(await station(tool, `${CUBE}, ${part}`, height), `tool.${input}`);
    expect([bench.get("tool.holding"), placesOf(bench)[0][2] > 900]).toEqual([Number(lifts), lifts]);
  });

  test("a head that lands on a tall part stops its cylinder short of the reed switch", async () => {
    const bench = await station("magnet-head", "size: [40 mm, 40 mm, 70 mm], material: steel", 90);
    bench.set({ "z.solenoid": 1 }).run(600).set({ "tool.power": 1 }).run(600);
    expect(["z.position", "z.extended", "tool.holding"].map(bench.get)).toEqual(near([70, 0, 1]));
    expect(bench.messages).toBe("");
  });

  test("a part that is carried into a wall is knocked out", async () => {
    const wall = { wall: "plate, at: [150 mm, 0 mm, 800 mm], length: 90 mm, tilt: 90 deg" };
    const bench = await station("magnet-head", "size: [100 mm, 40 mm, 100 mm], material: steel", 150, wall);
    pick(bench, "tool.power").set({ "z.solenoid": 1 }).run(200).set({ "x.solenoid": 1 }).run(1000);
    expect([bench.get("tool.holding"), bench.messages]).toEqual([0, expect.stringMatching(/knocked out/)]);
  });

  test("a hopper keeps its parts until its gate opens", async () => {
    const bench = await rig({
      silo: "hopper, at: [0 mm, 0 mm, 1200 mm]",
      feed: "part-source, at: [0 mm, 0 mm, 1250 mm], count: 6, every: 0.3 s, scatter: 80 mm, parts: [{ name: p, shape: ball, size: [60 mm, 60 mm, 60 mm] }]",
      bin: "part-sink, at: [0 mm, 0 mm, 800 mm]",
    });
    expect(["silo.count", "bin.count"].map(bench.run(3000).get)).toEqual([6, 0]);
    expect(["silo.count", "bin.count"].map(bench.set({ "silo.solenoid": 1 }).run(3000).get)).toEqual([0, 6]);
  });
});

describe("sensors for parts", () => {
  const passing = async (part, sensor) =>
    (
      await rig({
        belt: "belt-conveyor, speed: 500 mm/s",
        feed: one(part, "on: belt"),
        s: `${sensor}, on: belt, position: 1 m`,
      })
    ).set({ "belt.run": 1 });
  const BOX = "size: [100 mm, 100 mm, 60 mm]";

  test.each([
    ["steel", 57, 1],
    ["steel", 59, 0],
    ["aluminium", 53, 1],
    ["aluminium", 54, 0],
    ["plastic", 51, 0],
  ])(
    "an inductive one of 8 mm, with %s whose side is at 50 mm, and its face at %i, counts %i",
    async (material, offset, count) => {
      expect(
        (await passing(`${BOX}, material: ${material}`, `inductive-sensor, offset: ${offset} mm`))
          .run(3000)
          .get("s.count"),
      ).toBe(count);
    },
  );

  test.each([
    ["red", 1],
    ["blue", 0],
  ])("one that was taught red counts a %s box %i times", async (colour, count) => {
    expect((await passing(`${BOX}, colour: ${colour}`, "colour-sensor")).run(3000).get("s.count")).toBe(count);
  });

  test("a distance sensor above the belt reads a box's height", async () => {
    const bench = await passing(BOX, "distance-sensor, side: above, height: 200 mm, near: 100 mm, far: 200 mm");
    bench.until("s.output");
    expect(["s.distance", "s.voltage", "s.current"].map(bench.run(50).get)).toEqual(near([140, 4, 10.4], 1));
  });

  test("a beam is broken for the chord of a cylinder, and for its hysteresis more", async () => {
    const bench = await passing(
      "shape: cylinder, size: [80 mm, 80 mm, 60 mm]",
      "photo-eye, hysteresis: 5 mm, normally: closed",
    );
    const broken = bench.until("not s.output");
    expect(bench.until("s.output") - broken).toBeCloseTo((85 / 500) * 1000, 0);
  });

  test("a contact that bounces is one edge to the input filter, and three to a high-speed counter", async () => {
    const bench = await rig(
      { b: "push-button, bounce: 4 ms" },
      { X0: "b.contact", X5: "b.contact" },
      "LD M8000 / OUT C235 K0 / LD X5 / OUT C0 K9",
    );
    expect(["CN235", "CN0"].map(bench.run(10).set({ "b.pressed": 1 }).run(50).get)).toEqual([3, 1]);
  });
});

test("a roll feeder's strip runs short by its slip, and buckles against the knife", async () => {
  const bench = await rig(
    { feeder: "roll-feeder, diameter: 50 mm, slip: 2 %", step: "stepper-drive, drives: feeder" },
    { "step.pulse": "Y0", "step.direction": "Y4" },
    "LD M8002 / MOV K5000 D8148 / LD M0 / DRVI K1600 K2000 Y0 Y4",
  );
  bench.set({ M0: 1 }).run(1500).set({ M0: 0, "feeder.knife": 1 }).run(10);
  expect(["feeder.piece", "feeder.buckled"].map(bench.get)).toEqual(near([0.98 * 50 * Math.PI, 0], 4));
  expect(bench.set({ M0: 1 }).run(500).get("feeder.buckled")).toBe(1);
});
