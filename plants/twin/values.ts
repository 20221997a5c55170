import { type Address, isWide, requireValue } from "../../engine/devices/address.ts";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { plainText, quote } from "../../engine/simulation/wording.ts";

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
