import type { Reply } from "../../plants/twin/outside/gateway.ts";
import {
  type Area,
  type Ask,
  Block,
  counting,
  holdsBits,
  isWideAt,
  modelCode,
  REMOTE,
  type Refusal,
} from "./devices.ts";
import { Closed, fromHex, hex, type Wire } from "./wire.ts";

// biome-ignore format: a table
export const McCommand = {
  readBits: 0x00, readWords: 0x01, writeBits: 0x02, writeWords: 0x03, scatterBits: 0x04, scatterWords: 0x05,
  run: 0x13, stop: 0x14, model: 0x15, loopback: 0x16,
} as const;

// biome-ignore format: a table
export const MC_CODES: Record<Area, number> = {
  D: 0x4420, R: 0x5220, TN: 0x544e, TS: 0x5453, CN: 0x434e, CS: 0x4353, X: 0x5820, Y: 0x5920, M: 0x4d20, S: 0x5320,
};

/** An end code, with the detail that follows 5B. */
const End = {
  command: [0x50],
  text: [0x54],
  device: [0x56],
  count: [0x57],
  head: [0x58],
  pcNumber: [0x5b, 0x10],
  remote: [0x5b, 0x18],
};
const REFUSALS: Record<Refusal, number[]> = {
  "no such device": End.count,
  "not allowed": End.remote,
  "no answer": [0x60],
};
const HIGHEST_NUMBER = 0xffff;

/** It is answered with its end code. What follows one that is `fatal` cannot be told from a frame. */
class Failure extends Error {
  constructor(
    readonly end: number[],
    readonly fatal = false,
  ) {
    super();
  }
}

/** The two spellings of a frame. */
export class McCoding {
  constructor(
    private readonly wire: Wire,
    readonly ascii: boolean,
  ) {}

  async number(bytes: number): Promise<number> {
    if (!this.ascii) return (await this.wire.take(bytes)).readUIntLE(0, bytes);
    const value = fromHex(await this.wire.text(2 * bytes));
    if (Number.isNaN(value)) throw new Failure(End.text, true);
    return value;
  }

  async numbers(count: number, bytes: number): Promise<number[]> {
    const all: number[] = [];
    while (all.length < count) all.push(await this.number(bytes));
    return all;
  }

  /** One in each half of a byte, the high half first. */
  async bits(count: number): Promise<number[]> {
    return (await this.numbers(Math.ceil(count / 2), 1)).flatMap((byte) => [byte >> 4, byte & 0xf]).slice(0, count);
  }

  async device(): Promise<{ area: Area | undefined; first: number }> {
    const [code, first] = this.ascii
      ? [await this.number(2), await this.number(4)]
      : [await this.number(4), await this.number(2)].reverse();
    return { area: (Object.keys(MC_CODES) as Area[]).find((area) => MC_CODES[area] === code), first };
  }

  spell(values: readonly number[], bytes: number): Buffer {
    if (this.ascii) return Buffer.from(values.map((value) => hex(value, 2 * bytes)).join(""));
    return Buffer.from(values.flatMap((value) => counting(bytes).map((at) => (value >>> (8 * at)) & 0xff)));
  }

  spellBits(bits: readonly number[]): Buffer {
    return this.spell(
      counting(Math.ceil(bits.length / 2)).map((at) => (bits[2 * at] << 4) | (bits[2 * at + 1] ?? 0)),
      1,
    );
  }
}

function valuesOf(reply: Reply): number[] {
  if (typeof reply === "string") throw new Failure(REFUSALS[reply]);
  return reply;
}

function blockOf(
  { area, first }: { area: Area | undefined; first: number },
  count: number,
  most: number,
  inWords: boolean,
): Block {
  if (!area || (!inWords && !holdsBits(area))) throw new Failure(End.device);
  if (first > HIGHEST_NUMBER || (inWords && holdsBits(area) && first % 16 !== 0)) throw new Failure(End.head);
  if (count > most || isWideAt(area, first) !== isWideAt(area, first + count - 1)) throw new Failure(End.count);
  return new Block(area, first, count, inWords);
}

