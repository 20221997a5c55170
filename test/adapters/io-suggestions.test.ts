import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { changing } from "../../adapters/builder/edit.ts";
import { shortOf } from "../../adapters/builder/io/names.ts";
import { farEndsOf } from "../../adapters/builder/io/placeholders.ts";
import { accepting, suggestionsFor } from "../../adapters/builder/io/suggestions.ts";
import { edited, exampleTexts } from "../support/building.ts";
import { THOROUGH } from "../support/thorough.ts";
import { inProject, readProject } from "../support/twins.ts";
import { made, namesOf, started, wiresOf } from "../support/wiring.ts";

const BELT = ["conveyor1: { type: belt-conveyor, length: 3000 mm }"];
const SORTER = [
  ...BELT,
  "motor1: { type: induction-motor, drives: conveyor1 }",
  "contactor1: { type: contactor }",
  "eye1: { type: photo-eye, on: conveyor1, position: 1800 mm }",
  "eye2: { type: photo-eye, on: conveyor1, position: 900 mm, height: 130 mm }",
  "eye3: { type: photo-eye, on: conveyor1, position: 900 mm }",
  "pusher1: { type: pusher, on: conveyor1, position: 2000 mm }",
];
const axis = (number, place) => [
  `axis${number}: { type: linear-axis, ${place} }`,
  `amp${number}: { type: servo-amplifier, drives: axis${number} }`,
  `dog${number}: { type: proximity-sensor, on: axis${number}, from: 20 mm, to: 40 mm }`,
  `limit${number}: { type: limit-switch, on: axis${number}, above: 300 mm }`,
];
const XY = [...axis(1, "turn: 90 deg"), ...axis(2, "mount: axis1, turn: -90 deg")];

const suggested = ({ sketch }) =>
  Object.fromEntries(suggestionsFor(sketch).map(({ point, title }) => [shortOf(point), title]));

/** A program that uses each X and Y of a table of comments. */
function programWith(comments) {
  const table = Object.entries(comments).map(([name, comment]) => `; ${name} ${comment}`);
  const rungs = Object.keys(comments).map((name) => (name[0] === "X" ? `LD ${name} / OUT M0` : `LD M0 / OUT ${name}`));
  return [...table, ...rungs].join(" / ");
}

test("a sorter with the palette's names is wired by one edit", async () => {
  const program = readProject("examples/conveyor-sorter/conveyor-sorter.il");
  const twin = await started(program, SORTER, ["motor1.forward: contactor1.contact"], "FX2N-32MR");
  const suggestions = suggestionsFor(twin.sketch);
  expect(suggestions.find(({ point }) => point === "X005").why).toBe(
    'The comment says "gate eye" and it is at pusher1.',
  );
  const wired = await made(twin, accepting(suggestions));
  expect(wiresOf(wired).slice(3)).toEqual([
    ...["X3: eye3.output", "X4: eye2.output", "X5: eye1.output", "X6: pusher1.extended", "X7: pusher1.retracted"],
    ...["contactor1.coil: Y0", "pusher1.solenoid: Y1", "lampY2.power: Y2", "lampY3.power: Y3"],
    "motor1.forward: contactor1.contact",
  ]);
  expect(wired.sketch.components.slice(0, 3).map(({ type, written }) => [type, written.normally])).toEqual([
    ["push-button", undefined],
    ["push-button", "closed"],
    ["emergency-stop", undefined],
  ]);
  expect(suggested(wired)).toEqual({});
  expect(() => accepting(suggestions)(wired)).toThrow("has changed");
});

test("axes are told apart by the way they travel, and bring their direction and dog", async () => {
  const program = [
    "; Y0 X axis pulse   Y1 Y axis pulse   X2 X+ limit   X3 Y forward LS   Y6 forward / LD X2 / AND X3 / OUT Y6",
    "ZRN K1000 K100 X0 Y0 / ZRN K1000 K100 X1 Y1 / DRVA K1 K1000 Y0 Y4 / DRVA K1 K1000 Y1 Y5",
  ];
  const twin = await started(program.join(" / "), XY);
  const suggestions = suggestionsFor(twin.sketch);
  expect(suggestions.find(({ point }) => point === "X002").why).toContain("limit2 is normally closed");
  const wired = await made(twin, accepting(suggestions));
  expect(wiresOf(wired)).toEqual([
    ...["X0: dog2.output", "X1: dog1.output", "X2: limit2.output", "X3: limit1.output"],
    ...["amp2.pulse: Y0", "amp1.pulse: Y1", "amp2.direction: Y4", "amp1.direction: Y5", "lampY6.power: Y6"],
  ]);
  expect(namesOf(wired).filter((name) => /[XY]\d/.test(name))).toEqual(["lampY6"]);
});

