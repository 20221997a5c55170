import { type Ask, counting, packed, unpacked } from "./devices.ts";
import { deviceAt, type Space } from "./programming-port-map.ts";
import { Control, character, fromHex, PATIENCE_MILLISECONDS, Silence, sumOf, type Wire } from "./wire.ts";

const MOST_BYTES = 64;
/** That of an extended write of the most bytes. */
const LONGEST_FRAME = 9 + 2 * MOST_BYTES;
const [STX, ETX, ACK, NAK] = [Control.STX, Control.ETX, Control.ACK, Control.NAK].map(character);

export const framed = (content: string): string => STX + content + ETX + sumOf(content + ETX);

/** Takes a frame whose STX is next. One that is too long, broken off by another or has a wrong sum gives undefined. */
export async function takeFrame(wire: Wire): Promise<string | undefined> {
  wire.drop(1);
  let content = "";
  while (content.length <= LONGEST_FRAME) {
    await wire.peek(PATIENCE_MILLISECONDS);
    content += wire.skipTo(Control.ETX, Control.STX, Control.ENQ).toString("latin1");
    if (wire.waiting.length === 0) continue;
    if (wire.waiting[0] !== Control.ETX) return undefined;
    const sum = (await wire.text(3)).slice(1).toUpperCase();
    return sum === sumOf(content + ETX) ? content : undefined;
  }
  return undefined;
}

type Place = NonNullable<ReturnType<typeof deviceAt>>;

async function read(ask: Ask, places: Place[]): Promise<string> {
  const names = [...new Set(places.map(({ name }) => name))];
  const reply = await ask({ kind: "read", names, lenient: true });
  if (typeof reply === "string") return NAK;
  const values = new Map(names.map((name, at) => [name, reply[at]]));
  const bits = places.map(({ name, place }) => ((values.get(name) ?? 0) >>> place) & 1);
  return framed(Buffer.from(packed(bits, 8)).toString("hex").toUpperCase());
}

/** Half of a data register is written bit by bit. Half of a timer or a counter cannot be named, and so is refused. */
async function write(ask: Ask, places: Place[], bits: number[]): Promise<string> {
  const values: Record<string, number> = {};
  for (const [at, { name, place, size }] of places.entries()) {
    const isWhole = at - place >= 0 && at - place + size <= places.length;
    if (isWhole) values[name] = (values[name] ?? 0) + bits[at] * 2 ** place;
    else values[`${name.split(":")[0]}.${place.toString(16)}`] = bits[at];
  }
  return typeof (await ask({ kind: "write", values })) === "string" ? NAK : ACK;
}

async function answer(ask: Ask, content: string): Promise<string> {
  const space: Space = content.startsWith("E") ? "extended" : "basic";
  const [, force, low, high] = /^E?([78])([\dA-F]{2})([\dA-F]{2})$/i.exec(content) ?? [];
  if (force) {
    const place = deviceAt(space, fromHex(high + low));
    return place?.size === 1 ? write(ask, [place], [force === "7" ? 1 : 0]) : NAK;
  }
  const [, command, address, length, data] = /^([01]|E[01]0)([\dA-F]{4})([\dA-F]{2})([\dA-F]*)$/i.exec(content) ?? [];
  const [count, writes] = [fromHex(length ?? ""), command?.includes("1")];
  if (!(count >= 1 && count <= MOST_BYTES) || data.length !== (writes ? 2 * count : 0)) return NAK;
  const places = counting(8 * count).flatMap((bit) => deviceAt(space, 8 * fromHex(address) + bit) ?? []);
  if (places.length < 8 * count) return NAK;
  return writes ? write(ask, places, unpacked(Buffer.from(data, "hex"), 8)) : read(ask, places);
}

/** Answers one request of the programming-port protocol. */
export async function serveProgrammingPort(wire: Wire, ask: Ask): Promise<void> {
  await wire.peek();
  wire.skipTo(Control.STX, Control.ENQ);
  if (wire.waiting.length === 0) return wire.send(NAK);
  if (wire.waiting[0] === Control.ENQ) {
    wire.drop(1);
    return wire.send(ACK);
  }
  const content = await takeFrame(wire).catch((error: unknown) =>
    error instanceof Silence ? undefined : Promise.reject(error),
  );
  return wire.send(content === undefined ? NAK : await answer(ask, content));
}
