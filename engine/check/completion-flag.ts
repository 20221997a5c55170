import { Special } from "../devices/special.ts";
import { isDevice } from "../operands/operand.ts";
import type { Instruction, Program } from "../program/program.ts";
import { type Diagnostic, warningAt } from "../simulation/diagnostic.ts";
import { placeOf } from "./places.ts";

function readsFlag({ definition: { role }, operands: [contact] }: Instruction): boolean {
  return (
    (role === "load" || role === "contact") && isDevice(contact, "M") && contact.number === Special.operationComplete
  );
}

/** 10-7: M8029 is shared, so it belongs in the rung of its instruction, or in the rungs straight after that read it. */
export function distantCompletionFlags({ instructions }: Program): Diagnostic[] {
  const found: Diagnostic[] = [];
  let writer: Instruction | undefined;
  /** Whether nothing unrelated has come since the writer. */
  let near = false;
  /** Whether the present rung holds the writer, or reads the flag. */
  let related = false;
  let afterCoil = false;
  for (const instruction of instructions) {
    const { role, completes } = instruction.definition;
    if (role === "load" && afterCoil) related = false;
    if (role !== "none") afterCoil = role === "coil";
    if (completes) [writer, near, related] = [instruction, true, true];
    else if (role === "bus" || (role === "coil" && !related)) near = false;
    if (!readsFlag(instruction)) continue;
    related = true;
    if (near) continue;
    const whose = writer
      ? `the flag of ${writer.form.mnemonic} at ${placeOf(writer)}, or of whichever instruction ran last`
      : "the flag of whichever instruction ran last in the previous scan";
    found.push(
      warningAt(
        instruction.source,
        `M8029 is not read directly after its instruction. Here M8029 is ${whose}. Read it directly after the instruction that you mean.`,
      ),
    );
  }
  return found;
}