test("without comments, only a pulse output with one possible drive is matched", async () => {
  const program = "LD M0 / DRVI K1 K1000 Y0 Y1";
  expect(suggested(await started(program, axis(1, "turn: 0 deg")))).toEqual({ Y0: "amp1.pulse", Y1: "amp1.direction" });
  expect(suggested(await started(program, XY))).toEqual({});
});

test.each([
  ["Japanese", { X0: "プッシャ前進端", X1: "入口センサ", X2: "起動ボタン", Y0: "コンベア運転", Y1: "プッシャ電磁弁" }],
  ["Chinese", { X0: "推料伸出到位", X1: "入口光电开关", X2: "啟動按鈕", Y0: "输送带电机", Y1: "推料气缸" }],
  ["short words", { X0: "PUSH FWD LS", X1: "Infeed PE", X2: "START PB", Y0: "CONV MTR", Y1: "Pusher SOL" }],
])("comments in %s are understood", async (_, comments) => {
  expect(suggested(await started(programWith(comments), SORTER))).toEqual({
    ...{ X0: "pusher1.extended", X1: "eye3.output", X2: "Push button" },
    ...{ Y0: "motor1.forward", Y1: "pusher1.solenoid" },
  });
});

test("what is doubtful is not suggested", async () => {
  const doubtful = {
    ...{ X0: "eye", X1: "pusher", X2: "Stop", X3: "Back", X4: "door sensor", X5: "pusher out", X6: "pusher extended" },
    ...{ X7: "emergency stop", Y0: "fan motor", Y1: "belt running", Y2: "pusher lamp", Y3: "conveyor 2", Y4: "run" },
  };
  expect(suggested(await started(programWith(doubtful), SORTER))).toEqual({});
});

test("a number is that of the mechanism, and an emergency stop is no plain stop", async () => {
  const components = [
    ...["cylinder1: { type: cylinder, valve: valve2 }", "cylinder2: { type: cylinder, valve: valve1 }"],
    ...["valve1: { type: solenoid-valve }", "valve2: { type: solenoid-valve }", "estop1: { type: emergency-stop }"],
  ];
  const twin = await started(programWith({ X0: "Stop", X1: "Cyl 2 back", Y0: "cylinder 2" }), components);
  expect(suggested(twin)).toEqual({ X1: "cylinder2.retracted", Y0: "valve1.extend" });
});

test("a number alone, or one of a program that counts from 0, matches nothing", async () => {
  const pulses = "; Y0 pulse 0   Y1 pulse 1 / LD M0 / PLSY K100 K0 Y0 / PLSY K100 K0 Y1";
  expect(suggested(await started(pulses, XY))).toEqual({});
  expect(suggested(await started(programWith({ X0: "sensor 1" }), XY.slice(0, 3)))).toEqual({});
});

test("a table of comments is read from the head of a list, but no prose and no range", async () => {
  const head = "; Starts when X1 comes on. / ; X0 Start   X2-X3 bays   Y0: belt, slow  M0 running";
  const { sketch } = await started(`${head} / LD X0 / AND X1 / AND X2 / AND X3 / OUT Y0`);
  expect(sketch.points.map(({ comment }) => comment)).toEqual(["Start", undefined, undefined, undefined, "belt, slow"]);
});

test.each(THOROUGH ? readdirSync(inProject("examples")) : ["servo-axis", "ball-sorter", "guarded-cell"])(
  "without its wires, %s gets no suggestion that differs from them",
  async (name) => {
    const twin = await exampleTexts(name);
    const inputs = new Set(twin.sketch.points.flatMap(({ wires }) => wires.map(({ input }) => input)));
    const bare = await edited(twin, changing([...inputs].map((input) => ({ path: ["wiring", input] }))));
    const suggestions = suggestionsFor(bare.sketch);
    expect(suggestions.length).toBeGreaterThanOrEqual(name === "tank-level" ? 0 : 1);
    for (const { point, terminal } of suggestions)
      expect(farEndsOf(twin.sketch.points.find((each) => each.name === point))).toContain(terminal);
    await made(bare, accepting(suggestions));
  },
);
