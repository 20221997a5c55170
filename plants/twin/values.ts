import { type Address, isWide, requireValue } from "../../engine/devices/address.ts";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { listOf, plainText, quote } from "../../engine/simulation/wording.ts";
import type { AnalogInput, Dial } from "../components/definition/component.ts";
import type { Reading } from "../expression/evaluation.ts";
import { parseQuantity, type Quantity, readQuantity } from "../expression/units.ts";

const WORDS = new Map([
  ["on", 1],
  ["true", 1],
  ["off", 0],
  ["false", 0],
]);
const DECIMAL = /^k?([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)$/;
const HEXADECIMAL = /^(?:h|0x)([\da-f]{1,8})$/;

function tidy(text: string): string {
  return plainText(text).trim().toLowerCase();
}

export function parseBit(name: string, text: string): boolean {
  const word = tidy(text);
  const value = WORDS.get(word) ?? (/^[01]$/.test(word) ? Number(word) : undefined);
  if (value === undefined) refuse(`${name} is on or off, and cannot be ${quote(text)}. Use 1 or 0.`);
  return value === 1;
}

/** Reads 250, -1.5, K250, HFF, 0xFF, on or off as a value that fits a device. */
export function parseDeviceValue(address: Address, text: string): number {
  const word = tidy(text);
  const digits = HEXADECIMAL.exec(word)?.[1];
  let value = digits ? Number.parseInt(digits, 16) : (WORDS.get(word) ?? Number(DECIMAL.exec(word)?.[1]));
  if (Number.isNaN(value))
    refuse(`${quote(text)} is not a value. Write a number such as 250, -1.5 or HFF, or on or off.`);
  // As in a program, a hexadecimal constant is a bit pattern.
  const span = isWide(address.format) ? 0x1_0000_0000 : 0x1_0000;
  if (digits && address.format.startsWith("i") && value >= span / 2 && value < span) value -= span;
  requireValue(address, value);
  return value;
}

/** Reads a position's name, or a number with the dial's unit. */
export function parseDial(
  name: string,
  { range: [least, most], unit, step, choices = [] }: Dial,
  text: string,
): number {
  const chosen = choices.indexOf(text.trim());
  if (chosen >= 0) return least + chosen;
  const value = unit && text !== "0" ? parseQuantity(text, unit) : Number(DECIMAL.exec(tidy(text))?.[1]);
  const onStep = !step || Math.abs(value / step - Math.round(value / step)) < 1e-6;
  if (value >= least && value <= most && onStep) return value;
  const numbers = `${least} to ${most}${unit ? ` ${unit}` : ""}${step && step !== 1 ? ` in steps of ${step}` : ""}`;
  return refuse(
    `${name} cannot be set to ${quote(text)}. Use ${listOf([...choices, step === 1 ? `a whole number from ${numbers}` : numbers])}.`,
  );
}

/** An input that takes per cent also takes on and off. */
export function parseAnalog({ units }: AnalogInput, text: string): Quantity {
  const bit = units.includes("%") ? WORDS.get(tidy(text)) : undefined;
  return bit === undefined ? readQuantity(text, units) : { value: 100 * bit, unit: "%" };
}

/** A value for what a reading shows. */
export function parseReading(name: string, { bit, unit }: Reading, text: string): number {
  if (bit) return Number(parseBit(name, text));
  const plain = Number(DECIMAL.exec(tidy(text))?.[1]);
  if (!Number.isNaN(plain)) return plain;
  return unit ? parseQuantity(text, unit) : refuse(`${name} cannot be ${quote(text)}. Write a number.`);
}
