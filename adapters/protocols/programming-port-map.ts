import { type Area, holdsBits, isWideAt, nameAt } from "./devices.ts";

// The address spaces of the programming port.

export type Space = "basic" | "extended";

/** The first byte of some devices, the first of their numbers, and how many there are room for. */
type Stretch = readonly [address: number, Area, first: number, count: number];

// biome-ignore format: a table
const STRETCHES: Record<Space, readonly Stretch[]> = {
  basic: [
    [0x0000, "S", 0, 1024], [0x0080, "X", 0, 256], [0x00a0, "Y", 0, 256], [0x00c0, "TS", 0, 512], [0x0100, "M", 0, 1536],
    [0x01c0, "CS", 0, 256], [0x01e0, "M", 8000, 256], [0x0800, "TN", 0, 256], [0x0a00, "CN", 0, 200], [0x0c00, "CN", 200, 56],
    [0x0e00, "D", 8000, 256], [0x1000, "D", 0, 8000],
  ],
  extended: [
    [0x0000, "M", 0, 3072], [0x0180, "Y", 0, 256], [0x01c0, "M", 8000, 256], [0x01e0, "CS", 0, 256], [0x0200, "TS", 0, 512],
    [0x0240, "X", 0, 256], [0x0280, "S", 0, 1024], [0x0800, "TN", 0, 256], [0x0a00, "CN", 0, 200], [0x0c00, "CN", 200, 56],
    [0x0e00, "D", 8000, 256], [0x4000, "D", 0, 8000],
  ],
};

const bitsOf = (area: Area, number: number): number => (holdsBits(area) ? 1 : isWideAt(area, number) ? 32 : 16);

/** The device that holds one bit of a space, and which of its `size` bits that is. */
export function deviceAt(space: Space, bit: number): { name: string; place: number; size: number } | undefined {
  for (const [address, area, first, count] of STRETCHES[space]) {
    const [size, offset] = [bitsOf(area, first), bit - 8 * address];
    if (offset >= 0 && offset < size * count)
      return { name: nameAt(area, first + Math.floor(offset / size)), place: offset % size, size };
  }
  return undefined;
}

/** Where a device begins in the basic space, in bits. */
export function bitOf(area: Area, number: number): number | undefined {
  const stretch = STRETCHES.basic.find(
    ([, each, first, count]) => each === area && number >= first && number < first + count,
  );
  return stretch && 8 * stretch[0] + (number - stretch[2]) * bitsOf(area, number);
}
