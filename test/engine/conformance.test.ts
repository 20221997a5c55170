import { describe, expect, test } from "vitest";
import { INSTRUCTIONS, SPELLINGS } from "../../engine/instructions/table.ts";
import { parseProgramText } from "../../engine/program/text.ts";
import { lines, plc } from "../support/twins.ts";

// A case is a program and its steps. A step sets devices, runs for `ms`, and expects values, or ranges as [least, most].
// A case of one step may be written as that step. `codes` are the PLC's error codes, and `says` any other diagnostic.
const groups = import.meta.glob("./conformance/*.ts", { eager: true, import: "default" });

for (const [file, cases] of Object.entries(groups)) {
  describe(file, () => {
    for (const each of cases) {
      test(each.name, async () => {
        const bench = await plc(each.program, each.plc);
        const steps = each.steps ?? [each];
        const names = steps.flatMap((step) => Object.keys(step.expect ?? {}));
        expect(names).not.toEqual([]);
        bench.watch(...names);
        for (const [at, { set = {}, ms = 5, expect: wanted = {} }] of steps.entries()) {
          bench.set(set).run(ms);
          const found = Object.entries(wanted).map(([name, value]) => {
            const read = bench.get(name);
            return [name, Array.isArray(value) && read >= value[0] && read <= value[1] ? value : read];
          });
          expect(Object.fromEntries(found), `step ${at + 1}`).toEqual(wanted);
        }
        const { diagnostics } = bench.twin;
        expect(diagnostics.flatMap(({ code }) => code ?? [])).toEqual(each.codes ?? []);
        const others = diagnostics.filter(({ code }) => code === undefined).map(({ message }) => message);
        expect(others.join("\n")).toMatch(each.says ?? /^$/);
      });
    }
  });
}

test("every instruction of the table has a case", () => {
  const statements = Object.values(groups)
    .flat()
    .flatMap(({ program }) => parseProgramText(lines(program), "case").statements);
  const tested = new Set(statements.map(({ mnemonic }) => SPELLINGS.get(mnemonic).instruction));
  expect(INSTRUCTIONS.filter((instruction) => !tested.has(instruction)).map(({ mnemonic }) => mnemonic)).toEqual([]);
});
