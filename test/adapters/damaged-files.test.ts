import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { readTestFile } from "../../adapters/twin-files/test-file.ts";
import { InputError } from "../../engine/simulation/diagnostic.ts";
import { csv, linesOf, project, qcd, read, SIMPLE, TITLES, utf16, wcd, wpa, wpg, zip } from "../support/projects.ts";
import { readerOf, refusal } from "../support/twins.ts";

const RUNS = Number(process.env.FXTWIN_FUZZ_RUNS ?? 400);
const PROGRAM = `800041 00 9c08 2103 c201 e8c8 820042 4c050002 e8fbff f003 a864 0003 f201 a800 4c090f ec0000c03f af01 ${SIMPLE}`;
const LATCHED = wpa([[0x90, 10, 20]]);
const FOLDER = {
  "p/POU/Body/MAIN.wpg": wpg(PROGRAM, 0x208),
  "p/Others/COMMENT.wcd": wcd([[0x9c, 8, Buffer.from("Start")]]),
  "p/param.wpa": LATCHED,
};
const LIST = [
  ["t"],
  ["PLC", "FXCPU FX1S"],
  TITLES,
  ["0", "", "LD", "X0", "", "", ""],
  ["1", "", "OUT", "T0"],
  ["", "", "", "K1"],
  ["4", "", "END"],
];
const TWIN =
  "version: 1\nplc: { program: p.il, preset: { D0: 1 } }\ncomponents:\n  a: &a { type: lamp }\n  b: *a\nwiring:\n  a.power: Y0\n";

/** Flipped bits, a cut, and false lengths. Small numbers in whole words are what sector and directory links look like. */
function damaged(sound) {
  const at = fc.nat(sound.length - 4);
  const number = fc.oneof(fc.nat(24), fc.integer(), fc.constantFrom(-1, -2, 0xffff, 0x7fff_ffff));
  const change = fc.oneof(
    fc.tuple(at, fc.nat(7)).map(
      ([offset, bit]) =>
        (bytes) =>
          bytes.writeUInt8(bytes[offset] ^ (1 << bit), offset),
    ),
    fc.tuple(at, number, fc.constantFrom(-1, -2, -4)).map(
      ([offset, value, align]) =>
        (bytes) =>
          bytes.writeInt32LE(value, offset & align),
    ),
  );
  const changes = fc.array(change, { maxLength: Math.ceil(sound.length / 250), size: "max" });
  return fc.tuple(changes, fc.option(at, { freq: 2 })).map(([all, length]) => {
    const bytes = Buffer.from(sound);
    for (const apply of all) apply(bytes);
    return bytes.subarray(0, length ?? bytes.length);
  });
}

async function readOrRefused(sound, load) {
  await load(sound);
  const outcomes = new Set();
  const property = fc.asyncProperty(damaged(sound), async (bytes) => {
    try {
      await load(bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const { file, message } of error.diagnostics) {
        expect(file).toBeDefined();
        expect(message).not.toMatch(/undefined|NaN|\[object/);
      }
      outcomes.add("refused");
    }
  });
  await fc.assert(property, { seed: 5, numRuns: RUNS });
  return outcomes;
}

describe("a damaged file is read or refused, and nothing else", async () => {
  const gxw = project(PROGRAM, {
    cpu: "FX3U",
    parts: { "COMMENT.qcd": qcd([[0x9c, 8, "Start"]]), "Param.wpa": LATCHED },
  });
  test.each([
    ["p.gxw", "p.gxw", { "p.gxw": gxw }],
    ["p/POU/Body/MAIN.wpg", "p", FOLDER],
    ["p.csv", "p.csv", { "p.csv": utf16(csv(LIST)) }],
    ["excel.csv", "excel.csv", { "excel.csv": csv(LIST, ";") }],
    ["p.il", "p.il", { "p.il": "LD X0 ; start\nDMOV K-5 D0Z1\nOUT T0\nSP K10\nP1\nEND\n" }],
    ["m.twin.yaml", "m.twin.yaml", { "m.twin.yaml": TWIN, "p.il": "END" }],
  ])("%s", async (part, path, files) => {
    const load = (bytes) => loadTwinSpec(readerOf({ ...files, [part]: bytes }), path);
    expect(await readOrRefused(Buffer.from(files[part]), load)).toContain("refused");
  });

  test("a test file", async () => {
    const sound = Buffer.from(
      "version: 1\ntwin: a\ntests:\n  - name: a\n    steps:\n      - until: Y0\n        within: 1 s\n",
    );
    expect(await readOrRefused(sound, async (bytes) => readTestFile(bytes, "a.test.yaml"))).toContain("refused");
  });

  test.each([
    ["p/Others/COMMENT.wcd", "p", FOLDER],
    ["p/param.wpa", "p", FOLDER],
    [
      "COMMENT.csv",
      "p.csv",
      { "p.csv": csv(LIST), "COMMENT.csv": csv([["t"], ["Device", "Comment"], ["X0", "a"], ["Y0", "b"]]) },
    ],
  ])("%s leaves the program as it is", async (part, path, files) => {
    const sound = linesOf(await read(files, path));
    await readOrRefused(Buffer.from(files[part]), async (bytes) =>
      expect(linesOf(await read({ ...files, [part]: bytes }, path))).toEqual(sound),
    );
  });

  test.each([0, 6])("a zip of level %i never gives another program", async (level) => {
    const sound = linesOf(await read(FOLDER, "p"));
    const load = async (bytes) => {
      const listing = await read({ "p.zip": bytes });
      if (listing.errors.length > 0) throw new InputError(listing.errors);
      expect(linesOf(listing)).toEqual(sound);
    };
    expect(await readOrRefused(await zip(FOLDER, { level }), load)).toContain("refused");
  });
});

describe("a bomb is refused by its limit", async () => {
  const huge = await zip({ "MAIN.wpg": Buffer.alloc(33 * 1024 * 1024) }, { dataDescriptor: false });
  const lying = Buffer.from(huge);
  for (const size of [22, huge.lastIndexOf("PK\x01\x02") + 24]) lying.writeUInt32LE(1000, size);
  const laughs = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`);

  test.each([
    ["a zip that is honest about its size", "p.zip", huge, /far more than any FX project/],
    ["a zip that is not", "p.zip", lying, /damaged/],
    ["a zip in a zip", "p.zip", await zip({ "a.zip": huge }), /zip in a zip/],
    ["aliases", "p.yaml", ["a0: &a0 x", ...laughs].join("\n"), /aliases expand/],
    ["brackets", "p.yaml", "[".repeat(100_000), /is nested more than/],
    ["endless NOPs", "p.wpg", Buffer.concat([wpg("-"), Buffer.alloc(1 << 20, 2)]), /ends before its END/],
    ["endless rows", "p.csv", csv(LIST.slice(0, 4)) + ",,,,\n".repeat(1 << 20), /more than 200000 lines/],
  ])("%s", async (_, name, bytes, message) => {
    expect(await refusal(() => loadTwinSpec(readerOf({ [name]: bytes }), name))).toMatchObject([
      { message: expect.stringMatching(message) },
    ]);
  });
});
