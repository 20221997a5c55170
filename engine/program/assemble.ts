import { deviceName, isSpecial } from "../devices/device.ts";
import { specialRowOf } from "../devices/special-table.ts";
import { operandCountProblem } from "../instructions/definition.ts";
import { SPELLINGS, type Spelling } from "../instructions/table.ts";
import type { Family } from "../models/families.ts";
import { FILE_REGISTER_BLOCK, type Model } from "../models/model.ts";
import { checkOperand, type OperandRule } from "../operands/rules.ts";
import { type Diagnostic, InputError, Problems, refuse, warningAt } from "../simulation/diagnostic.ts";
import { listOf } from "../simulation/wording.ts";
import { linkConstructs } from "./constructs.ts";
import { type Listing, type Statement, sourceOf } from "./listing.ts";
import type { Instruction, Program } from "./program.ts";
import { checkInterruptSources, checkRoutines } from "./routines.ts";
import { checkRungs } from "./rungs.ts";
import { missingTerminals, usesOf } from "./usage.ts";

const ALTERNATIVES: Record<string, string> = { DRVI: "PLSR", DRVA: "PLSR", PLSV: "PLSY" };

/** The rules of a statement's operands, if it passes them. */
function checked({ mnemonic, operands }: Statement, family: Family): readonly OperandRule[] {
  const spelling = SPELLINGS.get(mnemonic);
  if (!spelling)
    refuse(
      `${mnemonic} is not an instruction of the ${family.name}. Remove it from a copy of the program to run the rest.`,
      {},
      6506,
    );
  const { instruction, form } = spelling;
  if (!instruction.families.includes(family.name)) {
    const other = ALTERNATIVES[instruction.mnemonic];
    const instead = other ? `, or position with ${form.width === 32 ? "D" : ""}${other}` : "";
    refuse(
      `${mnemonic} is not available on the ${family.name}. Use an ${listOf(instruction.families)}${instead}.`,
      {},
      6506,
    );
  }
  const miscount = operandCountProblem(instruction, form, operands);
  if (miscount) refuse(miscount, {}, 6503);
  const rules = instruction.operands(operands, form.width);
  const problems = new Problems();
  for (const [at, rule] of rules.entries()) {
    problems.attempt({}, () =>
      checkOperand(mnemonic || "A label", operands[at], rule, rule.width ?? form.width, family),
    );
  }
  problems.throwIfAny();
  return rules;
}

function checkCapacity(
  listing: Listing,
  end: Statement,
  { family, fileRegisterBlocks = 0 }: Model,
  problems: Problems,
): void {
  const source = sourceOf(listing, end);
  const room = family.capacity - fileRegisterBlocks * FILE_REGISTER_BLOCK;
  if (fileRegisterBlocks > family.fileRegisterBlocks) {
    problems.add(
      { file: listing.file },
      `An ${family.name} has ${family.fileRegisterBlocks} blocks of file registers, not ${fileRegisterBlocks}. Set fewer.`,
      6405,
    );
  } else if (end.step >= room) {
    const text = `The program has ${end.step + 1} steps, and an ${family.name} holds ${room}${fileRegisterBlocks ? " beside its file registers" : ""}.`;
    problems.add(source, `${text} Shorten it, or use a larger PLC.`, 6402);
  }
}

/** One warning for each device that exists in memory but has no function. */
function idleDevices(program: Pick<Program, "instructions" | "model">): Diagnostic[] {
  const { family, name: model } = program.model;
  const warnings = new Map<string, Diagnostic>();
  const uses = usesOf(program);
  for (const { device, instruction } of uses) {
    const [name, row] = [deviceName(device), specialRowOf(family, device)];
    if (!isSpecial(device) || warnings.has(name) || (row && row[4] !== "idle")) continue;
    const text = row ? `has no function in the twin (${row[2]})` : `is reserved on the ${family.name}`;
    warnings.set(
      name,
      warningAt(
        instruction.source,
        `${name} ${text}, and acts as plain memory. If the program reads it, set it to what the PLC would hold.`,
      ),
    );
  }
  for (const { device, instruction } of missingTerminals(uses, program.model)) {
    const name = deviceName(device);
    const text = `The ${model} has no terminal ${name}. To wire it, name a larger unit, or ${family.name} alone.`;
    if (!warnings.has(name)) warnings.set(name, warningAt(instruction.source, text));
  }
  return [...warnings.values()];
}

/** Checks a listing as the PLC would on its way to RUN, and finds all that it would refuse in one pass. */
export function analyse(listing: Listing, model: Model): { program: Program; errors: Diagnostic[] } {
  const problems = new Problems();
  problems.include(listing.errors);
  const end = listing.statements.findIndex(({ mnemonic }) => mnemonic === "END");
  checkCapacity(listing, listing.statements[end], model, problems);
  const instructions = listing.statements.slice(0, end + 1).map((statement): Instruction => {
    const { mnemonic, step, operands } = statement;
    const source = sourceOf(listing, statement);
    const rules =
      statement.faulty || problems.full ? undefined : problems.attempt(source, () => checked(statement, model.family));
    // An unknown instruction stands in as a faulty NOP.
    const { instruction: definition, form } = SPELLINGS.get(mnemonic) ?? (SPELLINGS.get("NOP") as Spelling);
    return {
      definition,
      form,
      step,
      operands,
      rules: rules ?? [],
      faulty: !rules,
      source,
      surroundings: { states: [] },
    };
  });
  checkRungs(instructions, problems);
  const labels = linkConstructs(instructions, problems);
  checkRoutines(instructions, problems);
  checkInterruptSources(instructions, problems);

  const warnings = [...listing.warnings, ...idleDevices({ instructions, model })];
  const unreached = listing.statements.slice(end + 1).find(({ mnemonic }) => mnemonic !== "NOP" && mnemonic !== "END");
  if (unreached)
    warnings.push(warningAt(sourceOf(listing, unreached), "Nothing after END is run. Move END down, or make it FEND."));
  return { program: { model, instructions, labels, warnings }, errors: problems.errors };
}

/** A program that can run. What the PLC would refuse is refused. */
export function assemble(listing: Listing, model: Model): Program {
  const { program, errors } = analyse(listing, model);
  if (errors.length > 0) throw new InputError(errors);
  return program;
}
