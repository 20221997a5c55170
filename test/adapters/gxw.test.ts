import { readFileSync } from "node:fs";
import CFB from "cfb";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readProgram } from "../../adapters/files/program-file.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { formatStatement } from "../../engine/program/listing.ts";
import { parseProgramText } from "../../engine/program/text.ts";
import { InputError } from "../../engine/simulation/diagnostic.ts";
import { fxtwin } from "../support/command.ts";
import { lacksReferences, readerOf, realProgram, refusal } from "../support/twins.ts";

const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
const counted = (text) => Buffer.concat([u32(text.length + 1), Buffer.from(`${text}\0`, "utf16le")]);

/** Payloads in hexadecimal, each framed by its length. A dash is the empty one. */
const tokens = (payloads) =>
  Buffer.concat(
    payloads
      .split(/\s+/)
      .map((hex) => Buffer.from(hex, "hex"))
      .map((payload) => Buffer.of(payload.length + 2, ...payload, payload.length + 2)),
  );

function compound(streams) {
  const container = CFB.utils.cfb_new();
  for (const [name, content] of Object.entries(streams)) CFB.utils.cfb_add(container, name, content);
  return Buffer.from(CFB.write(container, { type: "buffer" }));
}

/** A project with just the parts that the reader looks at. */
function project(program, { cpu = "FX1N/FX1NC", drawn = program, language = 1 } = {}) {
  const [compiled, source] = [program ? tokens(program) : Buffer.alloc(0), tokens(drawn)];
  const files = [
    ["p.prj", Buffer.concat([counted("A title"), counted(cpu)])],
    ["MAIN.res", Buffer.concat([Buffer.alloc(54), u32(compiled.length), compiled])],
    [
      "MAIN.Program.pou",
      Buffer.concat([
        Buffer.alloc(54),
        Buffer.of(language),
        u32(source.length + 20),
        Buffer.alloc(20),
        source,
        Buffer.alloc(20),
      ]),
    ],
    ["MAIN.res", Buffer.alloc(5000), "scrapped"],
  ];
  const rows = files.map(
    ([name, , scrapped], id) =>
      `<D_Projectdata><iID>${id}</iID><szName>${name}</szName><bScrapFlag>${!!scrapped}</bScrapFlag></D_Projectdata>`,
  );
  return compound({
    "projectdatalist.xml": Buffer.from(
      `<diffgr:diffgram><DSPROJECTDATA>${rows.join("")}</DSPROJECTDATA></diffgr:diffgram>`,
    ),
    _hdb: compound(Object.fromEntries(files.map(([, content], id) => [id, content]))),
  });
}

const SIMPLE = "00 9c08 20 9d01 34";
const listed = async (bytes) => (await readProgram(bytes, "p.gxw")).statements.map(formatStatement);
const load = (bytes) => loadTwinSpec(readerOf({ "p.gxw": bytes }), "p.gxw");

