import fc from "fast-check";
import { expect, test } from "vitest";
import { lint } from "../../engine/check/lint.ts";
import { INSTRUCTIONS } from "../../engine/instructions/table.ts";
import { parseModel } from "../../engine/models/model.ts";
import { analyse } from "../../engine/program/assemble.ts";
import { parseProgramText } from "../../engine/program/text.ts";
import { lines, machine, plc } from "../support/twins.ts";

const RUNS = Number(process.env.FXTWIN_FUZZ_RUNS ?? 60);

/** Operands of each class, with many at the ends of their ranges. */
// biome-ignore format: a table
const OPERANDS = {
  K: ["K0", "K1", "K2", "K3", "K4", "K8", "K10", "K100", "K-1", "K32767", "K-32768", "K2147483647", "K1Z0"], H: ["H0", "HFFFF"],
  X: ["X0", "X1", "X10", "X177", "X0Z0"], Y: ["Y0", "Y1", "Y10", "Y170", "Y0Z0"], M: ["M0", "M10", "M1500", "M8029", "M8130", "M8132", "M0Z0"],
  S: ["S0", "S20", "S30", "S900"], T: ["T0", "T199", "T246"], C: ["C0", "C199", "C200", "C235", "C251", "C255"],
  D: ["D0", "D1", "D2", "D10", "D7990", "D7999", "D8000", "D8020", "D8039", "D8120", "D8140", "D8146", "D8250", "D0Z0", "D7990V1"],
  V: ["V0", "V1"], Z: ["Z0", "Z7"], P: ["P0", "P1", "P63", "P0Z0"], I: ["I010"], N: ["N0"], text: ["AB"],
  KnX: ["K4X0", "K1X170"], KnY: ["K4Y0", "K8Y140"], KnM: ["K4M0", "K8M1500", "K4M8000", "K2M8030", "K4M0Z0"], KnS: ["K4S0"],
};
const EXTREMES = [0, 1, 2, 7, 100, 256, 8000, 32_767, -1, -2, -32_768];
const PRESET = ["D0", "D1", "D2", "D3", "D10", "D11", "D13", "D7990", "D7999", "Z0", "V0", "V1", "CN0", "TN0"];
const DRIVES = ["LD M8000", "LD M8002", "LD M8011", "LD M0"];

const analysed = (text, model) => analyse(parseProgramText(lines(text), "p.il"), parseModel(model));

/** For each form of each applied instruction, rungs that the PLC accepts. */
function acceptedRungs(model) {
  const coils = INSTRUCTIONS.filter(
    ({ fnc, role, families }) => fnc !== undefined && role === "coil" && families.includes(model),
  );
  return coils.flatMap(({ forms, operands }) =>
    forms.map(({ mnemonic, width }) => {
      const words = operands([], width).map(({ accepts }) =>
        fc.constantFrom(...accepts.flatMap((kind) => OPERANDS[kind])),
      );
      const rungs = [];
      for (const sample of fc.sample(
        fc.tuple(fc.constantFrom(...DRIVES), fc.constant("/"), fc.constant(mnemonic), ...words),
        { seed: 1, numRuns: 400 },
      )) {
        const rung = sample.join(" ");
        if (rungs.length < 8 && analysed(`${rung} / FEND / P0 / P1 / SRET`, model).errors.length === 0)
          rungs.push(rung);
      }
      return [mnemonic, rungs];
    }),
  );
}

test.each(["FX1N", "FX2N"])(
  "no program that an %s accepts hangs or crashes, and each runs the same from a saved state",
  async (model) => {
    const forms = acceptedRungs(model);
    expect(forms.filter(([, rungs]) => rungs.length === 0).map(([mnemonic]) => mnemonic)).toEqual([]);
    const rungs = (most) =>
      fc
        .array(fc.constantFrom(...forms.flatMap(([, each]) => each)), { minLength: 1, maxLength: most, size: "max" })
        .map((all) => all.join(" / "));
    const values = fc.array(fc.constantFrom(...EXTREMES), { minLength: PRESET.length, maxLength: PRESET.length });
    await fc.assert(
      fc.asyncProperty(rungs(25), rungs(3), rungs(3), values, async (main, subroutine, interrupt, preset) => {
        const program = `EI / LD M8000 / OUT C235 K3 / ${main} / FEND / P0 / P1 / ${subroutine} / SRET / I101 / ${interrupt} / IRET`;
        const [first, second] = [0, 1].map(() => machine("wiring: { X0: Y0, X1: Y1 }", program, model));
        const bench = (await first).set(Object.fromEntries(PRESET.map((name, at) => [name, preset[at]]))).run(7.7);
        (await second).twin.restore(bench.twin.save());
        const [straight, restored] = [bench, await second].map((each) =>
          each.pulse("M0").pulse("X1").set({ "plc.run": 0 }).run(3).set({ "plc.run": 1 }).run(15),
        );
        expect(straight.ms).toBeCloseTo(33.7);
        expect(restored.twin.save()).toEqual(straight.twin.save());
      }),
      { seed: 5, numRuns: RUNS },
    );
  },
  600_000,
);

test("any heap of words is checked to its end, and what passes runs", async () => {
  const mnemonics = INSTRUCTIONS.flatMap(({ forms }) => forms.map(({ mnemonic }) => mnemonic));
  const line = fc.tuple(
    fc.constantFrom(...mnemonics),
    fc.array(fc.constantFrom(...Object.values(OPERANDS).flat()), { maxLength: 5 }),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 12 }), async (all) => {
      const text = `LD X0 / ${all.map((words) => words.flat().join(" ")).join(" / ")}`;
      const { program, errors } = analysed(text, "FX2N");
      for (const { message, line } of [...errors, ...lint(program)])
        expect([message, line]).toEqual([expect.not.stringMatching(/undefined|NaN/), expect.any(Number)]);
      if (errors.length === 0) (await plc(text)).set({ X0: 1 }).run(3);
    }),
    { seed: 6, numRuns: 30 * RUNS },
  );
}, 600_000);

test("interrupts that come faster than they are served starve the scan, and trip the watchdog", async () => {
  const program = "EI / LD M8000 / DPLSY K40000 K0 Y0 / FEND / I001 / LD M8000 / DINC D0 / IRET";
  expect((await machine("wiring: { X0: Y0 }", program)).run(300).twin.state).toBe("ERROR");
});

test("nested loops that feed the watchdog end with the run", async () => {
  const bench = (await plc(`${"FOR K32767 / ".repeat(5)}LD M8000 / WDT${" / NEXT".repeat(5)}`)).run(2000);
  expect([bench.ms, bench.twin.state]).toEqual([2000, "RUN"]);
});
