import { deviceName, is32BitCounter, isOctal, isSpecial, requireDevice } from "../devices/device.ts";
import type { DeviceType, Family, Range } from "../models/families.ts";
import { refuse } from "../simulation/diagnostic.ts";
import { listOf } from "../simulation/wording.ts";
import { type ConstantOperand, type DeviceOperand, formatOperand, type Operand } from "./operand.ts";

export type Width = 16 | 32;

/** The classes of the manual's operand tables. */
export type OperandClass = DeviceType | "K" | "H" | "KnX" | "KnY" | "KnM" | "KnS";

/** What may stand in one operand position. */
export interface OperandRule {
  /** The manual's letter for it, such as S1 or D. */
  name: string;
  /** A `word` is read or written as a number, a `bit` as a contact or coil, and a `name` is only referred to. */
  use: "word" | "bit" | "name";
  accepts: readonly OperandClass[];
  /** Consecutive devices that it occupies. A bit group as a word always takes only the first value. */
  span?: number;
  /** Its width, if not the instruction's. */
  width?: Width;
  /** Limits of a constant. */
  limits?: Range;
  noIndex?: boolean;
  noSpecial?: boolean;
  /** Returns what is wrong, if anything. */
  check?(operand: Operand): string | undefined;
}

export const CONSTANTS: readonly OperandClass[] = ["K", "H"];
export const WRITABLE_WORDS: readonly OperandClass[] = ["KnY", "KnM", "KnS", "T", "C", "D", "V", "Z"];
export const WORD_DEVICES: readonly OperandClass[] = ["KnX", ...WRITABLE_WORDS];

type More = Partial<OperandRule>;

export function source(name: string, more?: More): OperandRule {
  return { name, use: "word", accepts: [...CONSTANTS, ...WORD_DEVICES], ...more };
}

export function destination(name: string, more?: More): OperandRule {
  return { name, use: "word", accepts: WRITABLE_WORDS, ...more };
}

export function constant(name: string, limits: Range, more?: More): OperandRule {
  return { name, use: "word", accepts: CONSTANTS, limits, noIndex: true, ...more };
}

export function bit(name: string, accepts: readonly OperandClass[], more?: More): OperandRule {
  return { name, use: "bit", accepts, ...more };
}

export function named(name: string, accepts: readonly OperandClass[], more?: More): OperandRule {
  return { name, use: "name", accepts, ...more };
}

function classOf(operand: ConstantOperand | DeviceOperand): OperandClass {
  if (operand.kind === "constant") return operand.radix;
  return operand.digits === undefined ? operand.type : (`Kn${operand.type}` as OperandClass);
}

/** The number of devices that one value of a word operand takes. */
export function devicesPerValue(operand: DeviceOperand, width: Width): number {
  if (operand.digits !== undefined) return 4 * operand.digits;
  return is32BitCounter(operand) ? 1 : width / 16;
}

/** The number of devices that an operand occupies. */
export function devicesTaken(operand: DeviceOperand, rule: OperandRule, width: Width): number {
  if (operand.digits !== undefined) return devicesPerValue(operand, width);
  return (rule.span ?? 1) * (rule.use === "word" ? devicesPerValue(operand, width) : 1);
}

/** The devices over which an operand may lie. X and Y are held in whole bytes, and each Z has its V above it. */
export function reachOf(operand: DeviceOperand, family: Family): Range {
  const { type, number } = operand;
  const [first, last] = requireDevice(family, operand);
  if (type === "Z" || type === "V") return [number, number + (type === "Z" ? 1 : 0)];
  return [first, isOctal(type) ? last | 7 : last];
}

/** Refuses an operand that the PLC would not take in this position. */
export function checkOperand(
  mnemonic: string,
  operand: Operand,
  rule: OperandRule,
  width: Width,
  family: Family,
): void {
  const text = formatOperand(operand);
  const reject = (reason: string): never =>
    refuse(`${mnemonic} cannot take ${text} as ${rule.name}. ${reason}`, {}, 6501);
  if (operand.kind === "foreign" || !rule.accepts.includes(classOf(operand))) {
    reject(`Use ${listOf(rule.accepts)}.`);
    return;
  }
  if (operand.index && rule.noIndex) reject("Remove the index register.");
  const problem =
    rule.check?.(operand) ??
    (operand.kind === "constant" ? constantProblem(operand, rule, width) : deviceProblem(operand, rule, width, family));
  if (problem) reject(problem);
}

function constantProblem({ radix, value }: ConstantOperand, rule: OperandRule, width: Width): string | undefined {
  const half = width === 16 ? 0x8000 : 0x8000_0000;
  const [least, most] = rule.limits ?? (radix === "K" ? [-half, half - 1] : [0, 2 * half - 1]);
  if (value >= least && value <= most) return undefined;
  const wider = width === 16 && !rule.limits ? ", or the 32-bit form of the instruction" : "";
  return `Use a value from ${least} to ${most}${wider}.`;
}

function deviceProblem(operand: DeviceOperand, rule: OperandRule, width: Width, family: Family): string | undefined {
  const [, last] = reachOf(operand, family);
  if (rule.noSpecial && isSpecial(operand)) return "Use an ordinary relay.";
  if (operand.digits !== undefined && (operand.digits < 1 || operand.digits > width / 4)) {
    return `A ${width}-bit value takes a group of K1 to K${width / 4}.`;
  }
  if (rule.use === "word" && width === 16 && is32BitCounter(operand)) {
    return "It is a 32-bit counter: use the 32-bit form of the instruction.";
  }
  if (operand.type === "V" && width === 32)
    return `A 32-bit value is held in Z${operand.number} and V${operand.number}: name the Z.`;
  const taken = devicesTaken(operand, rule, width);
  if (operand.number + taken - 1 <= last) return undefined;
  return `It needs ${taken} devices, and the range ends at ${deviceName({ ...operand, number: last })}. Use a lower one.`;
}
