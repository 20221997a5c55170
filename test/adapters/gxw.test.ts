import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readProgram } from "../../adapters/programs/program-file.ts";
import { loadTwinSpec } from "../../adapters/twin-files/load.ts";
import { formatStatement } from "../../engine/program/listing.ts";
import { fxtwin } from "../support/command.ts";
import { compound, project, SIMPLE } from "../support/projects.ts";
import { lacksReferences, readerOf, realProgram, refusal } from "../support/twins.ts";

const listed = async (bytes) =>
  (await readProgram(readerOf({ "p.gxw": bytes }), "p.gxw")).statements.map(formatStatement);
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
    ["with nothing but END compiled", project("34", { drawn: SIMPLE }), /no compiled program/],
    ["without END", project("00 9c00"), /ends before its END/],
    ["cut short", project(SIMPLE).subarray(0, 1500), /damaged or incomplete/],
    ["of another program", compound({ Workbook: Buffer.alloc(10) }), /not a GX Works2 project/],
    ["in XML", Buffer.from("<?xml version='1.0'?><x/>"), /XML/],
  ])("%s is refused", async (_, bytes, message) => {
    expect(await refusal(() => load(bytes))).toMatchObject([
      { file: "p.gxw", message: expect.stringMatching(message) },
    ]);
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

  test("a GX Works3 project is refused", async () => {
    const [{ message }] = await refusal(() => load(readFileSync(realProgram("gx-works3/star-delta.gx3"))));
    expect(message).toMatch(/GX Works3/);
  });
});
