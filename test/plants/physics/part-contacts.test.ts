import { deserialize, serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { blockAt, G, moveOnM0, PULSES, partAt, pushOf, sealsOf, TABLE, valuesOver } from "../../support/handling.ts";
import { incidentsOf, mm, placesOf, rig2 } from "../../support/twins.ts";

const near = (value, tolerance = 0.2) => expect.toSatisfy((found) => Math.abs(found - value) < tolerance);
const CUBE = [100, 100, 100];
const PRESS = `cylinder, at: ${mm(0, 0, 1000)}, tilt: -90 deg, stroke: 190 mm`;
/** Its rod's end is at x = -200 mm. */
const ram = (more = "") => `cylinder, at: ${mm(-200, 0, 830)}, stroke: 500 mm, ${more}`;
/** Its near face is at x = 200 mm. */
const RAIL = blockAt([220, 0, 800], [40, 1000, 80]);
const extend = (bench, name, ms = 2500) =>
  bench
    .run(100)
    .set({ [`${name}.solenoid`]: 1 })
    .run(ms);

describe("a press", () => {
  test("stands on a part for a minute without moving, which is no incident, and comes free", async () => {
    const bench = extend(await rig2({ table: TABLE, src: partAt([0, 0, 800], CUBE), press: PRESS }), "press", 500);
    const [before] = placesOf(bench);
    expect(valuesOver(bench, "press.position", 60_000)).toEqual([near(100)]);
    expect([bench.get("press.extended"), bench.messages]).toEqual([0, ""]);
    expect(bench.set({ "press.solenoid": 0 }).run(500).get("press.retracted")).toBe(1);
    expect(placesOf(bench)[0]).toEqual(before.map((length) => near(length, 0.1)));
  });

  test.each([
    ["a sheet of 2 mm", [[100, 100, 2]], "", 198],
    ["a ball", [[60, 60, 60]], "shape: ball", 140],
    ["a can", [[60, 60, 90]], "shape: cylinder", 110],
    [
      "a stack",
      [
        [100, 100, 30],
        [80, 80, 30],
        [60, 60, 30],
      ],
      "",
      110,
    ],
  ])("stops on %s at 2 m/s", async (_, sizes, more, end) => {
    const sources = sizes.map((size, at) => [`s${at}`, partAt([0, 0, 800 + 30.5 * at], size, more)]);
    const press = `cylinder, at: ${mm(0, 0, 1000)}, tilt: -90 deg, stroke: 250 mm, extendSpeed: 2000 mm/s`;
    const bench = extend(await rig2({ table: TABLE, ...Object.fromEntries(sources), press }), "press");
    expect([bench.get("press.position"), bench.messages]).toEqual([near(end, 0.2 * sizes.length), ""]);
    expect(placesOf(bench).map(([x, y]) => Math.hypot(x, y))).toEqual(sizes.map(() => near(0, 0.5)));
  });

  test.each([
    [0.98, ["crush press src"]],
    [1.02, []],
  ])("with a part whose strength is %d of its force has the incidents %j", async (share, incidents) => {
    const force = pushOf(32) - sealsOf(32) + 2 * G;
    const src = partAt([0, 0, 800], CUBE, `strength: ${share * force} N`);
    expect(incidentsOf(extend(await rig2({ table: TABLE, src, press: PRESS }), "press"))).toEqual(incidents);
  });

  test("keeps a source waiting while it stands on the spot", async () => {
    const bench = await rig2(
      { table: TABLE, src: partAt([0, 0, 800], CUBE), press: PRESS },
      { "src.enable": "press.strokes > 0" },
    );
    expect(extend(bench, "press").get("src.fed")).toBe(0);
    expect(bench.set({ "press.solenoid": 0 }).run(1000).get("src.fed")).toBe(1);
  });
});

describe("a rod that pushes", () => {
  const massFor = (share) => (share * pushOf(32)) / (0.4 * G);
  const pushing = async (parts, more) => extend(await rig2({ table: TABLE, ...parts, ram: ram(more) }), "ram", 6000);

  test.each([
    [0.9, 500],
    [1.1, 50],
  ])("a part that takes %d of its force ends at %d mm", async (share, end) => {
    const bench = await pushing({ src: partAt([0, 0, 800], [300, 300, 100], `mass: ${massFor(share)} kg`) });
    expect([bench.get("ram.position"), bench.messages]).toEqual([near(end), ""]);
  });

  test.each([200, 900])("at %d mm/s stalls on 500 kg, wherever in a step it arrives", async (speed) => {
    for (let share = 0; share < 1; share += 1 / 32) {
      const gap = 20 + share * speed * 0.005;
      const src = partAt([gap - 50, 0, 800], [300, 300, 100], "mass: 500 kg");
      const bench = await rig2({ table: TABLE, src, ram: ram(`bore: 10 mm, extendSpeed: ${speed} mm/s`) });
      const end = extend(bench, "ram", 600).get("ram.position");
      const face = placesOf(bench)[0][0] + 50;
      expect([end, face], `gap ${gap}`).toEqual([near(face), near(gap, 0.5)]);
      bench.twin.dispose();
    }
  });

  test("speeds a heavy part up with the force that friction leaves", async () => {
    const mass = massFor(0.8);
    const src = partAt([-49, 0, 800], [300, 300, 100], `mass: ${mass} kg`);
    const bench = extend(await rig2({ table: TABLE, src, ram: ram("extendSpeed: 1000 mm/s") }), "ram", 200);
    const [first, second, third] = [0, 200, 200].map((ms) => bench.run(ms).get("ram.position"));
    const wanted = (1000 * (0.2 * pushOf(32) - sealsOf(32))) / (mass + 2);
    expect((third - 2 * second + first) / 0.2 ** 2).toEqual(near(wanted, 0.02 * wanted));
  });

  test.each([
    ["in a row", [310, 0, 800], 60],
    ["one on the other", [0, 0, 900.5], 50],
  ])("stalls on two parts %s that take 0.6 of its force each", async (_, at, end) => {
    const part = (place) => partAt(place, [300, 300, 100], `mass: ${massFor(0.6)} kg`);
    expect((await pushing({ a: part([0, 0, 800]), b: part(at) }, "extendSpeed: 20 mm/s")).get("ram.position")).toEqual(
      near(end, 1),
    );
  });

  test.each([
    ["box", 0.4],
    ["cylinder", 0.4],
    ["cylinder", 10],
  ])("takes along a row of eight parts (%s), %d mm apart, without slowing down", async (shape, gap) => {
    const row = Array.from({ length: 8 }, (_, at) => [
      `s${at}`,
      partAt([(60 + gap) * at - 150, 0, 800], [60, 60, 100], `shape: ${shape}, mass: 0.3 kg`),
    ]);
    const plate = `block, mount: ram, at: ${mm(5, 0, -20)}, size: ${mm(10, 200, 40)}`;
    const bench = extend(await rig2({ table: TABLE, ...Object.fromEntries(row), ram: ram(), plate }), "ram", 20 + 500);
    expect([bench.get("ram.position"), bench.messages]).toEqual([near(150, 2), ""]);
  });

  test.each([1, 3])("jams with %d parts at a rail", async (count) => {
    const parts = Array.from({ length: count }, (_, at) => [`s${at}`, partAt([110 * at - 100, 0, 800], CUBE)]);
    const bench = await pushing({ ...Object.fromEntries(parts), rail: RAIL });
    const places = placesOf(bench);
    expect([valuesOver(bench, "ram.position", 2000), bench.messages]).toEqual([[near(400 - 100 * count)], ""]);
    expect(placesOf(bench)).toEqual(places.map((place) => place.map((length) => near(length, 0.001))));
  });

  test.each([5, 15])("squares a part that is turned by %d deg against the rail, without slowing down", async (turn) => {
    const plate = `block, mount: ram, at: ${mm(5, 0, -20)}, size: ${mm(10, 300, 60)}, friction: 0.15`;
    const src = partAt([100, 0, 800], CUBE, "", `turn: ${turn} deg,`);
    const bench = extend(await rig2({ table: TABLE, src, rail: RAIL, ram: ram(), plate }), "ram", 20 + 290 / 0.3 + 15);
    expect([bench.get("ram.position"), bench.messages]).toEqual([near(290), ""]);
  });

  test("turns a part past a post that only catches its corner", async () => {
    const post = blockAt([100, 145, 800], [20, 20, 80], "shape: cylinder");
    const bench = await pushing({ src: partAt([0, 0, 800], [60, 300, 60]), post });
    expect([bench.get("ram.position"), bench.messages]).toEqual([500, ""]);
  });

  test("slides a part along a slanted rail", async () => {
    const rail = blockAt([200, 50, 800], [20, 700, 80], "turn: 75 deg, friction: 0.1");
    const plate = `block, mount: ram, at: ${mm(5, -110, -20)}, size: ${mm(10, 240, 60)}, friction: 0.15`;
    const src = partAt([-100, 0, 800], [80, 80, 60], "shape: cylinder");
    const bench = await rig2(
      { table: TABLE, src, rail, ram: ram(), plate },
      {},
      "END",
      "contacts: { ignore: [[plate, rail], [ram, rail]] }",
    );
    expect(extend(bench, "ram").get("ram.position")).toBe(500);
  });

  test("clamps a part with a second rod, each having gone by its own speed", async () => {
    const other = `cylinder, at: ${mm(200, 0, 830)}, turn: 180 deg, stroke: 300 mm, extendSpeed: 100 mm/s`;
    const bench = await rig2({ table: TABLE, src: partAt([0, 0, 800], CUBE), ram: ram(), other });
    bench.run(100).set({ "ram.solenoid": 1, "other.solenoid": 1 }).run(2000);
    expect(bench.get("ram.position") + bench.get("other.position")).toEqual(near(300));
    expect([bench.get("other.position"), bench.messages]).toEqual([near(75, 1), ""]);
  });
});

describe("a part under a press", () => {
  const force = pushOf(63) - sealsOf(63) + 2 * G;
  const clamped = async (more, file) => {
    const press = `cylinder, at: ${mm(0, 0, 1000)}, tilt: -90 deg, stroke: 105 mm, bore: 63 mm`;
    const pad = `block, mount: press, size: ${mm(80, 80, 10)}, friction: 0.5`;
    const components = { table: TABLE, src: partAt([0, 0, 800], CUBE), press, pad, ...more };
    return extend(await rig2(components, {}, "END", file), "press", 600);
  };

  test.each([
    [10, 150],
    [0.95 * 63 * Math.sqrt((0.9 * force) / (pushOf(63) - sealsOf(63))), 150],
    [1.05 * 63 * Math.sqrt((0.9 * force) / (pushOf(63) - sealsOf(63))), 170],
  ])("has the friction of both faces: a rod with a bore of %d mm ends at %d mm", async (bore, end) => {
    const bench = await clamped({
      ram: `cylinder, at: ${mm(-200, 0, 850)}, stroke: 170 mm, bore: ${bore} mm, extendSpeed: 100 mm/s`,
    });
    expect([extend(bench, "ram", 4000).get("ram.position"), bench.messages]).toEqual([near(end), ""]);
  });

  test.each([
    ["", ["collision ram press pad nest"]],
    ["contacts: { touch: [[pad, nest]] }", []],
  ])("that is moved along by its slide, with %j, gives %j", async (file, incidents) => {
    const slide = {
      table: blockAt([0, 2000, 800], CUBE),
      ram: `cylinder, at: ${mm(-200, 0, 720)}, stroke: 20 mm, bore: 100 mm`,
      nest: `block, mount: ram, at: ${mm(200, 0, 60)}, size: ${mm(300, 300, 20)}`,
    };
    expect(incidentsOf(extend(await clamped(slide, file), "ram", 500))).toEqual(incidents);
  });

  test("stays on running rollers, held by the pad that is flush with the rod's end", async () => {
    const bench = await clamped({ table: `roller-conveyor, at: ${mm(-500, 0, 800)}, friction: 0.4, pitch: 40 mm` });
    expect(placesOf(bench.set({ "table.run": 1 }).run(2000))[0][0]).toEqual(near(0));
  });
});

test.each([
  [600, 300, []],
  [200, 140, ["collision ram jaw beam"]],
])("a part that is clamped on a slide, with a beam at %d mm, ends at %d mm", async (place, end, incidents) => {
  const bench = await rig2({
    ram: `cylinder, at: ${mm(-200, 0, 720)}, stroke: 300 mm, bore: 100 mm`,
    nest: `block, mount: ram, at: ${mm(0, 0, 60)}, size: ${mm(700, 300, 20)}`,
    jaw: `block, mount: nest, at: ${mm(200, 61, 20)}, size: ${mm(60, 20, 40)}`,
    clamp: `cylinder, mount: nest, at: ${mm(200, -70, 45)}, turn: 90 deg, stroke: 40 mm, bore: 20 mm`,
    src: partAt([0, 0, 800], [100, 100, 150]),
    beam: blockAt([place, 0, 860], [20, 400, 80]),
  });
  extend(extend(bench, "clamp", 500), "ram", end / 0.3 + 120);
  expect([placesOf(bench)[0][0], incidentsOf(bench)]).toEqual([near(end, 1), incidents]);
});

test("a stop passes the guide beside it", async () => {
  const bench = await rig2({
    belt: "belt-conveyor",
    stop: "part-stop, on: belt, position: 600 mm",
    rail: "guide, on: belt, side: right, offset: 100 mm",
  });
  expect([extend(bench, "stop", 500).get("stop.extended"), bench.messages]).toEqual([1, ""]);
});

test("a part that is clamped against a rail stays on a running belt, until it is let go", async () => {
  const bench = await rig2({
    belt: "belt-conveyor",
    src: "part-source, on: belt, position: 600 mm, count: 1",
    rail: "guide, on: belt, side: right",
    clamp: "pusher, on: belt, position: 600 mm",
  });
  extend(bench, "clamp", 1000).set({ "belt.run": 1 }).run(2000);
  expect([bench.get("clamp.position"), placesOf(bench)[0][0]]).toEqual([near(410 - 150), near(600, 0.5)]);
  expect(placesOf(bench.set({ "clamp.solenoid": 0 }).run(1000))[0][0]).toBeGreaterThan(850);
});

test.each([
  [20, []],
  [300, ["lost-steps amp slide"]],
])("a stepper that pushes %d kg has the incidents %j", async (mass, incidents) => {
  const bench = await rig2(
    {
      amp: "stepper-drive, drives: slide",
      slide: `linear-axis, at: ${mm(-500, -1200, 760)}, start: 100 mm`,
      arm: `block, mount: slide, at: ${mm(0, 300, 0)}, size: ${mm(20, 700, 40)}`,
      table: TABLE,
      src: partAt([-250, -750, 800], [200, 200, 100], `mass: ${mass} kg`),
    },
    PULSES,
    moveOnM0(16_000, 4000),
  );
  expect(incidentsOf(bench.set({ M0: 1 }).run(4500))).toEqual(incidents);
});

test("a stepper feeds a growing row of cans without losing a step", async () => {
  const program = [
    "LD M8002 / DMOV K12000 D8146 / MOV K100 D8148 / SET S0 / STL S0 / OUT Y7 / OUT T200 K12 / LD T200 / SET S20",
    "STL S20 / DDRVI K6400 K12000 Y0 Y4 / LD M8029 / SET S21 / STL S21 / OUT T201 K2 / LD T201 / SET S22",
    "STL S22 / DDRVI K-6400 K12000 Y0 Y4 / LD M8029 / OUT S0 / RET",
  ].join(" / ");
  const cans = `parts: [{ name: can, shape: cylinder, size: ${mm(60, 60, 120)}, mass: 0.35 kg }]`;
  const bench = await rig2(
    {
      deck: `plate, at: ${mm(0, 0, 800)}, length: 1200 mm, width: 200 mm`,
      rails: "guide, on: deck, offset: 31 mm, from: 130 mm",
      src: `part-source, on: deck, position: 100 mm, every: 0.1 s, ${cans}`,
      slide: `linear-axis, at: ${mm(0, 300, 700)}, stroke: 200 mm, lead: 20 mm, load: 2 kg, start: 50 mm`,
      nose: `block, mount: slide, at: ${mm(-20, -300, 26)}, size: ${mm(60, 40, 20)}`,
      amp: "stepper-drive, drives: slide",
    },
    { ...PULSES, "src.enable": "Y7" },
    program,
  );
  bench.until("src.fed = 12", 20_000);
  expect(incidentsOf(bench)).toEqual([]);
});

test("a rod feeds a row of pucks that are not quite in line, at its full speed", async () => {
  const pucks = `parts: [{ name: puck, shape: cylinder, size: ${mm(60, 60, 40)}, mass: 0.35 kg, material: aluminium }]`;
  const bench = await rig2({
    deck: `plate, at: ${mm(0, 0, 800)}, length: 1200 mm, width: 200 mm`,
    rails: "guide, on: deck, offset: 31 mm",
    src: `part-source, on: deck, position: 100 mm, every: 0.1 s, scatter: 0.5 mm, ${pucks}`,
    ram: `cylinder, at: ${mm(60, 0, 825)}, stroke: 80 mm, extendSpeed: 200 mm/s, retractSpeed: 800 mm/s`,
  });
  for (let stroke = 0; stroke < 8; stroke++) {
    bench.set({ "src.enable": 1 }).run(120).set({ "src.enable": 0, "ram.solenoid": 1 });
    expect(bench.run(20 + 400 + 10).get("ram.position"), `stroke ${stroke}`).toBe(80);
    bench.set({ "ram.solenoid": 0 }).run(200);
  }
  expect(bench.get("src.fed")).toBe(8);
});

describe("a held part", () => {
  const placing = (head, more = {}, file = "") =>
    rig2(
      {
        table: TABLE,
        lid: partAt([0, 0, 800], [80, 80, 20], "material: plastic, mass: 100 g"),
        x: `cylinder, style: rodless, at: ${mm(0, 0, 1000)}, stroke: 300 mm`,
        z: `cylinder, mount: x, tilt: -90 deg, stroke: ${head === "gripper" ? 95 : 150} mm`,
        head: `${head}, mount: z`,
        ...more,
      },
      {},
      "END",
      file,
    );
  const take = (bench, input) =>
    extend(bench, "z", 800)
      .set({ [`head.${input}`]: 1 })
      .run(300);
  const carry = (bench) =>
    bench.set({ "z.solenoid": 0 }).run(700).set({ "x.solenoid": 1 }).run(1200).set({ "z.solenoid": 1 }).run(800);
  const BASE = { base: partAt([300, 0, 800], [60, 60, 40]) };

  test.each([
    ["vacuum-head", "suction", 130 - 40],
    ["gripper", "solenoid", 95 - 40],
  ])("in a %s is placed on a base, and stays there", async (head, input, end) => {
    const bench = carry(take(await placing(head, BASE), input));
    expect([bench.get("z.position"), bench.get("z.extended")]).toEqual([near(end), 0]);
    bench
      .set({ [`head.${input}`]: 0 })
      .run(400)
      .set({ "z.solenoid": 0 })
      .run(800);
    expect([placesOf(bench)[0], bench.messages]).toEqual([[near(300, 0.5), near(0, 0.5), near(850, 0.3)], ""]);
  });

  test("is drawn up to a cup that comes down sucking", async () => {
    const bench = (await placing("vacuum-head", BASE)).set({ "head.suction": 1 });
    expect(carry(extend(bench, "z", 800)).get("z.position")).toEqual(near(90));
  });

  test.each([
    ["a block", { wall: blockAt([200, 0, 800], [20, 200, 15]) }, 190 - 40, "collision x head wall"],
    [
      "a part at a rail",
      { p: partAt([170, 0, 800], [60, 60, 15]), rail: blockAt([220, 0, 800], [40, 200, 15]) },
      100,
      "collision x head rail",
    ],
  ])("that is moved before it is lifted collides with %s", async (_, more, end, incident) => {
    const bench = take(await placing("vacuum-head", more), "suction")
      .set({ "x.solenoid": 1 })
      .run(1500);
    expect([bench.get("x.position"), incidentsOf(bench)]).toEqual([near(end), [incident]]);
  });

  test.each(["", "physicsStep: 2.5 ms"])(
    "goes on alike from a state that was saved in mid-contact: %s",
    async (file) => {
      const [first, second] = [await placing("vacuum-head", BASE, file), await placing("vacuum-head", BASE, file)];
      expect(carry(take(first, "suction")).run(0.7).get("z.position")).toEqual(near(90));
      extend(second, "x", 333).twin.restore(deserialize(serialize(first.twin.save())));
      for (const bench of [first, second])
        bench.run(50).set({ "x.solenoid": 0 }).run(400).set({ "z.solenoid": 0 }).run(400);
      expect(second.twin.save()).toEqual(first.twin.save());
    },
  );
});

describe("a part that lies on a fork", () => {
  const BEAM = { beam: blockAt([500, 0, 850], [40, 400, 40]) };
  const SHELF = {
    ...Object.fromEntries([-130, 130].map((y, at) => [`ledge${at}`, blockAt([600, y, 810], [300, 40, 20])])),
    stored: partAt([530, 0, 830], [100, 300, 100], "mass: 100 kg"),
    back: blockAt([600, 0, 850], [40, 400, 40]),
  };

  test.each([
    ["a beam", BEAM, 200, "", ["collision ram fork beam"]],
    ["a beam, slowly", BEAM, 10, "", ["collision ram fork beam"]],
    ["a beam that is meant to strip it off", BEAM, 200, "contacts: { touch: [[fork, beam]] }", []],
    ["a place that is taken", SHELF, 200, "", ["collision ram fork stored"]],
    ["nothing, fast enough to slip", {}, 500, "", []],
  ])("and is carried into %s", async (_, others, speed, file, incidents) => {
    const components = {
      ram: `cylinder, at: ${mm(0, 0, 800)}, stroke: 150 mm, bore: 63 mm, extendSpeed: ${speed} mm/s`,
      fork: `block, mount: ram, at: ${mm(250, 0, 0)}, size: ${mm(500, 200, 20)}`,
      src: partAt([330, 0, 820], CUBE, "mass: 40 kg"),
    };
    const bench = await rig2({ ...components, ...others }, {}, "END", file);
    expect(incidentsOf(extend(bench, "ram", 500 + 150_000 / speed))).toEqual(incidents);
  });
});

test("a feeder's slide takes one part from under a stack in its magazine, which is no incident", async () => {
  const stack = [0, 1, 2].map((at) => [`s${at}`, partAt([0, 0, 800 + 30.5 * at], [100, 100, 30])]);
  const walls = [-63, 63].map((x, at) => [`wall${at}`, blockAt([x, 0, 833], [20, 120, 100])]);
  const bench = await rig2({
    table: TABLE,
    ...Object.fromEntries([...stack, ...walls]),
    ram: `cylinder, at: ${mm(-260, 0, 830)}, stroke: 160 mm, bore: 20 mm`,
    slide: `block, mount: ram, at: ${mm(100, 0, -29)}, size: ${mm(200, 80, 28)}`,
  });
  expect(extend(bench, "ram", 1000).get("ram.position")).toBe(160);
  bench.set({ "ram.solenoid": 0 }).run(1500);
  expect([placesOf(bench).map(([x, , z]) => [x > 140, Math.round(z)]), incidentsOf(bench)]).toEqual([
    [
      [true, 815],
      [false, 815],
      [false, 845],
    ],
    [],
  ]);
});

test("a rod pushes a part over the rim of a round table", async () => {
  const bench = await rig2({
    disc: `rotary-table, at: ${mm(0, 0, 800)}, diameter: 400 mm`,
    src: partAt([100, 0, 800], [60, 80, 60]),
    ram: `cylinder, at: ${mm(0, 0, 830)}, stroke: 200 mm, extendSpeed: 50 mm/s`,
    bin: `part-sink, at: ${mm(300, 0, 700)}, length: 300 mm, width: 300 mm`,
  });
  expect([extend(bench, "ram", 5000).get("ram.position"), bench.get("bin.count")]).toEqual([200, 1]);
});

test("a gripper crushes a part that is weaker than its jaws", async () => {
  const src = partAt([0, 0, 800], [40, 40, 40], "strength: 50 N, mass: 50 g");
  const bench = await rig2({ table: TABLE, src, hand: `gripper, at: ${mm(0, 0, 905)}, force: 60 N` });
  expect(incidentsOf(extend(bench, "hand"))).toEqual(["crush hand src"]);
});

describe("heavy and light parts", () => {
  test.each([1, 4])("%d loads of 200 kg do not sink into a tray of 1 kg", async (count) => {
    const loads = Array.from({ length: count }, (_, at) => [
      `s${at}`,
      partAt([0, 0, 820.5 + 100.5 * at], [250, 250, 100], "mass: 200 kg"),
    ]);
    const bench = await rig2({ table: TABLE, tray: partAt([0, 0, 800], [300, 300, 20]), ...Object.fromEntries(loads) });
    expect(placesOf(bench.run(3000)).at(-1)).toEqual([near(0, 1), near(0, 1), near(770 + 100 * count, 1)]);
  });

  test.each([
    [0.95, ["crush tray"]],
    [1.05, []],
  ])("a tray whose strength is %d of the weight on it has the incidents %j", async (share, incidents) => {
    const tray = partAt([0, 0, 800], [300, 300, 20], `strength: ${share * 30 * G} N`);
    const [a, b] = [0, 1].map((at) => partAt([0, 0, 820.5 + 100.5 * at], CUBE, "mass: 15 kg"));
    expect(incidentsOf((await rig2({ table: TABLE, tray, a, b })).run(500))).toEqual(incidents);
  });

  test.each([
    ["", []],
    [`strength: ${0.95 * 0.25 * 500 * G} N`, ["crush rollers small"]],
    [`strength: ${1.05 * 0.25 * 500 * G} N`, []],
  ])("500 kg wait behind 50 g at a stop: %s", async (strength, incidents) => {
    const bench = await rig2({
      rollers: `roller-conveyor, at: ${mm(0, 0, 800)}, length: 1500 mm`,
      small: partAt([600, 0, 800], [200, 60, 40], `mass: 50 g, ${strength}`),
      big: partAt([200, 0, 800], [300, 300, 150], "mass: 500 kg"),
      stop: "part-stop, on: rollers, position: 900 mm",
    });
    extend(bench, "stop", 300).set({ "rollers.run": 1 }).run(5000);
    expect([placesOf(bench).map(([x]) => x), incidentsOf(bench)]).toEqual([[near(800, 1), near(550, 1)], incidents]);
  });
});
