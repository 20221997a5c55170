import { deviceName } from "../devices/device.ts";
import { Special } from "../devices/special.ts";
import { MOST_FX1_COMPARES } from "../high-speed/high-speed.ts";
import { isFx3 } from "../models/families.ts";
import { isDevice } from "../operands/operand.ts";
import type { Instruction, Program } from "../program/program.ts";
import { inputClaims, usesOf } from "../program/usage.ts";
import { type Diagnostic, errorAt, warningAt } from "../simulation/diagnostic.ts";
import { clashes, inDifferentStates, placeOf } from "./places.ts";

/** 4-24. An interrupt beside a counter, or beside another interrupt, is refused outright. */
export function sharedInputs(program: Program): Diagnostic[] {
  const found = clashes(
    inputClaims(program),
    ({ input }) => input,
    (a, b) =>
      a.by !== b.by && (a.kind === "speed" || b.kind === "speed" || (a.kind === "counter" && b.kind === "counter")),
  );
  return found.map(([first, { input, by, instruction }]) =>
    warningAt(
      instruction.source,
      `${deviceName({ type: "X", number: input })} is used by two high-speed functions, ${first.by} and ${by}. Move one to another input.`,
    ),
  );
}

/** 5-156 */
export function sharedPulseOutputs(program: Program): Diagnostic[] {
  const drives = usesOf(program).filter(({ rule }) => rule.pulses);
  const found = clashes(
    drives,
    ({ device }) => device.number,
    (a, b) => !inDifferentStates(a.instruction, b.instruction),
  );
  return found.map(([first, { device, instruction }]) => {
    const text = `Two instructions drive the pulse output ${deviceName(device)}: ${instruction.form.mnemonic} here, and ${first.instruction.form.mnemonic} at ${placeOf(first.instruction)}.`;
    return warningAt(
      instruction.source,
      `${text} Make sure that one instruction is off for a scan before the other turns on, or put each in its own STL state.`,
    );
  });
}

/** 7-15. An FX3 lifts most of these limits. */
export function overusedInstructions({ instructions, model }: Program): Diagnostic[] {
  if (isFx3(model.family)) return [];
  const uses = new Map<string, Instruction[]>();
  return instructions.flatMap((instruction) => {
    const { mnemonic, mostUses } = instruction.definition;
    const most = mostUses?.[model.family.processor];
    if (most === undefined) return [];
    const all = uses.get(mnemonic) ?? [];
    uses.set(mnemonic, all);
    if (all.push(instruction) <= most) return [];
    const text = `${mnemonic} may be used only ${most === 1 ? "once" : "twice"} in a program, and is already used at ${placeOf(all[0])}.`;
    return warningAt(
      instruction.source,
      `${text} Keep one instruction, and switch its operands with an index register.`,
    );
  });
}

/** Whether the instruction at a position hangs, with other coils at most, straight from LD M8000 on the main bus. */
function isAlwaysDriven(instructions: Instruction[], position: number): boolean {
  let at = position;
  while (at > 0 && instructions[at].definition.role === "coil") at--;
  const {
    form,
    operands: [contact],
    surroundings,
  } = instructions[at];
  const bypassed = instructions
    .slice(0, position)
    .some(({ definition }) => ["CJ", "MC", "FEND"].includes(definition.mnemonic));
  return (
    form.mnemonic === "LD" &&
    isDevice(contact, "M") &&
    contact.number === Special.running &&
    surroundings.states.length === 0 &&
    !bypassed
  );
}

/** 5-73, 7-10 */
export function tooManyCompares({ instructions, model: { family } }: Program): Diagnostic[] {
  const compares = instructions.flatMap((instruction, position) =>
    instruction.definition.interrupts ? [position] : [],
  );
  const most = family.processor === "FX1" ? MOST_FX1_COMPARES : family.counting.compares;
  if (compares.length <= most) return [];
  const text = `The program has ${compares.length} high-speed compares, but an ${family.name} runs only ${most} at a time.`;
  const refused = compares.slice(0, 100).filter((position) => isAlwaysDriven(instructions, position))[
    family.counting.compares
  ];
  if (refused !== undefined)
    return [
      errorAt(
        instructions[refused].source,
        `${text} This compare is always driven together with ${family.counting.compares} others, so it never works. Remove one compare.`,
        6709,
      ),
    ];
  return [
    warningAt(
      instructions[compares[most]].source,
      `${text} Make sure that no more than this are driven at the same time.`,
    ),
  ];
}

export function missingLabels(program: Program): Diagnostic[] {
  return usesOf(program).flatMap(({ instruction, device }) => {
    if (device.type !== "P" || device.index || program.labels.has(device.number)) return [];
    return errorAt(
      instruction.source,
      `${instruction.form.mnemonic} has no label to go to, and fails each time it is driven. Add the label ${deviceName(device)}.`,
      6701,
    );
  });
}
