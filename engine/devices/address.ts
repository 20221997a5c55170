import { floatFromBits, floatToBits } from "../arithmetic/codes.ts";
import type { DeviceType, Family } from "../models/families.ts";
import { refuse } from "../simulation/diagnostic.ts";
import { quote } from "../simulation/wording.ts";
import { bitName, type Device, deviceName, is32BitCounter, parseDeviceNumber, requireDevice } from "./device.ts";
import { bitAddress, type Memory, wordAddress } from "./memory.ts";

export type ValueFormat = "bit" | "i16" | "u16" | "i32" | "u32" | "f32";

/** A device as a person names it from outside the program: `Y0`, `TN0`, `D8140:i32`, `D0.F`. */
export interface Address extends Device {
  format: ValueFormat;
}

const LIMITS: Record<ValueFormat, [number, number]> = {
  bit: [0, 1],
  i16: [-0x8000, 0x7fff],
  u16: [0, 0xffff],
  i32: [-0x8000_0000, 0x7fff_ffff],
  u32: [0, 0xffff_ffff],
  f32: [-3.4028235e38, 3.4028235e38],
};

const PATTERN = /^(TN|CN|[XYMSTCDRVZ])(\d{1,6})(?:\.([\dA-F]))?(?::(\w+))?$/i;

export function looksLikeAddress(text: string): boolean {
  return PATTERN.test(text);
}

export function parseAddress(text: string, family: Family): Address {
  const match = PATTERN.exec(text);
  if (!match) refuse(`${quote(text)} is not a device. Write a device such as X0, Y10, M100, TN0, D200 or D200:i32.`);
  const prefix = match[1].toUpperCase();
  const type = prefix[0] as DeviceType;
  const device = { type, number: parseDeviceNumber(type, match[2]) };
  const [, last] = requireDevice(family, device);
  const suffix = match[4]?.toLowerCase();
  if (match[3] !== undefined) {
    if (type !== "D" || suffix)
      refuse(`${quote(text)} is not a device. Write a bit of a register as D200.0 to D200.F.`);
    return { ...device, bit: Number.parseInt(match[3], 16), format: "bit" };
  }
  if ("XYMSTC".includes(type) && prefix.length === 1) {
    const remedy = "TC".includes(type) ? `Its present value is ${type}N${device.number}.` : `Remove :${suffix}.`;
    if (suffix) refuse(`${deviceName(device)} is a bit, and has no number format. ${remedy}`);
    return { ...device, format: "bit" };
  }
  const format = (suffix ?? (is32BitCounter(device) ? "i32" : "i16")) as ValueFormat;
  if (format === "bit" || !Object.hasOwn(LIMITS, format)) {
    refuse(`${quote(text)} has an unknown format. Use :i16, :u16, :i32, :u32 or :f32.`);
  }
  const fits = is32BitCounter(device) || type === "Z" || (type !== "V" && device.number < last);
  if (isWide(format) && !fits)
    refuse(`${quote(text)} needs a second register, but there is no next register. Use a 16-bit format.`);
  return { ...device, format };
}

/** The least and the most that a format holds. What is no format gets those of a plain register. */
export function rangeOfFormat(format: string): readonly [number, number] {
  return Object.hasOwn(LIMITS, format) ? LIMITS[format as ValueFormat] : LIMITS.i16;
}

export function isWide(format: ValueFormat): boolean {
  return format.endsWith("32");
}

export function requireValue(address: Address, value: number): void {
  const { format } = address;
  const [least, most] = LIMITS[format];
  if (value >= least && value <= most && (format === "f32" || Number.isInteger(value))) return;
  const name = bitName(address);
  if (format === "bit") refuse(`${name} is a bit, and cannot hold ${value}. Use 0 or 1.`);
  const wider = Number.isInteger(value) ? "i32" : "f32";
  const other = "DR".includes(address.type) && format !== wider ? `, or write ${name}:${wider}` : "";
  refuse(`${name} cannot hold ${value} as ${format}. Use a whole number from ${least} to ${most}${other}.`);
}

export function readerOf(memory: Memory, address: Address): () => number {
  const { bits, words } = memory;
  const { bit } = address;
  if (bit !== undefined) return () => memory.readBit(wordAddress(address), bit);
  const at = address.format === "bit" ? bitAddress(address) : wordAddress(address);
  switch (address.format) {
    case "bit":
      return () => bits[at];
    case "i16":
      return () => words[at];
    case "u16":
      return () => words[at] & 0xffff;
    case "i32":
      return () => memory.read32(at);
    case "u32":
      return () => memory.read32(at) >>> 0;
    case "f32":
      return () => floatFromBits(memory.read32(at));
  }
}

export function writeAddress(memory: Memory, address: Address, value: number): void {
  if (address.bit !== undefined) memory.writeBit(wordAddress(address), address.bit, value);
  else if (address.format === "bit") memory.bits[bitAddress(address)] = value;
  else if (!isWide(address.format)) memory.words[wordAddress(address)] = value;
  else memory.write32(wordAddress(address), address.format === "f32" ? floatToBits(value) : value);
}
