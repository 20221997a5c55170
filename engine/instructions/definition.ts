import type { Core } from "../core/core.ts";
import type { Device } from "../devices/device.ts";
import { EVERY_FAMILY, type FamilyName, type Processor } from "../models/families.ts";
import type { Operand } from "../operands/operand.ts";
import type { Reference } from "../operands/references.ts";
import type { OperandRule, Width } from "../operands/rules.ts";
import { countOf, listOf } from "../simulation/wording.ts";

/**
 * An instruction's part in a rung. `load` opens a block, `contact` extends it and `join` merges two. `push`, `read` and
 * `pop` work the branch stack. A `coil` is driven by the rung, a `bus` instruction stands alone, and `none` is ignored.
 */
export type Role = "load" | "contact" | "join" | "push" | "read" | "pop" | "coil" | "bus" | "none";

/** Microseconds, from chapter 7: when driven, when not (the same if left out), and for each item handled. */
export type Cost = readonly [on: number, off?: number, each?: number];

/** For each processor, the cost of the 16-bit form and then of the 32-bit form. */
export type Timing = Partial<Record<Processor, readonly Cost[]>>;

/** One spelling of an instruction, such as DMOVP. */
export interface Form {
  mnemonic: string;
  width: Width;
  pulse: boolean;
}

/** Where an instruction stands among the constructs of its program. Positions are indexes of instructions. */
export interface Surroundings {
  /** The states of the STL block that holds it. */
  states: Device[];
  /** For the last STL of a block's heading, the end of the block. For NEXT, its FOR. */
  partner?: number;
}

/** One instruction of one program, as its behaviour sees it. */
export interface Site extends Form {
  readonly core: Core;
  readonly step: number;
  readonly position: number;
  readonly operands: readonly Operand[];
  readonly references: readonly Reference[];
  readonly surroundings: Surroundings;
  /** A byte that this instruction keeps from one execution to the next. */
  note: number;
  /** The position of a pointer's label. */
  label(pointer: number): number | undefined;
  /** Applies the index registers. If that fails, raises the operation error and returns false. */
  locate(): boolean;
  /** Spends the execution time of so many items. */
  spend(items: number): void;
  /** An operation error: the PLC flags it and runs on. An `unlatched` one leaves M8068 alone. */
  fail(code: number, message: string, latch?: "unlatched"): void;
  /** Reports, once for each topic, something that the PLC would not flag. */
  warn(topic: string, message: string): void;
}

/**
 * Writes the pieces of generated code. They use the variables of `REGISTERS`. Only numbers go into the code, never
 * text from a program.
 */
export interface Emitter {
  /** A bit of memory, to read or assign. */
  bit(device: Device): string;
  /** The instruction's own byte, to read or assign. */
  note: string;
  /** A byte that all instructions share which ask with the same key. */
  sharedNote(key: string): string;
  /** A call of `behaviour`, as an expression. It is told whether the instruction is driven. */
  call(behaviour: (on: number) => unknown): string;
  /** A statement that goes on at another position, which may be chosen at run time. */
  jump(target: number | (() => number)): string;
  /** A statement that ends the scan. */
  endScan: string;
}

/** Everything about one instruction. The parser, the checker, the compiler and the reference page all read this. */
export interface InstructionDefinition {
  mnemonic: string;
  fnc?: number;
  /** The page of the programming manual. */
  page: string;
  summary: string;
  role: Role;
  families: readonly FamilyName[];
  forms: readonly Form[];
  /** The operands may depend on the first one, as with OUT, or on the width. */
  operands(first: Operand | undefined, width: Width): readonly OperandRule[];
  steps(operands: readonly Operand[], width: Width): number;
  timing(site: Site): Timing;
  /** Whether it touches the world outside the CPU, and so waits for the clock to catch up. */
  outside?: "when driven" | "while engaged";
  compile(site: Site, code: Emitter): string;
}

/** A table entry may give as a plain value what does not depend on the operands. */
export interface Entry extends Pick<InstructionDefinition, "mnemonic" | "page" | "summary" | "outside"> {
  families?: readonly FamilyName[];
  operands?: readonly OperandRule[] | InstructionDefinition["operands"];
  timing: Timing | InstructionDefinition["timing"];
}

function common({ operands = [], timing, families = EVERY_FAMILY, mnemonic, page, summary, outside }: Entry) {
  return {
    mnemonic,
    page,
    summary,
    outside,
    families,
    operands: typeof operands === "function" ? operands : () => operands,
    timing: typeof timing === "function" ? timing : () => timing,
  };
}

interface BasicEntry extends Entry, Pick<InstructionDefinition, "role" | "compile"> {
  steps?: number | InstructionDefinition["steps"];
}

export function basic(entry: BasicEntry): InstructionDefinition {
  const { mnemonic, role, compile, steps = 1 } = entry;
  return {
    ...common(entry),
    role,
    compile,
    forms: [{ mnemonic, width: 16, pulse: false }],
    steps: typeof steps === "function" ? steps : () => steps,
  };
}

/** Which forms an applied instruction has: D for 32 bits beside 16, `D only` for 32 alone, P for the pulse form. */
export type Forms = "" | "P" | "D" | "D P" | "D only" | "D only P";

export function formsOf(mnemonic: string, forms: Forms, wideMnemonic = `D${mnemonic}`): Form[] {
  const widths: Width[] = forms.includes("only") ? [32] : forms.includes("D") ? [16, 32] : [16];
  return widths.flatMap((width) => {
    const plain = { mnemonic: width === 32 ? wideMnemonic : mnemonic, width, pulse: false };
    return forms.includes("P") ? [plain, { mnemonic: `${plain.mnemonic}P`, width, pulse: true }] : [plain];
  });
}

export function appliedSteps(operands: readonly Operand[], width: Width): number {
  return 1 + (operands.length * width) / 8;
}

type Behaviour =
  /** Returns what to do each time the instruction is driven. Index registers have been applied by then. */
  { execute(site: Site): () => void } | Pick<InstructionDefinition, "compile">;

export type AppliedEntry = Entry & Behaviour & { fnc: number; forms: Forms; wideMnemonic?: string; role?: Role };

export function applied(entry: AppliedEntry): InstructionDefinition {
  return {
    ...common(entry),
    fnc: entry.fnc,
    role: entry.role ?? "coil",
    forms: formsOf(entry.mnemonic, entry.forms, entry.wideMnemonic),
    steps: appliedSteps,
    compile:
      "compile" in entry ? entry.compile : (site, code) => `if (on) ${code.call(located(site, entry.execute(site)))};`,
  };
}

export function isIndexed(site: Site): boolean {
  return site.operands.some((operand) => operand.kind !== "foreign" && operand.index);
}

/** Applies the index registers ahead of `behaviour`, if the instruction has any. */
export function located<T>(site: Site, behaviour: () => T): () => T | undefined {
  return isIndexed(site) ? () => (site.locate() ? behaviour() : undefined) : behaviour;
}

/** What is wrong with the number of an instruction's operands, if anything. */
export function operandCountProblem(
  instruction: InstructionDefinition,
  form: Form,
  operands: readonly Operand[],
): string | undefined {
  const names = instruction.operands(operands[0], form.width).map((rule) => rule.name);
  if (names.length === operands.length) return undefined;
  const wanted = names.length === 0 ? "no operands" : `${countOf(names.length, "operand")} (${listOf(names, "and")})`;
  const remedy =
    operands.length < names.length ? "Add what is missing." : "Remove the rest, or put ; ahead of a comment.";
  return `${form.mnemonic} takes ${wanted}, and has ${operands.length}. ${remedy}`;
}
