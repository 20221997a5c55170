import type { Device } from "../../engine/devices/device.ts";
import { slice, viewOf } from "../files/bytes.ts";
import { DEVICES } from "./opcodes.ts";

// Both tools store a count of ranges, the ranges, and then one record for each device of them.

export const COMMENTS_DAMAGED = "The device comments are damaged, and are ignored.";

const RANGE = 10;
/** More than an FX3U has devices. */
const MOST_RECORDS = 70_000;
const GxWorks2 = { ranges: 58 } as const;
const GxDeveloper = { ranges: 0x48, alias: 8, comment: 32 } as const;

/** `record` reads the one at an offset, and gives the offset of the next. Devices of unknown types are passed over. */
function readRecords<T>(bytes: Uint8Array, start: number, record: (at: number) => [T, number]): [Device, T][] {
  const view = viewOf(bytes);
  const ranges = view.getUint16(start, true);
  const found: [Device, T][] = [];
  let records = 0;
  let at = start + 2 + RANGE * ranges;
  for (let range = start + 2; range < start + 2 + RANGE * ranges; range += RANGE) {
    const type = DEVICES[view.getUint16(range, true)];
    const [first, count] = [view.getUint32(range + 2, true), view.getUint32(range + 6, true)];
    for (let number = first; number < first + count; number++) {
      if (++records > MOST_RECORDS) throw new RangeError("More comments than devices");
      const [content, next] = record(at);
      if (type) found.push([{ type, number }, content]);
      at = next;
    }
  }
  return found;
}

/** COMMENT.qcd */
export function gxWorks2Comments(bytes: Uint8Array): [Device, string][] {
  const [view, decoder] = [viewOf(bytes), new TextDecoder("utf-16le")];
  return readRecords(bytes, GxWorks2.ranges, (at) => {
    const length = 2 * view.getUint32(at + 4, true);
    return [decoder.decode(slice(bytes, at + 8, length)), at + 8 + length];
  });
}

/** COMMENT.wcd, which does not say what code page it is in. */
export function gxDeveloperComments(bytes: Uint8Array): [Device, Uint8Array][] {
  const { ranges, alias, comment } = GxDeveloper;
  return readRecords(bytes, ranges, (at) => [slice(bytes, at + alias, comment), at + alias + comment]);
}
