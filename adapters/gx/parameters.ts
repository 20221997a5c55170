import type { DeviceRanges, DeviceType, Range } from "../../engine/models/families.ts";
import { slice, viewOf } from "../files/bytes.ts";
import { DEVICES } from "./opcodes.ts";

export const PARAMETERS_DAMAGED = "The PLC parameters are damaged, so the default latched ranges are used.";

const FIRST_SECTION = 0x40;
const NO_MORE_SECTIONS = 0xffff;
const LATCH_SECTION = 0x2001;

function rangesIn(section: DataView): DeviceRanges {
  const ranges: Partial<Record<DeviceType, Range[]>> = {};
  for (let entry = 0; entry < section.getUint16(4, true); entry++) {
    const [code, count, first] = [6, 8, 10].map((field) => section.getUint16(field + 6 * entry, true));
    const type = DEVICES[code];
    if (type && count > 0) ranges[type] = [...(ranges[type] ?? []), [first, first + count - 1]];
  }
  return ranges;
}

/** The latched ranges of Param.wpa, if it has them. It is a row of sections, each with its length and its number. */
export function latchedRanges(bytes: Uint8Array): DeviceRanges | undefined {
  const view = viewOf(bytes);
  for (let at = FIRST_SECTION; view.getUint16(at, true) !== NO_MORE_SECTIONS; at += view.getUint16(at, true)) {
    const section = viewOf(slice(bytes, at, view.getUint16(at, true)));
    if (section.getUint16(2, true) === LATCH_SECTION) return rangesIn(section);
  }
  return undefined;
}
