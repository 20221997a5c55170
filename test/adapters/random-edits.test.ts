import fc from "fast-check";
import { expect, test } from "vitest";
import { dropping } from "../../adapters/builder/drop.ts";
import { duplicating } from "../../adapters/builder/duplicate.ts";
import { changing } from "../../adapters/builder/edit.ts";
import { componentView } from "../../adapters/builder/form-component.ts";
import { editingComponent } from "../../adapters/builder/form-edits.ts";
import { everyView } from "../../adapters/builder/form-view.ts";
import { handlesOf } from "../../adapters/builder/handles.ts";
import { choicesForPoint } from "../../adapters/builder/io/choices.ts";
import { connecting } from "../../adapters/builder/io/connecting.ts";
import { paletteWith } from "../../adapters/builder/palette.ts";
import { hitBy } from "../../adapters/builder/picking.ts";
import { attaching } from "../../adapters/builder/rehost.ts";
import { removing } from "../../adapters/builder/remove.ts";
import { renaming } from "../../adapters/builder/rename.ts";
import { InputError } from "../../engine/simulation/diagnostic.ts";
import { edited, errorsOf, exampleTexts } from "../support/building.ts";
import { THOROUGH } from "../support/thorough.ts";

const ITEMS = paletteWith([]);
const TYPED = ["0", "1", "-5", "750", "1e9", "1,5", "", "soon", "2 kg", "[", "a: b # c", "belt"];
const among = (list, number) => list[number % list.length];

/** Each takes a sketch, one of its components, and two numbers by which it chooses. */
const ACTIONS = {
  drop: (sketch, component, a, b) => dropping(among(ITEMS, a), aimNear(sketch, component, b)),
  add: (_, { name }, a) => dropping(among(ITEMS, a), { component: name, grid: 10 }),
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
          const refused = (error) => (error instanceof InputError ? twin : Promise.reject(error));
          twin = await edited(twin, (texts) =>
            ACTIONS[action](sketch, among(sketch.components, which), a, b)(texts),
          ).catch(refused);
          expectWhole(twin);
          const hasError = twin.sketch.mistakes.some(({ severity }) => severity === "error");
          expect(hasError).toBe((await errorsOf(twin)).length > 0);
        }
      }),
      { seed, numRuns, endOnFailure: true },
    );
  },
);
