import { EVERY_FAMILY, type Family, type FamilyName, FX1_FAMILIES, FX2_FAMILIES } from "../models/families.ts";
import type { Device } from "./device.ts";

/** Special relays (chapter 6), by number. The number is also the address in `Memory.bits`. */
export const Special = {
  running: 8000,
  notRunning: 8001,
  firstScan: 8002,
  notFirstScan: 8003,
  anyError: 8004,
  clock10ms: 8011,
  clock100ms: 8012,
  clock1s: 8013,
  clock1min: 8014,
  zero: 8020,
  borrow: 8021,
  carry: 8022,
  reverseBlockMove: 8024,
  fastTimers: 8028,
  operationComplete: 8029,
  clearUnlatched: 8031,
  clearLatched: 8032,
  outputsDisabled: 8034,
  constantScan: 8039,
  transferDisabled: 8040,
  anyStateActive: 8046,
  monitorStates: 8047,
  hardwareError: 8061,
  operationError: 8067,
  operationErrorLatch: 8068,
  clearSignalEnabled: 8140,
  /** For Y000; the next relay is for Y001. */
  stopPulses: 8145,
  /** For Y000; the next relay is for Y001. */
  pulsesBusy: 8147,
  swapBytes: 8160,
  shiftMoveRaw: 8168,
  /** For C200; each counter to C234 has the relay of its own number. */
  countDown: 8200,
} as const;

/** Special registers, by number. The number is also the address in `Memory.words`. */
export const SpecialRegister = {
  watchdogMilliseconds: 8000,
  typeAndVersion: 8001,
  kilosteps: 8002,
  errorRelay: 8004,
  scanTime: 8010,
  shortestScan: 8011,
  longestScan: 8012,
  inputFilterMilliseconds: 8020,
  constantScanMilliseconds: 8039,
  /** The first of eight. */
  activeStates: 8040,
  hardwareErrorCode: 8061,
  operationErrorCode: 8067,
  latchedErrorStep: 8068,
  errorStep: 8069,
  /** 32 bits. */
  totalPulses: 8136,
  /** 32 bits, for Y000; the next pair is for Y001. */
  position: 8140,
  biasHertz: 8145,
  /** 32 bits. */
  maximumHertz: 8146,
  rampMilliseconds: 8148,
} as const;

type Modelled = readonly [first: number, last: number, families?: readonly FamilyName[]];

// biome-ignore format: a table
const MODELLED: Record<string, Modelled[]> = {
  M: [
    [8000, 8004], [8011, 8014], [8020, 8022], [8024, 8024, FX2_FAMILIES], [8028, 8028, ["FX1S"]], [8029, 8029],
    [8031, 8032], [8034, 8034], [8039, 8040], [8046, 8047], [8061, 8061], [8067, 8068], [8140, 8140, FX1_FAMILIES],
    [8145, 8148, FX1_FAMILIES], [8160, 8160, FX2_FAMILIES], [8168, 8168, FX2_FAMILIES], [8200, 8234],
  ],
  D: [
    [8000, 8002], [8004, 8004], [8010, 8012], [8020, 8020], [8028, 8029], [8039, 8047], [8061, 8061], [8067, 8069],
    [8136, 8137], [8140, 8143], [8145, 8148, FX1_FAMILIES], [8182, 8195],
  ],
};

/** Whether a special device does its job in the twin. The others are plain memory, and their use is reported. */
export function isModelled(family: Family, { type, number }: Device): boolean {
  return MODELLED[type].some(
    ([first, last, families = EVERY_FAMILY]) => number >= first && number <= last && families.includes(family.name),
  );
}

/** Devices that the pulse outputs change or obey between instructions, so that using one needs the present time. */
export function isLive({ type, number }: Device): boolean {
  if (type === "M") return number === Special.stopPulses || number === Special.stopPulses + 1;
  return type === "D" && number >= SpecialRegister.totalPulses && number < SpecialRegister.position + 4;
}
