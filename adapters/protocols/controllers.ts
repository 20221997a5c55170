import { refuse } from "../../engine/simulation/diagnostic.ts";
import { type Area, counting, holdsBits, nameAt, unpacked } from "./devices.ts";
import { MC_CODES, McCoding, McCommand } from "./mc.ts";
import { framed, takeFrame } from "./programming-port.ts";
import { bitOf } from "./programming-port-map.ts";
import { Control, hex, PATIENCE_MILLISECONDS, type Wire } from "./wire.ts";

// The asking end of two protocols, for a PLC outside the twin.

/** Points are bits, or words without a sign. Bits are read from a multiple of 8, and written one at a time. */
export interface Controller {
  read(area: Area, first: number, count: number): Promise<number[]>;
  write(area: Area, first: number, points: number[]): Promise<void>;
}

const MC_TIMER = 4;

const refused = (area: Area, first: number, how: string): never =>
  refuse(
    `The PLC refused a request for ${nameAt(area, first).split(":")[0]} (${how}). Check the PLC model, and that the PLC allows writing.`,
  );

export function overMc(wire: Wire): Controller {
  const coding = new McCoding(wire, false);
  const request = async (
    command: number,
    area: Area,
    first: number,
    count: number,
    data: Buffer = Buffer.alloc(0),
  ): Promise<void> => {
    const parts = [
      coding.spell([command, 0xff], 1),
      coding.spell([MC_TIMER], 2),
      coding.spell([first], 4),
      coding.spell([MC_CODES[area], count & 0xff], 2),
    ];
    await wire.send(Buffer.concat([...parts, data]));
    const [answered, end] = await wire.take(2);
    if (answered !== (command | 0x80) || end !== 0)
      refused(area, first, `it answered ${hex(answered, 2)} ${hex(end, 2)}`);
  };
  return {
    async read(area, first, count) {
      await request(holdsBits(area) ? McCommand.readBits : McCommand.readWords, area, first, count);
      return holdsBits(area) ? (await coding.bits(count)).map((bit) => bit & 1) : coding.numbers(count, 2);
    },
    write: (area, first, points) =>
      holdsBits(area)
        ? request(McCommand.writeBits, area, first, points.length, coding.spellBits(points))
        : request(McCommand.writeWords, area, first, points.length, coding.spell(points, 2)),
  };
}

export function overProgrammingPort(wire: Wire): Controller {
  const placeOf = (area: Area, first: number): number =>
    bitOf(area, first) ??
    refuse(
      `${nameAt(area, first).split(":")[0]} cannot be reached through the programming port. Use a lower device, or connect with mc.`,
    );
  const request = async (content: string, area: Area, first: number): Promise<string> => {
    await wire.send(framed(content));
    if ((await wire.peek(PATIENCE_MILLISECONDS)) === Control.STX)
      return (await takeFrame(wire)) ?? refused(area, first, "its answer was damaged");
    return wire.drop(1)[0] === Control.ACK ? "" : refused(area, first, "NAK");
  };
  return {
    async read(area, first, count) {
      const length = holdsBits(area) ? Math.ceil(count / 8) : 2 * count;
      const bytes = Buffer.from(
        await request(`0${hex(placeOf(area, first) / 8, 4)}${hex(length, 2)}`, area, first),
        "hex",
      );
      if (bytes.length !== length) refused(area, first, "its answer had the wrong length");
      return holdsBits(area)
        ? unpacked(bytes, 8).slice(0, count)
        : counting(count).map((at) => bytes.readUInt16LE(2 * at));
    },
    async write(area, first, points) {
      const lowFirst = (word: number): string => hex(word & 0xff, 2) + hex(word >> 8, 2);
      const place = placeOf(area, first);
      const content = holdsBits(area)
        ? `${points[0] ? 7 : 8}${lowFirst(place)}`
        : `1${hex(place / 8, 4)}${hex(2 * points.length, 2)}${points.map(lowFirst).join("")}`;
      await request(content, area, first);
    },
  };
}
