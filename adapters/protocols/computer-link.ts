import { setTimeout as sleep } from "node:timers/promises";
import { isOctal } from "../../engine/devices/device.ts";
import { SpecialRegister } from "../../engine/devices/special.ts";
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
import { Closed, Control, character, fromHex, hex, PATIENCE_MILLISECONDS, Silence, sumOf, type Wire } from "./wire.ts";

const Nak = { sum: "02", protocol: "03", area: "06", character: "07", pcNumber: "10", remote: "18" } as const;
/** The bits of D8120. */
const Setting = { sum: 1 << 13, computerLink: 1 << 14, format4: 1 << 15 } as const;
const REFUSALS: Record<Refusal, string> = {
  "no such device": Nak.area,
  "not allowed": Nak.area,
  "no answer": Nak.pcNumber,
};
const MOST_POINTS: Record<string, number> = { BR: 256, WR: 64, BW: 160, WW: 64, BT: 20, WT: 10 };
const GLOBAL_RELAY = "M8126";
const EVERY_STATION = "FF";
const WAIT_UNIT_MILLISECONDS = 10;
const [STX, ETX, ACK, NAK] = [Control.STX, Control.ETX, Control.ACK, Control.NAK].map(character);

/** Data to send, nothing but an ACK, or a NAK's code. */
type Outcome = { data: string } | "done" | { nak: string };

/** A request broken off by EOT, CL or another ENQ. */
class Abandoned extends Error {}

/** The characters of one request, as far as they have been read. */
class Message {
  seen = "";
  /** The lowest code of what is wrong with it. */
  nak: string | undefined;

  constructor(private readonly wire: Wire) {}

  async text(count: number): Promise<string> {
    const start = this.seen.length;
    while (this.seen.length < start + count) {
      const next = await this.wire.peek(PATIENCE_MILLISECONDS);
      if (next === Control.EOT || next === Control.CL || next === Control.ENQ) throw new Abandoned();
      this.seen += this.wire.drop(1).toString("latin1");
    }
    return this.seen.slice(start);
  }

  async number(digits: number): Promise<number> {
    const value = fromHex(await this.text(digits));
    if (Number.isNaN(value)) this.fail(Nak.character);
    return value || 0;
  }

  /** Such as X0010 or TN005. Leading zeros can be spaces. */
  async device(inWords: boolean): Promise<{ area: Area; first: number; digits: number }> {
    const [, area = "M", number = ""] = /^(TS|TN|CS|CN|[XYMSDR]) *(\d+)$/.exec(await this.text(5)) ?? [];
    const first = isOctal(area) ? Number(`0o${number}`) : Number(number || Number.NaN);
    const fits = holdsBits(area as Area) ? !inWords || first % 8 === 0 : inWords;
    if (Number.isNaN(first) || !fits) this.fail(Nak.area);
    return { area: area as Area, first: first || 0, digits: !inWords ? 1 : isWideAt(area as Area, first) ? 8 : 4 };
  }

  async points(count: number, digits: number): Promise<number[]> {
    const points: number[] = [];
    while (points.length < count) points.push(await this.number(digits));
    if (digits === 1 && points.some((bit) => bit > 1)) this.fail(Nak.area);
    return points;
  }

  fail(code: string): void {
    if (this.nak === undefined || code < this.nak) this.nak = code;
  }
}

const outcomeOf = (reply: Reply, digits?: number): Outcome =>
  typeof reply === "string"
    ? { nak: REFUSALS[reply] }
    : digits
      ? { data: reply.map((value) => hex(value, digits)).join("") }
      : "done";

/** Reads what follows a command, and returns what carries it out. An unknown command has no known end. */
async function readBody(message: Message, command: string, ask: Ask): Promise<(() => Promise<Outcome>) | undefined> {
  const inWords = command.startsWith("W");
  const write = (values: Record<string, number>) => async (): Promise<Outcome> =>
    outcomeOf(await ask({ kind: "write", values }));
  const countOf = async (): Promise<number> => {
    const count = (await message.number(2)) || (command === "BR" ? 256 : 0);
    if (count === 0 || count > MOST_POINTS[command]) message.fail(Nak.area);
    return count;
  };
  switch (command) {
    case "BR":
    case "WR":
    case "BW":
    case "WW": {
      const [{ area, first, digits }, count] = [await message.device(inWords), await countOf()];
      if (isWideAt(area, first) !== isWideAt(area, first + count - 1)) message.fail(Nak.area);
      const block = new Block(area, first, count, inWords);
      return command.endsWith("W")
        ? write(block.holding(await message.points(count, digits)))
        : async () => outcomeOf(await block.read(ask), digits);
    }
    case "BT":
    case "WT": {
      const values = {};
      for (const _ of counting(await countOf())) {
        const { area, first, digits } = await message.device(inWords);
        Object.assign(values, new Block(area, first, 1, inWords).holding(await message.points(1, digits)));
      }
      return write(values);
    }
    case "RR":
    case "RS":
      return async () =>
        (await write(command === "RR" ? REMOTE.run : REMOTE.stop)()) === "done" ? "done" : { nak: Nak.remote };
    case "PC":
      return async () => outcomeOf(await modelCode(ask), 2);
    case "GW":
      return write({ [GLOBAL_RELAY]: (await message.points(1, 1))[0] });
    case "TT": {
      const count = await message.number(2);
      const data = hex(count, 2) + (await message.text(count));
      return async () => ({ data });
    }
    default:
      return undefined;
  }
}

