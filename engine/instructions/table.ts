import { ARITHMETIC_INSTRUCTIONS } from "./arithmetic.ts";
import { COIL_INSTRUCTIONS } from "./coils.ts";
import { COMPARE_INSTRUCTIONS } from "./compare.ts";
import { CONTACT_INSTRUCTIONS } from "./contacts.ts";
import type { Form, InstructionDefinition } from "./definition.ts";
import { FLOW_INSTRUCTIONS, LABEL } from "./flow.ts";
import { MOVE_INSTRUCTIONS } from "./move.ts";
import { PULSE_INSTRUCTIONS } from "./pulse.ts";
import { REFRESH_INSTRUCTIONS } from "./refresh.ts";
import { UNSUPPORTED, type UnsupportedInstruction } from "./unsupported.ts";
import { ZONE_INSTRUCTIONS } from "./zones.ts";

export const INSTRUCTIONS: readonly InstructionDefinition[] = [
  ...CONTACT_INSTRUCTIONS,
  ...COIL_INSTRUCTIONS,
  ...ZONE_INSTRUCTIONS,
  ...FLOW_INSTRUCTIONS,
  ...COMPARE_INSTRUCTIONS,
  ...MOVE_INSTRUCTIONS,
  ...ARITHMETIC_INSTRUCTIONS,
  ...REFRESH_INSTRUCTIONS,
  ...PULSE_INSTRUCTIONS,
];

export interface Spelling {
  form: Form;
  instruction: InstructionDefinition | UnsupportedInstruction;
}

/** Every mnemonic, as GX Works2 spells it. */
export const SPELLINGS: ReadonlyMap<string, Spelling> = new Map(
  [LABEL, ...INSTRUCTIONS, ...UNSUPPORTED].flatMap((instruction) =>
    instruction.forms.map((form): [string, Spelling] => [form.mnemonic, { form, instruction }]),
  ),
);

export function isSupported(instruction: Spelling["instruction"]): instruction is InstructionDefinition {
  return "compile" in instruction;
}
