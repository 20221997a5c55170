import { deviceName, FIRST_32_BIT_COUNTER } from "../../engine/devices/device.ts";
import { Special, SpecialRegister } from "../../engine/devices/special.ts";
import type { Reply, Request } from "../../plants/twin/outside/gateway.ts";

// The devices as the protocols count them.

/** The PLC behind a port. */
export type Ask = (request: Request) => Promise<Reply>;

export type Refusal = Exclude<Reply, number[]>;

export type Area = "X" | "Y" | "M" | "S" | "TS" | "CS" | "D" | "R" | "TN" | "CN";

export const holdsBits = (area: Area): boolean => !["D", "R", "TN", "CN"].includes(area);

export const isWideAt = (area: Area, number: number): boolean => area === "CN" && number >= FIRST_32_BIT_COUNTER;

/** Words are read without a sign. X and Y are counted in plain numbers, so that X010 is 8. */
export function nameAt(area: Area, number: number): string {
  if (holdsBits(area)) return deviceName({ type: area[0], number });
  return `${area}${number}:${isWideAt(area, number) ? "u32" : "u16"}`;
}

export const counting = (count: number): number[] => Array.from({ length: count }, (_, at) => at);

/** Bits in groups of `size`, with the first as the lowest. */
export function packed(bits: readonly number[], size: number): number[] {
  return counting(Math.ceil(bits.length / size)).map((at) =>
    bits.slice(at * size, (at + 1) * size).reduce((sum, bit, place) => sum | (bit << place), 0),
  );
}

export function unpacked(groups: Iterable<number>, size: number): number[] {
  return [...groups].flatMap((group) => counting(size).map((place) => (group >> place) & 1));
}

/** A run of devices. Where `inWords` and the area has bits, each of its `count` points is sixteen of them. */
export class Block {
  private readonly grouped: boolean;
  private readonly names: string[];

  constructor(area: Area, first: number, count: number, inWords: boolean) {
    this.grouped = inWords && holdsBits(area);
    this.names = counting(this.grouped ? 16 * count : count).map((at) => nameAt(area, first + at));
  }

  async read(ask: Ask): Promise<Reply> {
    const reply = await ask({ kind: "read", names: this.names });
    return this.grouped && typeof reply !== "string" ? packed(reply, 16) : reply;
  }

  holding(points: readonly number[]): Record<string, number> {
    const values = this.grouped ? unpacked(points, 16) : points;
    return Object.fromEntries(this.names.map((name, at) => [name, values[at]]));
  }
}

/** 10-2: a remote RUN and STOP are these relays. */
export const REMOTE = {
  run: { [`M${Special.forcedStop}`]: 0, [`M${Special.forcedMode}`]: 1, [`M${Special.forcedRun}`]: 1 },
  stop: { [`M${Special.forcedStop}`]: 1 },
};

/** By the thousands of D8001. */
const MODEL_CODES: Record<number, number> = { 22: 0xf2, 24: 0x9d, 26: 0x9e };

/** The code by which the computer link and the MC protocol name the PLC. */
export async function modelCode(ask: Ask): Promise<Reply> {
  const reply = await ask({ kind: "read", names: [`D${SpecialRegister.typeAndVersion}:u16`] });
  return typeof reply === "string" ? reply : [MODEL_CODES[Math.floor(reply[0] / 1000)] ?? MODEL_CODES[24]];
}
