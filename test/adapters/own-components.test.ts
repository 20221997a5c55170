import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import * as kit from "../../plants/components/kit.ts";
import { folderWith, fxtwin } from "../support/command.ts";
import { documentedModule, glbOf } from "../support/own-parts.ts";
import { readerOf, readProject, refusal } from "../support/twins.ts";

const RUN = ["run", "door.twin.yaml", "--for", "1s", "--set", "go.pressed=1", "--print", "door.height", "--json"];
const runWith = (change, more = {}) => {
  const files = documentedModule();
  return fxtwin([...RUN, "--allow-code"], folderWith({ ...files, "shutter.ts": change(files["shutter.ts"]), ...more }));
};

describe("a module", () => {
  test("gives the twin its component", () => {
    const { status, stdout } = runWith((text) => text);
    // 500 mm/s, after the first END's 508 µs and the output's 15 µs.
    expect([status, JSON.parse(stdout).values["door.height"]]).toEqual([0, expect.closeTo(500 * (1 - 0.000523), 2)]);
  });

  test("may be JavaScript, and import a file beside it", () => {
    const more = { "lib/sizes.js": "export const SPEED = 250;" };
    const { stdout } = runWith(
      (text) => `import { SPEED } from "./lib/sizes.js";\n${text.replace("[1, 5000], 500", "[1, 5000], SPEED")}`,
      more,
    );
    expect(JSON.parse(stdout).values["door.height"]).toBeCloseTo(250 * (1 - 0.000523), 2);
  });

  test.each([
    RUN,
    ["check", "door.twin.yaml"],
    ["test", "."],
    ["open", "door.twin.yaml", "--no-browser"],
    ["list", "door.twin.yaml"],
  ])("is not run by %s without the flag", (...words) => {
    const folder = folderWith({
      ...documentedModule(),
      "shutter.ts": 'process.getBuiltinModule("fs").writeFileSync("ran", "");',
      "door.test.yaml": "version: 1\ntwin: door.twin.yaml\ntests: [{ name: t, steps: [{ expect: Y0 }] }]",
    });
    const { status, stderr } = fxtwin(words, folder);
    expect([status, stderr]).toEqual(
      words[0] === "list" ? [0, ""] : [2, expect.stringMatching(/door.twin.yaml:\d+:1: .*--allow-code/)],
    );
    expect(existsSync(join(folder, "ran"))).toBe(false);
  });

  const lineOf = (piece) => documentedModule()["shutter.ts"].split(piece)[0].split("\n").length;

  test.each([
    ["travel.move(", "travel.move((", () => /^shutter.ts:\d+:\d+: This is not valid TypeScript/],
    [
      "travel.move(",
      "travel.mvoe(",
      (line) => new RegExp(`^shutter.ts:${line}: This module failed: .*mvoe is not a function`),
    ],
    ['from "fxtwin"', 'from "node:fs"', (line) => new RegExp(`^shutter.ts:${line}: A module cannot import "node:fs"`)],
    ['from "fxtwin"', 'from "./gone.ts"', () => /^shutter.ts:1: gone.ts does not exist/],
    [/\bbox\b/g, "bxo", () => /^shutter.ts:\d+: .*fxtwin has no bxo. Did you mean box/],
    ["export const", "const", () => /exports no component/],
    ['"roller-shutter"', '"tank"', () => /The type tank already exists/],
    ['place: "floor",', "", () => /needs a place/],
    [
      "height: () =>",
      "heigth: () =>",
      () => /door.twin.yaml:\d+:3: .*declares the probe height, but does not provide it/,
    ],
    ['joint: "curtain"', 'joint: "curtains"', () => /on the joint curtains/],
  ])("with %j changed to %j is refused, with its place and no stack", (from, to, message) => {
    const { status, stderr } = runWith((text) => text.replace(from, to));
    expect([status, stderr]).toEqual([2, expect.stringMatching(message(lineOf(from)))]);
    expect(stderr).not.toMatch(/\n +at /);
  });

  test("gets from the kit what its page lists, and no more", () => {
    const [, table] = readProject("docs/own-components.md").split(/## The kit\n|\n## Your own look/);
    const listed = [...table.matchAll(/^\| (.*?) \|/gm)].flatMap(([, cell]) =>
      [...cell.matchAll(/`(?:new )?(\w+)/g)].map(([, name]) => name),
    );
    expect(listed.toSorted()).toEqual(Object.keys(kit).toSorted());
  });
});

describe("a look", () => {
  const load = (model) =>
    loadTwinSpec(
      readerOf({
        "m.twin.yaml": "version: 1\nplc: { program: p.il }\ncomponents:\n  c: { type: cylinder, look: parts/c.glb }",
        "p.il": "END",
        ...(model && { "parts/c.glb": model }),
      }),
      "m.twin.yaml",
    );

  test("is found beside the twin file", async () => {
    expect((await load(glbOf("rod"))).components[0].look).toBe("parts/c.glb");
  });

  test.each([
    [undefined, "m.twin.yaml", /does not exist/],
    ["solid cube\nfacet normal 0 0 1", "parts/c.glb", /not a GLB model/],
    [glbOf("rod").subarray(0, 200), "parts/c.glb", /incomplete/],
    [glbOf("rod", { images: [{ uri: "skin.png" }] }), "parts/c.glb", /refers to "skin.png"/],
    [glbOf("rod", { extensionsRequired: ["KHR_draco_mesh_compression"] }), "parts/c.glb", /without compression/],
  ])("number %# is refused", async (model, file, message) => {
    expect(await refusal(() => load(model))).toMatchObject([{ file, message: expect.stringMatching(message) }]);
  });
});