function requireBits(bits: number[]): number[] {
  if (bits.some((bit) => bit > 1)) throw new Failure(End.count);
  return bits;
}

/** Reads the whole of a request, and returns what carries it out. So a refusal leaves the next frame in its place. */
async function readBody(coding: McCoding, command: number, ask: Ask): Promise<() => Promise<Buffer>> {
  const inWords = command % 2 === 1;
  const write = async (values: Record<string, number>): Promise<Buffer> =>
    coding.spell(valuesOf(await ask({ kind: "write", values })), 1);
  const countOf = async (): Promise<number> => (await coding.numbers(2, 1))[0] || 256;
  if (command <= McCommand.writeWords) {
    const [device, count] = [await coding.device(), await countOf()];
    const { area = "D", first } = device;
    const wide = isWideAt(area, first);
    // A 32-bit counter counts as two words.
    const wordBlock = (mostOfBits: number): Block => {
      if (wide && count % 2 === 1) throw new Failure(End.count);
      return wide
        ? blockOf(device, count / 2, 32, true)
        : blockOf(device, count, holdsBits(area) ? mostOfBits : 64, true);
    };
    if (command === McCommand.readBits)
      return async () => coding.spellBits(valuesOf(await blockOf(device, count, 256, false).read(ask)));
    if (command === McCommand.readWords) {
      return async () => {
        const values = valuesOf(await wordBlock(32).read(ask));
        return coding.spell(wide ? values.flatMap((value) => [value & 0xffff, value >>> 16]) : values, 2);
      };
    }
    const data = inWords ? await coding.numbers(count, 2) : await coding.bits(count);
    if (!inWords) return () => write(blockOf(device, count, 160, false).holding(requireBits(data)));
    const points = wide ? counting(count >> 1).map((at) => data[2 * at] + 0x1_0000 * data[2 * at + 1]) : data;
    return () => write(wordBlock(10).holding(points));
  }
  if (command <= McCommand.scatterWords) {
    const entries: { area: Area | undefined; first: number; value: number }[] = [];
    for (const _ of counting(await countOf()))
      entries.push({ ...(await coding.device()), value: await coding.number(inWords ? 2 : 1) });
    return () => {
      if (entries.length > (inWords ? 10 : 80)) throw new Failure(End.count);
      if (entries.some(({ area, first }) => area && isWideAt(area, first))) throw new Failure(End.head);
      return write(
        Object.assign(
          {},
          ...entries.map((each) =>
            blockOf(each, 1, 1, inWords).holding(inWords ? [each.value] : requireBits([each.value])),
          ),
        ),
      );
    };
  }
  if (command === McCommand.run || command === McCommand.stop)
    return () => write(command === McCommand.run ? REMOTE.run : REMOTE.stop);
  if (command === McCommand.model) return async () => coding.spell([...valuesOf(await modelCode(ask)), 0], 1);
  if (command !== McCommand.loopback) throw new Failure(End.command, true);
  const count = await coding.number(1);
  const data = await coding.numbers(count, 1);
  return async () => coding.spell([count, ...data], 1);
}

/** Answers one 1E frame. No binary command is a digit, so the first byte tells an ASCII one. */
export async function serveMc(wire: Wire, ask: Ask): Promise<void> {
  const coding = new McCoding(wire, /\d/.test(String.fromCharCode(await wire.peek())));
  let command = 0;
  try {
    command = await coding.number(1);
    const [pc] = [await coding.number(1), await coding.number(2)];
    const carryOut = await readBody(coding, command, ask);
    if (pc !== 0xff) throw new Failure(End.pcNumber);
    await wire.send(Buffer.concat([coding.spell([command | 0x80, 0], 1), await carryOut()]));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    await wire.send(coding.spell([command | 0x80, ...error.end], 1));
    if (error.fatal) throw new Closed();
  }
}
