import { type Device, deviceName, parseDeviceNumber } from "../devices/device.ts";
import type { DeviceType } from "../models/families.ts";
import { refuse } from "../simulation/diagnostic.ts";
import { quote } from "../simulation/wording.ts";

export interface IndexRegister extends Device {
  type: "V" | "Z";
}

export interface DeviceOperand extends Device {
  kind: "device";
  /** The n of a bit group `Kn`: four bits a digit. */
  digits?: number;
  index?: IndexRegister;
}

export interface ConstantOperand {
  kind: "constant";
  radix: "K" | "H";
  value: number;
  index?: IndexRegister;
}

export interface TextOperand {
  kind: "text";
  text: string;
}

/** An operand that can be listed but not run: one that only an FX3 has, or one that could not be read. */
export interface ForeignOperand {
  kind: "foreign";
  text: string;
}

export type Operand = DeviceOperand | ConstantOperand | TextOperand | ForeignOperand;

const INDEX = "(?:([VZ])([0-7])?)?";
const DECIMAL = new RegExp(`^K([-+]?\\d{1,12})${INDEX}$`);
const HEXADECIMAL = new RegExp(`^H([0-9A-F]{1,12})${INDEX}$`);
const DEVICE = new RegExp(`^(?:K(\\d{1,2})(?=[XYMS]))?([XYMSTCDPIN])(\\d{1,6})${INDEX}$`);
const INDEX_REGISTER = /^([VZ])(\d{1,2})?$/;
const FOREIGN = /^(R\d+([VZ]\d?)?|E[-+]?\d[-+.\dE]*|D\d+\.[0-9A-F]|U\d+\\G\d+)$/;

function indexOf(type: string | undefined, number = "0"): { index?: IndexRegister } {
  return type ? { index: { type: type as "V" | "Z", number: Number(number) } } : {};
}

/** Reads one operand, written in capitals. */
export function parseOperand(text: string): Operand {
  let match = DECIMAL.exec(text);
  if (match) return { kind: "constant", radix: "K", value: Number(match[1]) + 0, ...indexOf(match[2], match[3]) };
  match = HEXADECIMAL.exec(text);
  if (match) {
    return { kind: "constant", radix: "H", value: Number.parseInt(match[1], 16), ...indexOf(match[2], match[3]) };
  }
  match = INDEX_REGISTER.exec(text);
  if (match) return { kind: "device", type: match[1] as DeviceType, number: Number(match[2] ?? 0) };
  match = DEVICE.exec(text);
  if (match) {
    const [, digits, type, number, indexType, indexNumber] = match;
    return {
      kind: "device",
      type: type as DeviceType,
      number: parseDeviceNumber(type, number),
      ...(digits ? { digits: Number(digits) } : {}),
      ...indexOf(indexType, indexNumber),
    };
  }
  if (/^".*"$/.test(text)) return { kind: "text", text: text.slice(1, -1) };
  if (FOREIGN.test(text)) return { kind: "foreign", text };
  const remedy = /^-?\d{1,12}$/.test(text)
    ? `A constant needs its letter: K${text}.`
    : "Write a device (X0, M100, D200Z, K4M0) or a constant (K10, HFF).";
  return refuse(`${quote(text)} is not an operand. ${remedy}`, {}, 6501);
}

/** As GX Works2 spells it. */
export function formatOperand(operand: Operand): string {
  if (operand.kind === "foreign") return operand.text;
  if (operand.kind === "text") return `"${operand.text}"`;
  const index = operand.index ? deviceName(operand.index) : "";
  if (operand.kind === "device") {
    return `${operand.digits === undefined ? "" : `K${operand.digits}`}${deviceName(operand)}${index}`;
  }
  if (operand.radix === "K") return `K${operand.value}${index}`;
  const digits = operand.value.toString(16).toUpperCase();
  return `H${/^[A-F]/.test(digits) ? "0" : ""}${digits}${index}`;
}

/** The operand as a device, where the operand rules have already made sure that it is one. */
export function asDevice(operand: Operand): DeviceOperand {
  if (operand.kind !== "device") throw new TypeError(`${formatOperand(operand)} is not a device`);
  return operand;
}

export function isDevice(operand: Operand | undefined, ...types: DeviceType[]): operand is DeviceOperand {
  return operand?.kind === "device" && operand.digits === undefined && types.includes(operand.type);
}

/** The value of a constant, or `fallback` for any other operand. */
export function constantOf(operand: Operand | undefined, fallback: number): number {
  return operand?.kind === "constant" ? operand.value : fallback;
}
