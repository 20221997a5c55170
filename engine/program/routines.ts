import { deviceName } from "../devices/device.ts";
import { causeOf } from "../hardware/interrupts.ts";
import { formatOperand, isDevice } from "../operands/operand.ts";
import type { Problems } from "../simulation/diagnostic.ts";
import type { Instruction } from "./program.ts";
import { inputClaims } from "./usage.ts";

/** Checks that subroutines and interrupt routines stand after FEND, are closed, and hold only what they may (7-11). */
export function checkRoutines(instructions: Instruction[], problems: Problems): void {
  const called = new Set(
    instructions
      .filter(({ definition }) => definition.mnemonic === "CALL")
      .map(({ operands }) => operands.map(formatOperand).join()),
  );
  let mainEnded = false;
  let labelled = false;
  let interruptSeen = false;
  let open: { label: Instruction; closer: "SRET" | "IRET" } | undefined;

  for (const instruction of instructions) {
    const {
      definition: { mnemonic },
      operands: [first],
      source,
    } = instruction;
    const name = mnemonic === "" && first ? formatOperand(first) : mnemonic;
    const opens = mnemonic !== "" ? undefined : isDevice(first, "I") ? "IRET" : called.has(name) ? "SRET" : undefined;
    const isReturn = mnemonic === "SRET" || mnemonic === "IRET";
    if (open && (opens === "IRET" || mnemonic === "FEND" || mnemonic === "END")) {
      const code = mnemonic === "FEND" ? 6632 : 6630;
      problems.add(open.label.source, `The routine is not closed. Add ${open.closer} before ${name}.`, code);
      open = undefined;
    }
    if (!mainEnded && (isReturn || opens)) {
      problems.add(
        source,
        `${name} belongs to a routine, but is in the main program. Put FEND before the routines.`,
        opens === "SRET" ? 6606 : 6628,
      );
    } else if (opens) open ??= { label: instruction, closer: opens };
    else if (isReturn && open && open.closer !== mnemonic) {
      problems.add(
        source,
        `${mnemonic} closes a routine that needs ${open.closer}. Write ${open.closer} here.`,
        mnemonic === "SRET" ? 6631 : 6606,
      );
    } else if (isReturn && !(mnemonic === "SRET" ? labelled : interruptSeen)) {
      problems.add(source, `${mnemonic} has no routine to close. Put the routine's label before it.`, 6629);
    } else if (open && ["STL", "MC", "MCR"].includes(mnemonic)) {
      problems.add(source, `${mnemonic} cannot be used in a routine. Move it to the main program.`, 6618);
    }
    if (isReturn) open = undefined;
    labelled ||= mainEnded && mnemonic === "";
    interruptSeen ||= opens === "IRET";
    mainEnded ||= mnemonic === "FEND";
  }
}

/** 4-12: an input or a timer raises one interrupt only, and an input that counts raises none. */
export function checkInterruptSources(instructions: Instruction[], problems: Problems): void {
  const taken = new Map<string, string>();
  const counting = inputClaims({ instructions }).filter(({ kind }) => kind === "counter");
  for (const {
    definition,
    operands: [pointer],
    source,
    faulty,
  } of instructions) {
    if (definition.mnemonic !== "" || !isDevice(pointer, "I") || faulty) continue;
    const cause = causeOf(pointer.number);
    const name = deviceName(pointer);
    const input = cause !== "counter" && "input" in cause ? cause.input : undefined;
    const origin =
      cause === "counter"
        ? name
        : "timer" in cause
          ? `the timer of I${cause.timer}nn`
          : deviceName({ type: "X", number: cause.input });
    const counter = counting.find((claim) => claim.input === input);
    if (taken.has(origin))
      problems.add(source, `${taken.get(origin)} already has ${origin}. Keep one routine for it.`, 6504);
    else if (counter)
      problems.add(source, `${name} and ${counter.by} both need ${origin}. Move one to another input.`, 6511);
    taken.set(origin, name);
  }
}
