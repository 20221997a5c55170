import { expect, test } from "vitest";
import { changing } from "../../adapters/builder/edit.ts";
import { consequencesOf } from "../../adapters/builder/entries/consequences.ts";
import { duplicating } from "../../adapters/builder/entries/duplicate.ts";
import { removing } from "../../adapters/builder/entries/remove.ts";
import { fieldsOf } from "../../adapters/builder/forms/component.ts";
import { editingComponent } from "../../adapters/builder/forms/edits.ts";
import { choicesForTerminal, choicesOn } from "../../adapters/builder/io/choices.ts";
import { dropping, planDrop } from "../../adapters/builder/placing/drop.ts";
import { handlesOf } from "../../adapters/builder/placing/handles.ts";
import { planNudge, planTurn } from "../../adapters/builder/placing/moving.ts";
import { paletteWith, search } from "../../adapters/builder/placing/palette.ts";
import { hitBy } from "../../adapters/builder/placing/picking.ts";
import { attaching, rehosting } from "../../adapters/builder/placing/rehost.ts";
import { Sketcher } from "../../adapters/builder/sketching/sketcher.ts";
import { edited, errorsOf, filesWith, twinTexts } from "../support/building.ts";

const HEAD = "version: 2\nplc: { model: FX1N, program: p.il }\ncomponents:\n";
const MACHINE = `  belt: { type: belt-conveyor, at: [0 mm, 0 mm, 800 mm], length: 3000 mm, width: 300 mm }
  x: { type: linear-axis, at: [0 mm, 2000 mm, 800 mm], start: 100 mm }
  ram: { type: cylinder, at: [2000 mm, 2000 mm, 800 mm] }
  table: { type: rotary-table, at: [0 mm, 4000 mm, 800 mm] }
  bend: { type: curved-conveyor, at: [3000 mm, 4000 mm, 800 mm], radius: 1000 mm }
  z: { type: linear-axis, at: [-2000 mm, 3000 mm, 800 mm], tilt: 90 deg }
  cell: { type: hazard-zone, at: [6000 mm, 0 mm, 900 mm] }
  tank: { type: tank, at: [-2000 mm, 0 mm, 400 mm] }
  motor: { type: induction-motor, drives: bend }
wiring:
  belt.run: Y0
  ram.solenoid: Y1
`;
const ITEMS = paletteWith([]);
const itemOf = (id) => ITEMS.find((item) => item.id === id);
const twinWith = (body = MACHINE) => twinTexts({ "m.twin.yaml": HEAD + body, "p.il": "END" });
const textOf = ({ texts }) => texts["m.twin.yaml"];
const named = ({ sketch }, name) => sketch.components.find((each) => each.name === name);
const fromAbove = (x, y) => ({ origin: [x, y, 10_000], direction: [0, 0, -1] });

/** A pointer straight above a place. */
function over({ sketch }, x, y, except) {
  const ray = fromAbove(x, y);
  return { ...hitBy(ray, sketch.scene, sketch.posture.moment, except), ray, grid: 10 };
}

