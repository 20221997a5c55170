import { deviceName, isSpecial } from "../devices/device.ts";
import { isModelled } from "../devices/special.ts";
import { operandCountProblem } from "../instructions/definition.ts";
import { isSupported, SPELLINGS } from "../instructions/table.ts";
import type { Family } from "../models/families.ts";
import type { Model } from "../models/model.ts";
import { formatOperand } from "../operands/operand.ts";
import { checkOperand } from "../operands/rules.ts";
import { type Diagnostic, Problems, refuse, type Source, warningAt } from "../simulation/diagnostic.ts";
import { listOf } from "../simulation/wording.ts";
import { linkConstructs } from "./constructs.ts";
import { type Listing, type Statement, sourceOf } from "./listing.ts";
import type { Instruction, Program } from "./program.ts";
import { checkRungs } from "./rungs.ts";

function resolve({ mnemonic, operands, step }: Statement, source: Source, family: Family): Instruction {
  const spelling = SPELLINGS.get(mnemonic);
  const cannotRun = "Remove it from a copy of the program to run the rest.";
  if (!spelling) refuse(`${mnemonic} is not an instruction of the ${family.name}. ${cannotRun}`, {}, 6506);
  const { instruction: definition, form } = spelling;
  if (!isSupported(definition)) refuse(`fxtwin does not support ${mnemonic} (FNC ${definition.fnc}). ${cannotRun}`);
  if (mnemonic === "" && operands[0]?.kind === "foreign") {
    refuse(`fxtwin does not support interrupts, and ${formatOperand(operands[0])} begins one. ${cannotRun}`);
  }
  if (!definition.families.includes(family.name)) {
    refuse(`${mnemonic} is not available on the ${family.name}. Use an ${listOf(definition.families)}.`, {}, 6506);
  }
  const problem = operandCountProblem(definition, form, operands);
  if (problem) refuse(problem, {}, 6503);
  const rules = definition.operands(operands[0], form.width);
  for (const [at, rule] of rules.entries()) {
    checkOperand(mnemonic || "A label", operands[at], rule, rule.width ?? form.width, family);
  }
  return { definition, form, step, operands, rules, source, surroundings: { states: [] } };
}

/** One warning for each device that exists in memory but lacks its function in the twin. */
function idleDevices(instructions: Instruction[], model: Model): Diagnostic[] {
  const warnings = new Map<string, Diagnostic>();
  for (const { operands, source } of instructions) {
    for (const operand of operands) {
      if (operand.kind !== "device") continue;
      const name = deviceName(operand);
      if (warnings.has(name)) continue;
      if (isSpecial(operand) && !isModelled(model.family, operand)) {
        const text = `${name} has no special function in the twin of an ${model.family.name}, and acts as plain memory.`;
        warnings.set(name, warningAt(source, `${text} If the program reads it, set it to what the PLC would hold.`));
      }
      const terminals = operand.type === "X" ? model.inputs : operand.type === "Y" ? model.outputs : Infinity;
      if (operand.number >= terminals) {
        const text = `The ${model.name} has no terminal ${name}.`;
        warnings.set(name, warningAt(source, `${text} To wire it, name a larger unit, or ${model.family.name} alone.`));
      }
    }
  }
  return [...warnings.values()];
}

/** Checks a listing as the PLC would on its way to RUN. What it would refuse is refused, with every cause found. */
export function assemble(listing: Listing, model: Model): Program {
  const { family } = model;
  const problems = new Problems();
  const end = listing.statements.findIndex(({ mnemonic }) => mnemonic === "END");
  const last = listing.statements[end];
  if (last.step >= family.capacity) {
    const text = `The program has ${last.step + 1} steps, and an ${family.name} holds ${family.capacity}.`;
    refuse(`${text} Shorten it, or use a larger PLC.`, sourceOf(listing, last), 6402);
  }
  const instructions = listing.statements.slice(0, end + 1).flatMap((statement) => {
    const source = sourceOf(listing, statement);
    return problems.attempt(source, () => resolve(statement, source, family)) ?? [];
  });
  // With an instruction missing, the structure would only give false alarms.
  problems.throwIfAny();
  checkRungs(instructions, problems);
  const labels = linkConstructs(instructions, problems);
  problems.throwIfAny();

  const warnings = [...listing.warnings, ...idleDevices(instructions, model)];
  const unreached = listing.statements.slice(end + 1).find(({ mnemonic }) => mnemonic !== "NOP" && mnemonic !== "END");
  if (unreached) {
    warnings.push(warningAt(sourceOf(listing, unreached), "Nothing after END is run. Move END down, or make it FEND."));
  }
  return { model, instructions, labels, warnings };
}
