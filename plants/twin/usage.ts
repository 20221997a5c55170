import { asDevice } from "../../engine/operands/operand.ts";
import { devicesTaken } from "../../engine/operands/rules.ts";
import type { Twin } from "./twin.ts";

/** The numbers of the X or Y terminals that the program names or the twin wires, in order. */
export function terminalsInUse({ spec, plc, wiring }: Twin, type: "X" | "Y"): number[] {
  const used = new Set(wiring.captions[type].keys());
  for (const { operands, rules, form } of spec.program.instructions) {
    for (const [at, operand] of operands.entries()) {
      if (operand.kind !== "device" || operand.type !== type) continue;
      const zoneEnd = form.mnemonic.startsWith("ZRST") ? asDevice(operands[1]).number : operand.number;
      const last = Math.max(zoneEnd, operand.number + devicesTaken(operand, rules[at], form.width) - 1);
      for (let number = operand.number; number <= last; number++) used.add(number);
    }
  }
  const count = type === "X" ? plc.model.inputs : plc.model.outputs;
  return [...used].filter((number) => number < count).sort((a, b) => a - b);
}
