import { deviceName, is32BitCounter, isOctal, isSpecial, rangeName, requireDevice } from "../devices/device.ts";
import { type DeviceType, type Family, isFx3, type Range, within } from "../models/families.ts";
import { refuse } from "../simulation/diagnostic.ts";
import { listOf } from "../simulation/wording.ts";
import {
  type ConstantOperand,
  type DeviceOperand,
  type ForeignOperand,
  formatOperand,
  isDevice,
  type Operand,
} from "./operand.ts";

export type Width = 16 | 32;

/** The classes of the manual's operand tables, and the FX3's E and D.b. An R may stand wherever a D may. */
export type OperandClass = DeviceType | "K" | "H" | "KnX" | "KnY" | "KnM" | "KnS" | "text" | "E" | "D.b";

/** What may stand in one operand position. */
export interface OperandRule {
  /** The manual's letter for it, such as S1 or D. */
  name: string;
  /** A `word` is read or written as a number, a `bit` as a contact or coil, and a `name` is only referred to. */
  use: "word" | "bit" | "name";
  accepts: readonly OperandClass[];
  /** Consecutive values or bits that it occupies. */
  span?: number;
  /** Its width, if not the instruction's. */
  width?: Width;
  /** Limits of a constant. */
  limits?: Range;
  /** Whether the instruction stores its result there. */
  written?: boolean;
  /** Whether a register there holds a float. */
  float?: boolean;
  /** Whether it is the Y of a pulse generator. */
  pulses?: boolean;
  /** Whether it is the direction signal of one. */
  direction?: boolean;
  /** With `before FX3U`, that PLC alone takes an index register. */
  noIndex?: boolean | "before FX3U";
  /** Whether an FX3 takes a register for this constant. */
  registerOnFx3?: boolean;
  noSpecial?: boolean;
  /** Returns what is wrong, if anything. */
  check?(operand: Operand, family: Family): string | undefined;
}

export const CONSTANTS: readonly OperandClass[] = ["K", "H"];
export const REGISTERS: readonly OperandClass[] = ["T", "C", "D"];
export const WORDS: readonly OperandClass[] = [...REGISTERS, "V", "Z"];
export const COILS: readonly OperandClass[] = ["Y", "M", "S"];
export const CONTACTS: readonly OperandClass[] = ["X", ...COILS];
const WRITABLE_WORDS: readonly OperandClass[] = ["KnY", "KnM", "KnS", "T", "C", "D", "V", "Z"];
export const WORD_DEVICES: readonly OperandClass[] = ["KnX", ...WRITABLE_WORDS];

/** Words that follow one another, as index registers do not. */
export const WRITABLE_TABLE: readonly OperandClass[] = ["KnY", "KnM", "KnS", ...REGISTERS];
export const TABLE: readonly OperandClass[] = ["KnX", ...WRITABLE_TABLE];

type More = Partial<OperandRule>;

export function source(name: string, more?: More): OperandRule {
  return { name, use: "word", accepts: [...CONSTANTS, ...WORD_DEVICES], ...more };
}

export function destination(name: string, more?: More): OperandRule {
  return { name, use: "word", accepts: WRITABLE_WORDS, written: true, ...more };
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

/** A check that a device's number lies in a range. */
export function numbered(type: DeviceType, range: Range): (operand: Operand) => string | undefined {
  return (operand) =>
    isDevice(operand, type) && !within(range, operand.number) ? `Use ${rangeName(type, range)}.` : undefined;
}

function classOf(operand: Exclude<Operand, ForeignOperand>): OperandClass {
  if (operand.kind === "text") return "text";
  if (operand.kind === "float") return "E";
  if (operand.kind === "constant") return operand.radix;
  if (operand.bit !== undefined) return "D.b";
  if (operand.digits !== undefined) return `Kn${operand.type}` as OperandClass;
  return operand.type === "R" ? "D" : operand.type;
}

/** What a family says to a class of operand that it lacks. */
function lackOf(kind: OperandClass, family: Family): string | undefined {
  if (kind === "E" && !isFx3(family)) return "Only an FX3 has float constants. Select an FX3 model, or use FLT.";
  return kind === "D.b" && !family.wordBits
    ? "Only an FX3U can address the bits of a word. Select an FX3U, or use BON."
    : undefined;
}

/** The number of devices that one value of a word operand takes. */
export function devicesPerValue(operand: DeviceOperand, width: Width): number {
  if (operand.digits !== undefined) return 4 * operand.digits;
  return is32BitCounter(operand) ? 1 : width / 16;
}

/** The number of devices that an operand occupies. */
export function devicesTaken(operand: DeviceOperand, rule: OperandRule, width: Width): number {
  if (operand.bit !== undefined) return Math.ceil((operand.bit + (rule.span ?? 1)) / 16);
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
  if (operand.kind === "foreign") {
    reject(
      text.includes("?")
        ? "The operand's code is not known."
        : "fxtwin reaches buffer memory only through FROM and TO.",
    );
    return;
  }
  const kind = classOf(operand);
  if (!rule.accepts.includes(kind) && !(kind === "D" && rule.registerOnFx3 && isFx3(family)))
    reject(`Use ${listOf(rule.accepts.filter((each) => !lackOf(each, family)))}.`);
  if ("index" in operand && (rule.noIndex === true || (rule.noIndex && !family.wordBits)))
    reject("Remove the index register.");
  let problem = lackOf(kind, family) ?? rule.check?.(operand, family);
  if (operand.kind === "constant") problem ??= constantProblem(operand, rule, width);
  if (operand.kind === "device") problem ??= deviceProblem(operand, rule, width, family);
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
    return "This is a 32-bit counter: use the 32-bit form of the instruction.";
  }
  if (operand.type === "V" && width === 32)
    return `A 32-bit value is held in Z${operand.number} and V${operand.number}: name the Z.`;
  const taken = devicesTaken(operand, rule, width);
  if (operand.number + taken - 1 <= last) return undefined;
  return `The operand needs ${taken} devices, but the range ends at ${deviceName({ ...operand, number: last })}. Use a lower device number.`;
}
