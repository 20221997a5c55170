import { type Device, isSpecial } from "../devices/device.ts";
import { bitAddress, wordAddress } from "../devices/memory.ts";
import { type DeviceType, type Family, within } from "../models/families.ts";
import type { Hardware } from "./hardware.ts";

const CLEARED_TYPES: DeviceType[] = ["Y", "M", "S", "T", "C", "D", "R"];

/** Turns a bit off, or zeroes a register. A timer or counter loses both value and contact. */
export function clearDevice({ memory, timers, counters }: Hardware, device: Device): void {
  if (device.type === "T") timers.reset(device.number);
  else if (device.type === "C") counters.reset(device.number);
  else if ("DRVZ".includes(device.type)) memory.words[wordAddress(device)] = 0;
  else memory.bits[bitAddress(device)] = 0;
}

function isLatched({ latched }: Family, { type, number }: Device): boolean {
  return latched[type]?.some((range) => within(range, number)) ?? false;
}

/** Clears either the latched devices or all the others, apart from the special ones. */
export function clearMemory(hardware: Hardware, which: "latched" | "unlatched"): void {
  const { devices } = hardware.family;
  for (const type of CLEARED_TYPES) {
    for (const [first, last] of devices[type]) {
      for (let number = first; number <= last && !isSpecial({ type, number }); number++) {
        if (isLatched(hardware.family, { type, number }) === (which === "latched"))
          clearDevice(hardware, { type, number });
      }
    }
  }
}
