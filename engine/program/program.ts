import type { Form, InstructionDefinition, Surroundings } from "../instructions/definition.ts";
import type { Model } from "../models/model.ts";
import type { Operand } from "../operands/operand.ts";
import type { OperandRule } from "../operands/rules.ts";
import type { Diagnostic, Source } from "../simulation/diagnostic.ts";

export interface Instruction {
  definition: InstructionDefinition;
  form: Form;
  step: number;
  operands: Operand[];
  rules: readonly OperandRule[];
  source: Source;
  surroundings: Surroundings;
}

/** A listing that has passed the checks for one model. Its last instruction is END. */
export interface Program {
  model: Model;
  instructions: Instruction[];
  /** The position of each pointer's label. */
  labels: Map<number, number>;
  warnings: Diagnostic[];
}
