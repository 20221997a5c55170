import { describe, expect, test } from "vitest";
import { blockAt, moveOnM0, PULSES, pushOf, sealsOf, valuesOver } from "../../support/handling.ts";
import { incidentsOf, mm, refusal, rig, rig2 } from "../../support/twins.ts";

const RAM = `cylinder, at: ${mm(0, 0, 850)}, stroke: 200 mm`;
/** Its near face is 120 mm from the rod. */
const WALL = blockAt([170, 0, 800], [100, 300, 100]);
const near = (value, tolerance = 0.2) => expect.toSatisfy((found) => Math.abs(found - value) < tolerance);

describe("a cylinder against a block", () => {
  test("stands there for a minute without moving, keeps its reed off, and comes free", async () => {
    const bench = (await rig2({ ram: RAM, wall: WALL })).set({ "ram.solenoid": 1 }).run(500);
    expect(valuesOver(bench, "ram.position", 60_000)).toEqual([near(120)]);
    expect([bench.get("ram.extended"), incidentsOf(bench)]).toEqual([0, ["collision ram wall"]]);
    // 120 mm at 300 mm/s.
    expect(bench.twin.incidents[0]).toMatchObject({
      time: near(0.4, 0.003),
      at: [near(120), near(0, 16), near(850, 16)],
    });
    expect(bench.set({ "ram.solenoid": 0 }).run(430).get("ram.position")).toBe(0);
  });

  test.each([
    ["touch", 120],
    ["ignore", 200],
  ])("named under %s ends at %d mm without an incident", async (kind, end) => {
    const bench = await rig2({ ram: RAM, wall: WALL }, {}, "END", `contacts: { ${kind}: [[wall, ram]] }`);
    expect(bench.set({ "ram.solenoid": 1 }).run(1000).get("ram.position")).toEqual(near(end));
    expect(bench.twin.incidents).toEqual([]);
  });

  test("meets nothing if its stroke ends on the face, or if it slides along flush", async () => {
    const bench = await rig2({
      ram: RAM,
      wall: blockAt([250, 0, 800], [100, 300, 100]),
      beside: blockAt([100, 66, 800], [50, 100, 100]),
    });
    expect([bench.set({ "ram.solenoid": 1 }).run(1000).get("ram.position"), incidentsOf(bench)]).toEqual([200, []]);
  });

  test("passes through it if the two overlap at time 0, and that is named", async () => {
    const bench = await rig2({ ram: RAM, wall: blockAt([45, 0, 800], [100, 300, 100]) });
    expect(bench.set({ "ram.solenoid": 1 }).run(1000).get("ram.position")).toBe(200);
    expect(bench.twin.plant.overlaps).toMatchObject([
      { message: expect.stringMatching(/^ram and wall overlap at time 0/) },
    ]);
  });

  test("stops on a slanted face where the corner of its rod's end meets that", async () => {
    const bench = await rig2({ ram: RAM, wall: blockAt([170, 0, 800], [100, 300, 100], "turn: 30 deg") });
    const angle = Math.PI / 6;
    expect(bench.set({ "ram.solenoid": 1 }).run(1000).get("ram.position")).toEqual(
      near(170 - 50 / Math.cos(angle) - 16 * Math.tan(angle)),
    );
  });
});

test.each([0.5, 2])("an axis at 2 m/s stops on a sheet of %d mm, and its servo trips", async (thickness) => {
  const bench = await rig2(
    {
      amp: "servo-amplifier, drives: slide, pulsesPerRevolution: 2000, maxTorque: 20 Nm",
      slide: `linear-axis, at: ${mm(0, 0, 800)}, stroke: 2000 mm, lead: 40 mm, start: 100 mm`,
      sheet: blockAt([1500 + thickness / 2, 0, 860], [thickness, 300, 100]),
    },
    PULSES,
    moveOnM0(90_000, 100_000),
  );
  bench.set({ M0: 1 }).until("slide.position > 1430 mm");
  expect(bench.get("slide.speed")).toEqual(near(2000, 5));
  expect(bench.run(1000).get("slide.position")).toEqual(near(1500 - 60));
  expect(incidentsOf(bench)).toEqual(["collision slide sheet", "drive-alarm amp slide"]);
});

test("two rods that meet both stop, each having gone by its own speed", async () => {
  const other = `cylinder, at: ${mm(200, 0, 850)}, turn: 180 deg, stroke: 200 mm, extendSpeed: 100 mm/s`;
  const bench = (await rig2({ a: RAM, b: other })).set({ "a.solenoid": 1, "b.solenoid": 1 }).run(2000);
  expect(bench.like({ "a.position": 0, "b.position": 0 })).toEqual({
    "a.position": near(150, 0.3),
    "b.position": near(50, 0.3),
  });
  expect(incidentsOf(bench)).toEqual(["collision a b"]);
  expect(bench.set({ "b.solenoid": 0 }).run(1000).get("a.position")).toEqual(near(200));
});

test("two rods that go one behind the other at 1 mm do not meet", async () => {
  const fast = "stroke: 200 mm, extendSpeed: 2000 mm/s";
  const bench = await rig2({
    a: `cylinder, at: ${mm(0, 0, 850)}, ${fast}`,
    b: `cylinder, at: ${mm(0, 300, 850)}, ${fast}`,
    arm: `block, mount: b, at: ${mm(11, -150, -10)}, size: ${mm(20, 330, 20)}`,
  });
  bench.set({ "a.solenoid": 1, "b.solenoid": 1 }).run(500);
  expect([bench.get("a.position"), incidentsOf(bench)]).toEqual([200, []]);
});