// biome-ignore format: a table
test.each([
  ["photo-eye", 903, 0, "eye1: { type: photo-eye, on: belt, position: 900 mm }"],
  ["photo-eye", 903, -400, "eye1: { type: photo-eye, on: belt, position: 900 mm }"],
  // A quarter of the way round a circle of 1000 mm is 785 mm.
  ["photo-eye", 3707, 4293, "eye1: { type: photo-eye, on: bend, position: 790 mm }"],
  ["pusher", 1500, -140, "pusher1: { type: pusher, on: belt, side: right, position: 1500 mm, stroke: 320 mm }"],
  ["part-sink", 1500, 400, "bin1: { type: part-sink, on: belt, side: left, position: 1500 mm }"],
  ["part-sink", 3200, 0, "bin1: { type: part-sink, on: belt }"],
  ["roller-conveyor", 3100, 100, "conveyor1: { type: roller-conveyor, after: belt, width: 300 mm }"],
  ["belt-conveyor", 4, -2996, "conveyor1: { type: belt-conveyor, at: [0 mm, -3000 mm, 800 mm] }"],
  ["block", 4, -2996, "block1: { type: block, at: [0 mm, -3000 mm, 0 mm] }"],
  ["block", 200, 4000, "block1: { type: block, mount: table, at: [200 mm, 0 mm, 0 mm] }"],
  ["linear-axis", 100, 2000, "axis1: { type: linear-axis, mount: x, turn: 90 deg }"],
  ["gripper", 100, 2000, "gripper1: { type: gripper, mount: x, at: [0 mm, -160 mm, 0 mm] }"],
  ["gripper", 1995, 2000, "gripper1: { type: gripper, mount: ram }"],
  ["limit-switch", 560, 2000, "limit1: { type: limit-switch, on: x, above: 560 mm }"],
  ["proximity-sensor", 300, 2000, "dog1: { type: proximity-sensor, on: x, from: 290 mm, to: 310 mm }"],
  ["servo-amplifier", 300, 2000, "amp1: { type: servo-amplifier, drives: x }"],
  ["induction-motor", 300, 0, "motor1.forward: Y0"],
  ["solenoid-valve", 1950, 2000, "valve1.extend: Y1"],
  ["light-curtain", 6000, 0, "curtain1: { type: light-curtain, at: [6000 mm, -1000 mm, 900 mm], guards: cell }"],
  ["contactor", 3707, 4293, "motor.forward: contactor1.contact"],
  ["transmitter", -2000, 0, "transmitter1.input: tank.level"],
  ["transmitter", 300, 2000, "transmitter1: { type: transmitter, from: 0 mm, to: 600 mm }"],
  ["pump", -2000, 0, "pump1: { type: pump, on: tank }"],
])("%s, dropped at %i, %i, gives %s", async (id, x, y, line) => {
  const twin = await twinWith();
  const after = await edited(twin, dropping(itemOf(id), over(twin, x, y)));
  expect(textOf(after)).toContain(`\n  ${line}\n`);
  expect([await errorsOf(after), after.sketch.posture.overlaps]).toEqual([[], []]);
});

test.each([
  ["pusher", 0, -3000, /Drop it on a conveyor/],
  ["gripper", 0, -3000, /Drop it on a carriage/],
  ["limit-switch", 300, 0, /belt has no end of travel/],
  ["diverter", 3707, 4293, /does not fit a curve/],
  ["servo-amplifier", 3707, 4293, /motor already has the shaft of bend/],
])("%s is not dropped at %i, %i", async (id, x, y, why) => {
  const twin = await twinWith();
  expect(planDrop(itemOf(id), twin.sketch, over(twin, x, y))).toMatch(why);
});

test("every item of the palette can be added without a pointer, and leaves the twin sound", async () => {
  const twin = await twinWith();
  for (const item of ITEMS) {
    const model = /^fx2n|8av/.test(item.id) ? "FX2N" : "FX1N";
    const fitted = { ...twin, texts: { ...twin.texts, "m.twin.yaml": textOf(twin).replace("FX1N", model) } };
    const { sketch } = await edited(fitted, dropping(item, { grid: 10 }));
    const errors = sketch.mistakes.filter(({ severity }) => severity === "error");
    expect([errors, sketch.posture.overlaps], item.id).toEqual([[], []]);
  }
});

test("a search finds a type by the trade's words", () => {
  const first = (query) => search(ITEMS, query)[0].id;
  expect(["photo eye", "VFD", "bin", "4ad-pt"].map(first)).toEqual([
    "photo-eye",
    "inverter",
    "part-sink",
    "fx2n-4ad-pt",
  ]);
});

const LINE = `  belt: { type: belt-conveyor, at: [0 mm, 0 mm, 800 mm], turn: 90 deg } # first
  next: { type: belt-conveyor, at: [3000 mm, 0 mm, 800 mm] }
  eye: { type: photo-eye, on: belt, position: 500 mm }
  x: { type: linear-axis, at: [-3000 mm, 0 mm, 800 mm], start: 500 mm }
  dog: { type: proximity-sensor, on: x, from: 20 mm, to: 40 mm }
  end: { type: limit-switch, on: x, above: 590 mm }
  tool: { type: block, mount: x }
`;

