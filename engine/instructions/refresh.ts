import { FX2N_ONWARD } from "../models/families.ts";
import { asDevice } from "../operands/operand.ts";
import { constant, named } from "../operands/rules.ts";
import { applied, type InstructionDefinition } from "./definition.ts";

const BLOCK = 8;

export const REFRESH_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "REF",
    fnc: 50,
    page: "5-68",
    summary: "Reads n inputs, or switches n outputs, in the middle of the scan",
    forms: "P",
    operands: [
      named("D", ["X", "Y"], {
        noIndex: true,
        check: (first) => (asDevice(first).number % BLOCK === 0 ? undefined : "Start at a number that ends in 0."),
      }),
      constant("n", [BLOCK, 256], {
        check: (count) => (count.kind === "constant" && count.value % BLOCK !== 0 ? "Use a multiple of 8." : undefined),
      }),
    ],
    timing: { FX1: [[19.5, 2.5, 4.3]], FX2: [[99.6, 6.4, 0.6]] },
    outside: "when driven",
    execute(site) {
      const { type, number } = asDevice(site.operands[0]);
      const side = type === "X" ? site.hardware.inputs : site.hardware.outputs;
      const count = site.references[1].get();
      return () => {
        side.refresh(number, count);
        site.spend(count);
      };
    },
  }),
  applied({
    mnemonic: "REFF",
    fnc: 51,
    page: "5-69",
    summary: "Reads X000 to X017, and sets their filter to n ms",
    forms: "P",
    families: FX2N_ONWARD,
    operands: [constant("n", [0, 60])],
    timing: { FX2: [[65.3, 6.4, 1.7]] },
    outside: "when driven",
    execute(site) {
      const milliseconds = site.references[0].get();
      return () => {
        site.hardware.inputs.overrideFilter(milliseconds);
        site.spend(milliseconds);
      };
    },
  }),
];