describe("a project", () => {
  test("gives its instructions, with their stored widths", async () => {
    const program = `800041 00 9c08 2103 c201 e8c8 4c050002 e8fbff f003 a864 - 4c0901 e9409c f108 9000 40090912 f401 a800 ebefbeadde 3c d005 34 00`;
    expect(await listed(project(program))).toEqual([
      "0 LD X010",
      "1 OUT T1 K200",
      "4 MOVP K-5 D100Z3",
      "9 NOP",
      "10 DMOV K40000 K8M0",
      "19 ORD>= D0V1 H0DEADBEEF",
      "28 P5",
      "29 END",
    ]);
  });

  test("names its CPU", async () => {
    expect((await load(project(SIMPLE, { cpu: "FX1S" }))).plcs[0].program.model.name).toBe("FX1S");
  });

  test("with a code that is not known is listed on, and refused for running by that step", async () => {
    const bytes = project("00 9c00 7f0563 a800 20 9d00 34");
    expect(await listed(bytes)).toEqual(["0 LD X000", "1 ?7F0563 D0", "6 OUT Y000", "7 END"]);
    expect(await refusal(() => load(bytes))).toMatchObject([{ file: "p.gxw", step: 1 }]);
  });

  test("that was saved without compiling is run with a warning", async () => {
    const { program } = (await load(project(SIMPLE, { drawn: "00 9c08 20 9d02 34" }))).plcs[0];
    expect(program.warnings).toMatchObject([{ step: 1, message: expect.stringMatching(/differs from the compiled/) }]);
  });

  test.each([
    ["never compiled", project("", { drawn: SIMPLE }), /no compiled program/],
    ["in SFC", project(SIMPLE, { language: 0xf0 }), /SFC project/],
    ["for a Q CPU", project(SIMPLE, { cpu: "Q02" }), /"Q02"/],
    ["for an FX3U", project(SIMPLE, { cpu: "FX3U/FX3UC" }), /"FX3U\/FX3UC", which fxtwin does not support/],
    ["without END", project("00 9c00"), /breaks off/],
    ["cut short", project(SIMPLE).subarray(0, 1500), /damaged or cut short/],
    ["of another program", compound({ Workbook: Buffer.alloc(10) }), /no GX Works2 project/],
    ["in XML", Buffer.from("<?xml version='1.0'?><x/>"), /XML/],
  ])("%s is refused", async (_, bytes, message) => {
    expect(await refusal(() => load(bytes))).toMatchObject([
      { file: "p.gxw", message: expect.stringMatching(message) },
    ]);
  });

  test("with damaged bytes or looping links is read or refused, and nothing else", async () => {
    const sound = project(SIMPLE);
    // Small numbers in whole words are what sector and directory links look like.
    const damage = fc.array(fc.tuple(fc.nat(sound.length / 4 - 1), fc.oneof(fc.nat(24), fc.integer())), {
      minLength: 1,
      maxLength: 40,
      size: "max",
    });
    await fc.assert(
      fc.asyncProperty(damage, async (changes) => {
        const bytes = Buffer.from(sound);
        for (const [word, value] of changes) bytes.writeInt32LE(value, 4 * word);
        const outcome = await load(bytes).then(
          ({ plcs }) => plcs[0].program.instructions.at(-1).form.mnemonic,
          (error) => (error instanceof InputError ? "refused" : error),
        );
        expect(["END", "refused"]).toContain(outcome);
      }),
      { seed: 5, numRuns: 1500 },
    );
  });
});

describe.skipIf(lacksReferences)("real projects", () => {
  test("the listing equals GX Works2's own CSV export, row for row", () => {
    const rows = readFileSync(realProgram("csv-pair/MAIN.csv"), "utf16le").trim().split("\r\n").slice(3);
    const exported = [];
    for (const row of rows) {
      const [step, , mnemonic, operand] = row.split("\t").map((cell) => cell.slice(1, -1));
      if (step) exported.push([step, mnemonic]);
      if (operand) exported.at(-1).push(operand);
    }
    const { stdout, stderr, status } = fxtwin(["list", realProgram("csv-pair/FX2N.gxw")]);
    expect(exported).toHaveLength(170);
    expect(stdout.trimEnd().split("\n")).toEqual(exported.map((words) => words.join(" ")));
    expect([status, stderr]).toEqual([0, ""]);
  });

  test.each([
    "csv-pair/FX2N.gxw",
    "axis-machines/YKHMI-Fx1s-XY-v1.0.gxw",
    "axis-machines/fx2N_may1truc_v1.0.gxw",
    "four-lights/4LightsSeqLDv2.gxw",
  ])("%s read back from its listing has the step numbers that the project stores", async (path) => {
    const listing = await listed(readFileSync(realProgram(path)));
    expect(parseProgramText(listing.join("\n"), "p.il").statements.map(formatStatement)).toEqual(listing);
  });

  test("a GX Works3 project is refused", async () => {
    const [{ message }] = await refusal(() => load(readFileSync(realProgram("gx-works3/star-delta.gx3"))));
    expect(message).toMatch(/GX Works3/);
  });
});