test("a turning arm stops where its side meets a post, and its stepper loses steps", async () => {
  const bench = await rig2(
    {
      amp: "stepper-drive, drives: table",
      table: `rotary-table, at: ${mm(0, 0, 800)}, diameter: 200 mm, gear: 10, inertia: 0.01 kgm2, friction: 0.1 Nm`,
      arm: `block, mount: table, at: ${mm(250, 0, 0)}, size: ${mm(500, 40, 20)}`,
      post: blockAt([0, 400, 700], [60, 60, 300], "shape: cylinder"),
    },
    PULSES,
    moveOnM0(8000, 4000),
  );
  const touches = 90 - (Math.asin((20 + 30) / 400) * 180) / Math.PI;
  expect(bench.set({ M0: 1 }).run(2500).get("table.position")).toEqual(near(touches, 0.02));
  expect(incidentsOf(bench)).toEqual(["collision table arm post", "lost-steps amp table"]);
});

describe("a lock pin under a gate", () => {
  const locked = (bore) =>
    rig2(
      {
        gate: `cylinder, at: ${mm(0, 0, 1000)}, tilt: -90 deg, bore: 100 mm, stroke: 150 mm`,
        pin: `cylinder, at: ${mm(-80, 0, 950 - bore / 2)}, bore: ${bore} mm, stroke: 60 mm`,
      },
      {},
      "END",
      "contacts: { touch: [[pin, gate]] }",
    );
  // The rod's end has a friction of 0.2.
  const drag = 0.2 * (pushOf(100) - sealsOf(100) + 2 * 9.81);
  const pullOf = (bore) => 0.85 * pushOf(bore) - sealsOf(bore);

  test.each([
    [52, 150],
    [46, 50],
  ])("holds it, and with a bore of %d mm is pulled until the gate is at %d mm", async (bore, end) => {
    expect(pullOf(bore) > drag).toBe(end === 150);
    const bench = (await locked(bore)).set({ "pin.solenoid": 1 }).run(400).set({ "gate.solenoid": 1 }).run(1000);
    expect(bench.get("gate.position")).toEqual(near(50));
    expect(bench.set({ "pin.solenoid": 0 }).run(1500).get("gate.position")).toEqual(near(end));
    expect(bench.twin.incidents).toEqual([]);
  });
});

test.each([
  [40, 100],
  [80, 0],
])("a rod lifts a free slide of %d kg that it is meant to touch by %d mm", async (kilograms, lifted) => {
  const bench = await rig2(
    {
      slide: `linear-axis, at: ${mm(0, 0, 1000)}, tilt: 90 deg, start: 0 mm, load: ${kilograms} kg, lead: 1000 mm`,
      shelf: `block, mount: slide, at: ${mm(-150, 0, 0)}, size: ${mm(300, 100, 20)}`,
      ram: `cylinder, at: ${mm(-300, 0, 950)}, tilt: 90 deg, stroke: 150 mm, extendSpeed: 50 mm/s`,
    },
    {},
    "END",
    "contacts: { touch: [[ram, shelf]] }",
  );
  expect(bench.set({ "ram.solenoid": 1 }).run(6000).get("slide.position")).toEqual(near(lifted, 0.3));
});

test("what is mounted passes through its own mechanism, and not through the one below that", async () => {
  const bench = await rig2({
    x: `linear-axis, at: ${mm(0, 0, 800)}`,
    z: `cylinder, mount: x, at: ${mm(200, 0, 100)}, tilt: -90 deg, stroke: 200 mm`,
    tool: `block, mount: z, at: ${mm(0, 0, -50)}, size: ${mm(20, 20, 50)}`,
  });
  // From 50 mm over the carriage's top, which is 74 mm up, to the bed, which is 20 mm thick.
  expect(bench.set({ "z.solenoid": 1 }).run(1000).get("z.position")).toEqual(near(50 + 74 - 20));
  expect(incidentsOf(bench)).toEqual(["collision z tool x"]);
});

test("an axis that starts at its hard stop has an incident only when it is driven against that", async () => {
  const slide = "linear-axis, start: 0 mm, tilt: 90 deg";
  const bench = await rig2({ amp: "servo-amplifier, drives: slide", slide }, PULSES, moveOnM0(-500, 5000));
  expect(incidentsOf(bench.run(500))).toEqual([]);
  expect(incidentsOf(bench.set({ M0: 1 }).run(300))).toEqual(["hard-stop slide"]);
});

test("in version 1 two rods pass through each other", async () => {
  const bench = await rig({ a: RAM, b: `cylinder, at: ${mm(200, 0, 850)}, turn: 180 deg` });
  expect([bench.set({ "a.solenoid": 1 }).run(1000).get("a.position"), bench.messages]).toEqual([200, ""]);
});

test.each([
  [() => rig({ wall: WALL }), /The type block needs a twin of version 2. Run fxtwin upgrade/],
  [() => rig({ ram: `${RAM}, mass: 2 kg` }), /The mass of ram needs a twin of version 2/],
  [() => rig2({ ram: RAM }, {}, "END", "contacts: { touch: [[ram, rem]] }"), /no component "rem". Did you mean ram/],
  [() => rig2({ ram: RAM }, {}, "END", "contacts: { touch: [ram, ram] }"), /Write each pair as two names/],
  [
    () => rig2({ ram: RAM, wall: WALL }, {}, "END", "contacts: { touch: [[ram, wall]], ignore: [[wall, ram]] }"),
    /under both touch and ignore/,
  ],
])("a mistake is refused: %#", async (build, message) => {
  expect((await refusal(build))[0].message).toMatch(message);
});