// biome-ignore format: a table
test.each([
  ["eye", "Slide", [0, 500], [30, 804], "eye: { type: photo-eye, on: belt, position: 800 mm }"],
  ["eye", "Slide", [0, 500], [0, 9000], "eye: { type: photo-eye, on: belt, position: 2000 mm }"],
  ["belt", "Move", [0, 0], [-204, 96], "belt: { type: belt-conveyor, at: [-200 mm, 100 mm, 800 mm], turn: 90 deg } # first"],
  ["belt", "Length", [0, 2000], [0, 2502], "turn: 90 deg, length: 2500 mm }"],
  ["belt", "Width", [200, 1000], [300, 1000], "turn: 90 deg, width: 600 mm }"],
  ["belt", "Turn", [-400, 0], [0, 400], "belt: { type: belt-conveyor, at: [0 mm, 0 mm, 800 mm] }"],
  ["next", "Move", [3000, 0], [50, 2060], "next: { type: belt-conveyor, after: belt }"],
  ["dog", "Slide", [-2970, 0], [-2870, 0], "from: 120 mm, to: 140 mm"],
  ["dog", "End of its range", [-2960, 0], [-2900, 0], "from: 20 mm, to: 100 mm"],
  ["x", "Stroke", [-2400, 0], [-2600, 0], "start: 400 mm, stroke: 400 mm }"],
  ["x", "Stroke", [-2400, 0], [-2600, 0], "above: 390 mm"],
  ["tool", "Length", [-2450, 0], [-2400, 0], "size: [200 mm, 100 mm, 100 mm]"],
])("%s is dragged by %s from %j to %j", async (name, label, from, to, text) => {
  const twin = await twinWith(LINE);
  const handle = handlesOf([name], twin.sketch).find((each) => each.label === label);
  const after = await edited(twin, changing(handle.drag(fromAbove(...from), fromAbove(...to), 10).changes));
  expect(textOf(after)).toContain(text);
  expect(await errorsOf(after)).toEqual([]);
});

test("keys move what is selected by one step, and what it carries only with it", async () => {
  const twin = await twinWith(LINE);
  const moved = await edited(
    twin,
    changing(planNudge(["x", "tool", "dog", "next"], twin.sketch, [0, 1, 0], 50).changes),
  );
  expect(textOf(moved)).toBe(textOf(twin).replaceAll("3000 mm, 0 mm", "3000 mm, 50 mm"));
  const turned = await edited(twin, changing(planTurn(["belt"], twin.sketch, 105, 15).changes));
  expect(textOf(turned)).toContain("turn: -165 deg");
});

test("a component goes to another host, or stays where it is without one", async () => {
  const twin = await twinWith(LINE);
  const moved = await edited(twin, attaching("eye", over(twin, 3700, 0, ["eye"])));
  expect(textOf(moved)).toContain("eye: { type: photo-eye, on: next, position: 700 mm }");
  for (const [name, link] of Object.entries({ eye: "on", tool: "mount" })) {
    const freed = await edited(twin, rehosting(name, link, undefined));
    const { frame, host } = named(freed, name);
    const near = (numbers) => numbers.map((each) => expect.closeTo(each, 3));
    expect([host, frame.at, frame.rotation]).toEqual([undefined, ...Object.values(named(twin, name).frame).map(near)]);
    expect(await errorsOf(freed)).toEqual([]);
  }
  expect(() => rehosting("x", "mount", "tool")(twin)).toThrow(/tool stands on x/);
});

test("what stands in a row without a place stays there when the one before it goes", async () => {
  const twin = await twinWith("  a: { type: linear-axis }\n  b: { type: linear-axis }\n");
  const after = await edited(twin, removing(["a"]));
  expect(named(after, "b").frame.at).toEqual([0, 1500, 800]);
});

const DRIVEN = `  a: { type: belt-conveyor, at: [0 mm, 0 mm, 800 mm] }
  b: { type: belt-conveyor, after: a }
  c: { type: belt-conveyor, at: [0 mm, 2000 mm, 800 mm] }
  motor: { type: induction-motor, drives: a }
  k: { type: contactor }
  table: { type: rotary-table, at: [0 mm, 4000 mm, 800 mm] }
  turner: { type: induction-motor, drives: table }
  station: { type: cam-switch, on: table, from: 0 deg, to: 4 deg, lobes: 8 }
wiring:
  k.coil: Y0
  motor.forward: k.contact
  c.run: Y1
`;
const drivenTwin = () => twinTexts({ "m.twin.yaml": HEAD + DRIVEN, "p.il": "LD X0\nOUT Y0\nOUT Y1" });

test("a motor that goes to another conveyor keeps its contactor, and the user is told what lost its wire and its motor", async () => {
  const twin = await drivenTwin();
  const after = await edited(twin, attaching("motor", { component: "c", grid: 10 }));
  expect(textOf(after)).toMatch(/wiring:\n {2}k.coil: Y0\n {2}motor.forward: k.contact\n$/);
  expect(after.notice).toMatch(/from Y1 to c.run/);
  expect(consequencesOf(twin.sketch, after.sketch)).toEqual(["No longer wired: Y1.", "No motor drives a now."]);
  expect(await errorsOf(after)).toEqual([]);
});

