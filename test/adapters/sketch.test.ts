import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Sketcher } from "../../adapters/builder/sketching/sketcher.ts";
import { errorsOf, exampleTexts, filesWith, twinTexts } from "../support/building.ts";
import { THOROUGH } from "../support/thorough.ts";
import { inProject } from "../support/twins.ts";

const TWIN = `version: 2
plc: { model: FX1N, program: p.il }
components:
  belt: { type: belt-conveyor, length: 3000 mm }
  eye: { type: photo-eye, on: belt, position: 2500 mm }
  x: { type: linear-axis, at: [0 mm, 2000 mm, 800 mm], start: 100 mm }
  dog: { type: proximity-sensor, on: x, from: 20 mm, to: 40 mm }
  fork: { type: block, mount: x }
  post: { type: block, at: [500 mm, 2000 mm, 900 mm] }
  push: { type: pusher, on: belt, position: 1000 mm }
wiring:
  X0: eye.output
  X1: dog.output
  X2: push.extended
`;
const NAMES = ["belt", "eye", "x", "dog", "fork", "post", "push"];
const textsWith = (twin) => ({ "m.twin.yaml": twin, "p.il": "LD X0\nAND X1\nAND X2\nOUT Y0" });
const errorsIn = ({ mistakes }) => mistakes.filter(({ severity }) => severity === "error");
const drawnIn = ({ scene }) => scene.bodies.filter(({ solids }) => solids.length > 0).map(({ name }) => name);

test.each(readdirSync(inProject("examples")))("%s has a sketch without a mistake or an overlap", async (name) => {
  const { sketch } = await exampleTexts(name);
  expect([sketch.mistakes, sketch.posture.overlaps]).toEqual([[], []]);
});

// biome-ignore format: a table
test.each([
  ["2500 mm", "3500 mm", "components.eye.position"],
  [", position: 2500 mm", "", "components.eye.position"],
  [", position: 1000 mm", "", "components.push.position"],
  ["3000 mm", "long", "components.belt.length"],
  ["start: 100 mm", "start: 2 m", "components.x.start"],
  ["on: x", "on: nothing", "components.dog.on"],
  ["on: x", "on: post", "components.dog.on"],
  ["mount: x", "mount: fork", "components.fork"],
  ["mount: x", "mount: x, shade: red", "components.fork.shade"],
  ["linear-axis", "linear-axle", "components.x.type"],
  ["X0: eye.output", "X0: eye.out", "wiring.X0"],
  ["X0: eye.output", "X0: [a]", "wiring.X0"],
  ["FX1N", "FX9", "plc.model"],
  ["p.il", "gone.il", "plc.program"],
  ["p.il }", "p.il, preset: { Q0: 1 } }", "plc.preset.Q0"],
  ["wiring:", "speed: 3\nwiring:", "speed"],
  ["wiring:", "contacts: { touch: [[x, y]] }\nwiring:", "contacts.touch"],
  ["version: 2", "version: two", "version"],
  ["mount: x", "mount: x, look: gone.glb", "components.fork.look"],
])("with %s as %s, all is drawn, and the one mistake is at %s", async (from, to, path) => {
  const { sketch } = await twinTexts(textsWith(TWIN.replace(from, to)));
  expect(errorsIn(sketch).map((mistake) => mistake.path.join("."))).toEqual([path]);
  expect(drawnIn(sketch)).toEqual(expect.arrayContaining(NAMES));
  expect(sketch.components.map(({ name }) => name)).toEqual(NAMES);
  expect(sketch.isEditable).toBe(true);
});

test("broken YAML costs only its own line", async () => {
  const { sketch } = await twinTexts(textsWith(TWIN.replace("900 mm] }", "900 mm }")));
  expect(drawnIn(sketch)).toEqual(expect.arrayContaining(NAMES.filter((name) => name !== "post")));
  expect([sketch.isEditable, errorsIn(sketch).length]).toEqual([false, 1]);
});

test("a jogged mechanism works its switches, and shows its clearance and what it hits", async () => {
  const sketcher = new Sketcher(filesWith(textsWith(TWIN)), "m.twin.yaml");
  const at = async (jogged) => (await sketcher.sketch(undefined, jogged)).posture;
  expect((await at({})).on).not.toContain("X001");
  expect((await at({ x: 30, push: 400 })).on).toEqual(expect.arrayContaining(["X001", "X002", "dog.output"]));
  // Both blocks are 100 mm wide, and their middles are then 200 mm apart.
  expect((await at({ x: 300 })).clearances.x.between).toContain("post");
  expect((await at({ x: 300 })).overlaps).toEqual([]);
  expect((await at({ x: 395 })).clearances.x).toEqual({ between: ["fork", "post"], millimetres: expect.closeTo(5, 3) });
  expect((await at({ x: 410 })).overlaps).toEqual([["fork", "post"]]);
});

test("whatever is done to the text, there is a sketch, and it has an error exactly if check has one", async () => {
  const piece = fc.constantFrom("", " ", "\n", ":", "{", "}", "[", ",", "'", "- ", "x", "0", "#", "*a", "belt");
  const slip = fc.tuple(fc.nat(TWIN.length), fc.nat(30), piece);
  await fc.assert(
    fc.asyncProperty(fc.array(slip, { minLength: 1, maxLength: 3 }), async (slips) => {
      const text = slips.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), TWIN);
      const twin = await twinTexts(textsWith(text));
      expect(errorsIn(twin.sketch).length > 0).toBe((await errorsOf(twin)).length > 0);
    }),
    { seed: 18, numRuns: THOROUGH ? 1500 : 100 },
  );
});
