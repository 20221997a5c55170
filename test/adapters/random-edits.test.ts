import fc from "fast-check";
import { expect, test } from "vitest";
import { changing } from "../../adapters/builder/edit.ts";
import { duplicating } from "../../adapters/builder/entries/duplicate.ts";
import { removing } from "../../adapters/builder/entries/remove.ts";
import { renaming } from "../../adapters/builder/entries/rename.ts";
import { componentView } from "../../adapters/builder/forms/component.ts";
import { editingComponent } from "../../adapters/builder/forms/edits.ts";
import { everyView } from "../../adapters/builder/forms/view.ts";
import { choicesForPoint } from "../../adapters/builder/io/choices.ts";
import { connecting } from "../../adapters/builder/io/connecting.ts";
import { dropping } from "../../adapters/builder/placing/drop.ts";
import { handlesOf } from "../../adapters/builder/placing/handles.ts";
import { paletteWith } from "../../adapters/builder/placing/palette.ts";
import { hitBy, poseOf } from "../../adapters/builder/placing/picking.ts";
import { attaching } from "../../adapters/builder/placing/rehost.ts";
import { partOf, withPart } from "../../adapters/builder/sketching/part.ts";
import { InputError } from "../../engine/simulation/diagnostic.ts";
import { edited, errorsOf, exampleTexts, twinTexts } from "../support/building.ts";
import { THOROUGH } from "../support/thorough.ts";
import { readProject } from "../support/twins.ts";

const ITEMS = paletteWith([]);
const TYPED = ["0", "1", "-5", "750", "1e9", "1,5", "", "soon", "2 kg", "[", "a: b # c", "belt"];
const orElse = (twin) => (error) => (error instanceof InputError ? twin : Promise.reject(error));
const among = (list, number) => list[number % list.length];

/** Each takes a sketch, one of its components, and two numbers by which it chooses. */
const ACTIONS = {
  drop: (sketch, component, a, b) => dropping(among(ITEMS, a), aimNear(sketch, component, b)),
  add: (_, { name }, a) => dropping(among(ITEMS, a), { component: name, isLoose: true, grid: 10 }),
  attach: (sketch, { name }, a, b) => attaching(name, aimNear(sketch, among(sketch.components, a), b, [name])),
  drag(sketch, component, a, b) {
    const [from, to] = [0, b].map((number) => aimNear(sketch, component, number).ray);
    return changing(among(handlesOf([component.name], sketch), a)?.drag(from, to, 10)?.changes ?? []);
  },
  nudge: (sketch, { name }, a, b) =>
    changing(among(handlesOf([name], sketch), a)?.nudge((b % 3) - 1, b % 2, 50).changes ?? []),
  type(sketch, component, a, b) {
    const { path } = among(everyView(componentView(component, sketch)).slice(1), a);
    return editingComponent(component.name, { kind: "set", path, value: among(TYPED, b) || undefined });
  },
  wire(sketch, _, a, b) {
    const choice = among(choicesForPoint(sketch, among(sketch.points, a)), b);
    return choice ? connecting(choice) : changing([]);
  },
  rename: (_, { name }, a) => renaming(name, among([`n${a}`, "two words", "X0", "plc"], a)),
  duplicate: (_, { name }) => duplicating([name]),
  remove: (_, { name }) => removing([name]),
};

function aimNear(sketch, { frame: { at } }, number, except) {
  const [x, y] = [(number % 41) - 10, (number % 23) - 11].map((steps, axis) => at[axis] + 40 * steps);
  const ray = { origin: [x, y - 6000, at[2] + 8000], direction: [0, 0.6, -0.8] };
  return { ...hitBy(ray, sketch.scene, sketch.posture.moment, except), ray, grid: 10 };
}

function expectWhole({ sketch }) {
  const drawn = new Set(sketch.scene.bodies.map(({ name }) => name));
  const numbers = sketch.scene.bodies.flatMap(({ frame, solids }) => [
    frame.at,
    ...solids.flatMap(({ at, size }) => [at, size]),
  ]);
  expect(sketch.components.filter(({ name }) => !drawn.has(name))).toEqual([]);
  expect(numbers.flat().every(Number.isFinite)).toBe(true);
  expect(sketch.components.filter((each) => componentView(each, sketch).children.length === 0)).toEqual([]);
  expect(sketch.isEditable).toBe(true);
}

/** The quick picture has each component of the machine where the whole sketch has it. */
async function expectSameGlimpse(before, after) {
  const part = partOf(before.sketch, before.texts[before.entry], after.texts[after.entry], []);
  if (!part || [before, after].some(({ sketch }) => sketch.mistakes.length > 0)) return 0;
  const alone = await twinTexts({ ...after.texts, [after.entry]: part.text });
  const standing = after.sketch.components.filter(({ place }) => place === "floor").map(({ name }) => name);
  const placesIn = ({ scene, posture }) =>
    standing.map((name) => {
      const body = scene.bodies.find((each) => each.name === name);
      return [
        name,
        poseOf(body.solids[0] ?? { at: [0, 0, 0] }, body, posture.moment).at.map((each) => Math.round(each) + 0),
      ];
    });
  expect(placesIn(withPart(before.sketch, alone.sketch, part))).toEqual(placesIn(after.sketch));
  return 1;
}

test("the quick picture of an edit in a large twin agrees with the whole one", async () => {
  let twin = await twinTexts({
    "m.twin.yaml": readProject("test/fixtures/every-component.twin.yaml"),
    "idle.il": "END",
  });
  const edit = fc.tuple(
    fc.constantFrom("drop", "drag", "nudge", "duplicate", "remove"),
    fc.nat(45),
    fc.nat(9999),
    fc.nat(9999),
  );
  let compared = 0;
  for (const [action, which, a, b] of fc.sample(fc.noBias(edit), { seed: 18, numRuns: THOROUGH ? 120 : 12 })) {
    const { sketch } = twin;
    const after = await edited(twin, (texts) =>
      ACTIONS[action](sketch, among(sketch.components, which), a, b)(texts),
    ).catch(orElse(twin));
    compared += await expectSameGlimpse(twin, after);
    if (after.sketch.mistakes.length === 0) twin = after;
  }
  expect(compared).toBeGreaterThan(3);
});

const step = fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), fc.nat(9999), fc.nat(9999), fc.nat(9999));

test.each(["conveyor-sorter", "pick-and-place", "servo-axis", ...(THOROUGH ? ["guarded-cell", "tank-level"] : [])])(
  "random edits of %s keep a picture and a form for every component, and show an error exactly when it cannot run",
  async (example) => {
    const first = await exampleTexts(example);
    const [seed, numRuns] = [example.length, THOROUGH ? 12 : 1];
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 25, maxLength: 25 }), async (steps) => {
        let twin = first;
        for (const [action, which, a, b] of steps) {
          const { sketch } = twin;
          twin = await edited(twin, (texts) =>
            ACTIONS[action](sketch, among(sketch.components, which), a, b)(texts),
          ).catch(orElse(twin));
          expectWhole(twin);
          const hasError = twin.sketch.mistakes.some(({ severity }) => severity === "error");
          expect(hasError).toBe((await errorsOf(twin)).length > 0);
        }
      }),
      { seed, numRuns, endOnFailure: true },
    );
  },
);