test("a drop on a row goes on that component or its motor, or nowhere", async () => {
  const twin = await drivenTwin();
  const onRow = (component) => ({ component, grid: 10 });
  const fed = await edited(twin, dropping(itemOf("inverter"), onRow("a")));
  expect([named(fed, "inverter1").links.motor, await errorsOf(fed)]).toEqual(["motor", []]);
  expect(planDrop(itemOf("inverter"), twin.sketch, onRow("c"))).toMatch(/does not go on c/);
  expect(() => attaching("c", onRow("a"))(twin)).toThrow(/b already follows a/);
  expect(() => attaching("a", onRow("b"))(twin)).toThrow(/does not go on b/);
});

test("a copy of a belt has its own contactor", async () => {
  const after = await edited(await drivenTwin(), duplicating(["a"]));
  expect(textOf(after)).toContain("motor2.forward: k2.contact");
});

test("a belt with a motor offers its gear and not its speed, and a station switch follows the stations", async () => {
  const twin = await drivenTwin();
  const inSight = (name) =>
    fieldsOf(named(twin, name), twin.sketch).flatMap(({ label, isIdle, fold }) => (isIdle || fold ? [] : label));
  // 12 mm a turn at 1400 rpm.
  expect(inSight("a")).toContain("Travel per motor turn, for 280 mm/s at rated speed");
  expect([inSight("a").includes("Speed"), inSight("c").includes("Speed")]).toEqual([false, true]);
  const after = await edited(twin, editingComponent("table", { kind: "set", path: ["stations"], value: "6" }));
  expect(named(after, "station").numbers.lobes).toBe(6);
});

test("a place that was drawn from a wrong value is not kept in silence", async () => {
  const twin = await twinWith(DRIVEN.replace("800 mm] }", "800 mm], length: long }"));
  const after = await edited(twin, rehosting("b", "after", undefined));
  expect(consequencesOf(twin.sketch, after.sketch)).toEqual([expect.stringMatching(/^b stays .* a had a mistake/)]);
});

test("several components turn together", async () => {
  const twin = await drivenTwin();
  const after = await edited(twin, changing(planTurn(["a", "c"], twin.sketch, 90, 15).changes));
  expect(["a", "c"].map((name) => named(after, name).frame.at)).toEqual([
    [1000, 1000, 800],
    [-1000, 1000, 800],
  ]);
});

test("a gantry of ready-made axes is clear of itself at every corner of its travel", async () => {
  let twin = await twinWith("");
  const hosts = {
    "group-servo-axis": undefined,
    "linear-axis": "axis1",
    "group-vertical-servo-axis": "axis2",
    "vacuum-head": "axis3",
  };
  for (const [id, component] of Object.entries(hosts))
    twin = await edited(twin, dropping(itemOf(id), { component, grid: 10 }));
  const sketcher = new Sketcher(filesWith(twin.texts), twin.entry);
  for (const corner of [0, 1, 2, 3, 4, 5, 6, 7]) {
    const [axis1, axis2, axis3] = [1, 2, 4].map((bit) => (corner & bit ? 600 : 0));
    expect((await sketcher.sketch(undefined, { axis1, axis2, axis3 })).posture.overlaps).toEqual([]);
  }
});

test("seen from the front, a drag keeps the depth", async () => {
  const twin = await twinWith(LINE);
  const towards = (x, z) => {
    const length = Math.hypot(x, 8000, z);
    return { origin: [3000, -8000, 900], direction: [x / length, 8000 / length, z / length], facing: [0, 1, -0.02] };
  };
  const move = handlesOf(["next"], twin.sketch).find(({ label }) => label === "Move");
  const after = await edited(twin, changing(move.drag(towards(0, -100), towards(300, -20), 10).changes));
  expect(named(after, "next").frame.at).toEqual([3300, 0, 800]);
});

test("a door without a lock can be wired to a safety relay, and a Y reaches a tank through its pump", async () => {
  const more =
    "  door: { type: guard-door }\n  relay: { type: safety-relay }\n  tank: { type: tank }\n  pump: { type: pump, on: tank }\n";
  const twin = await twinTexts({ "m.twin.yaml": HEAD + more, "p.il": "LD X0\nOUT Y0" });
  const titlesOf = (choices) => choices.map(({ title }) => title);
  expect(titlesOf(choicesForTerminal(twin.sketch, "door.contact"))).toContain("relay.channel1");
  expect(titlesOf(choicesForTerminal(twin.sketch, "relay.channel2"))).toContain("door.contact2");
  expect(choicesOn(twin.sketch, twin.sketch.points[1], named(twin, "tank"))[0].input).toMatch(/^pump\./);
});