/** As D8120 and D8121 say. If they do not select the computer link, there is a sum, and every station is this one. */
async function settingsOf(ask: Ask): Promise<{ sum: boolean; format4?: boolean; station?: string }> {
  const reply = await ask({
    kind: "read",
    names: [SpecialRegister.serialFormat, SpecialRegister.stationNumber].map((number) => `D${number}:u16`),
  });
  if (typeof reply === "string" || !(reply[0] & Setting.computerLink)) return { sum: true };
  return {
    sum: (reply[0] & Setting.sum) !== 0,
    format4: (reply[0] & Setting.format4) !== 0,
    station: hex(reply[1] & 0xff, 2),
  };
}

async function exchange(wire: Wire, ask: Ask): Promise<void> {
  const settings = await settingsOf(ask);
  const message = new Message(wire);
  const station = (await message.text(2)).toUpperCase();
  if (Number.isNaN(fromHex(station)) && !wire.isSerial) throw new Closed();
  let [command, wait, format4] = ["", 0, settings.format4];
  let carryOut: Awaited<ReturnType<typeof readBody>>;
  try {
    if ((await message.text(2)).toUpperCase() !== "FF") message.fail(Nak.pcNumber);
    [command, wait] = [await message.text(2), await message.number(1)];
    carryOut = await readBody(message, command, ask);
    const sum = sumOf(message.seen);
    if (carryOut && settings.sum && (await message.text(2)).toUpperCase() !== sum) message.fail(Nak.sum);
    if (carryOut && format4 && (await message.text(2)) !== "\r\n") message.fail(Nak.protocol);
  } catch (error) {
    if (!(error instanceof Silence)) throw error;
    message.fail(Nak.protocol);
  }
  if (!carryOut) message.fail(Nak.area);
  const rest = wire.skipTo(Control.ENQ);
  format4 ??= rest.includes(Control.CR);
  const isOurs = station === (settings.station ?? station) && !Number.isNaN(fromHex(station));
  if (!isOurs && !(command === "GW" && station === EVERY_STATION)) return;
  const outcome = message.nak === undefined && carryOut ? await carryOut() : { nak: message.nak };
  if (command === "GW") return;
  if (wait > 0) await sleep(wait * WAIT_UNIT_MILLISECONDS);
  const head = `${station}FF`;
  const withData = (data: string): string => STX + head + data + ETX + (settings.sum ? sumOf(head + data + ETX) : "");
  const reply = outcome === "done" ? ACK + head : "data" in outcome ? withData(outcome.data) : NAK + head + outcome.nak;
  await wire.send(format4 ? `${reply}\r\n` : reply);
}

/** What a host sends between two requests: its ACK or NAK of a reply, EOT and CL, and their line ends. */
const isCourtesy = (bytes: Buffer): boolean =>
  bytes.length <= 16 &&
  bytes.every((byte) => Object.values<number>(Control).includes(byte) || !Number.isNaN(fromHex(character(byte))));

/** Answers one request of the computer link, in format 1 or 4. */
export async function serveComputerLink(wire: Wire, ask: Ask): Promise<void> {
  await wire.peek();
  // Noise has no station to answer as. A socket that sends nothing else is closed.
  let noisy = false;
  const deadline = performance.now() + PATIENCE_MILLISECONDS;
  while (wire.waiting[0] !== Control.ENQ) {
    noisy = !isCourtesy(wire.skipTo(Control.ENQ)) || noisy;
    if (wire.waiting.length > 0) break;
    if (!noisy || wire.isSerial) return;
    await wire.peek(deadline - performance.now());
  }
  wire.drop(1);
  await exchange(wire, ask).catch((error: unknown) => (error instanceof Abandoned ? undefined : Promise.reject(error)));
}
