import type { Duplex } from "node:stream";
import { InputError, refuse } from "../../engine/simulation/diagnostic.ts";
import { quote } from "../../engine/simulation/wording.ts";
import { serveComputerLink } from "../protocols/computer-link.ts";
import type { Ask } from "../protocols/devices.ts";
import { serveMc } from "../protocols/mc.ts";
import { serveProgrammingPort } from "../protocols/programming-port.ts";
import { Closed, PATIENCE_MILLISECONDS, Silence, Wire } from "../protocols/wire.ts";
import { isSerialName, listen, openSerial } from "./endpoints.ts";

const LOOPBACK = "127.0.0.1";
const RS_CHUNK = 64;
/** What RS sends to a peer that does not take it is dropped beyond this, as on a real line. */
const MOST_UNTAKEN = 65_536;

/** Each is a TCP port, or where the protocol allows it a serial port. */
export interface ListenerOptions {
  programmingPort?: string;
  computerLink?: string;
  mc?: string;
  modbus?: string;
  rs?: string;
  host?: string;
  readOnly?: boolean;
}

/** The twin's first PLC, in this process or in the workbench. */
export interface Target {
  ask: Ask;
  /** Tells of the bytes that RS sends. */
  onSerial(listener: (bytes: number[]) => void): void;
}

/** Answers one request. */
type Protocol = (wire: Wire, ask: Ask) => Promise<void>;

async function passToRs(wire: Wire, ask: Ask): Promise<void> {
  await wire.peek();
  await ask({ kind: "serial", bytes: [...wire.drop(RS_CHUNK)] });
  await new Promise(setImmediate);
}

const LISTENERS = [
  { key: "programmingPort", name: "programming-port", serial: true, load: async () => serveProgrammingPort },
  { key: "computerLink", name: "computer-link", serial: true, load: async () => serveComputerLink },
  { key: "mc", name: "mc", serial: false, load: async () => serveMc },
  {
    key: "modbus",
    name: "modbus",
    serial: false,
    load: async () => (await import("../protocols/modbus.ts")).serveModbus,
  },
  { key: "rs", name: "rs", serial: true, load: async () => passToRs },
] as const;

export const hasListeners = (options: ListenerOptions): boolean =>
  LISTENERS.some(({ key }) => options[key] !== undefined);

export function exposureOf({ host = LOOPBACK, readOnly }: ListenerOptions): string | undefined {
  if (/^(127\.\d+\.\d+\.\d+|localhost|::1)$/.test(host)) return undefined;
  return `These protocols have no authentication. Anyone who can reach ${host} can read this PLC${readOnly ? "" : ", write it and stop it. Consider --read-only"}.`;
}

/** Serves a peer until it goes. One that falls silent in mid-frame is dropped, unless it is a serial line. */
async function attend(stream: Duplex, isSerial: boolean, protocol: Protocol, ask: Ask): Promise<void> {
  const wire = new Wire(stream, isSerial);
  for (;;) {
    try {
      await protocol(wire, ask);
    } catch (error) {
      if (isSerial && error instanceof Silence) continue;
      if (!(error instanceof Closed || error instanceof Silence)) throw error;
      stream.end();
      setTimeout(() => stream.destroy(), PATIENCE_MILLISECONDS / 10);
      return;
    }
  }
}

/** Opens the ports, and returns a line for each that says where it is. */
export async function openListeners(
  options: ListenerOptions,
  target: Target,
  warn: (message: string) => void,
): Promise<string[]> {
  const { host = LOOPBACK, readOnly } = options;
  const ask: Ask = async (request) => (readOnly && request.kind !== "read" ? "not allowed" : target.ask(request));
  const rsPeers = new Set<Duplex>();
  if (options.rs !== undefined) {
    target.onSerial((bytes) => {
      for (const peer of rsPeers)
        if (peer.writable && peer.writableLength < MOST_UNTAKEN) peer.write(Buffer.from(bytes));
    });
  }
  const lines: string[] = [];
  for (const { key, name, serial, load } of LISTENERS) {
    const where = options[key];
    if (where === undefined) continue;
    const protocol = await load();
    const take = async (stream: Duplex, isSerial = false): Promise<void> => {
      if (key === "rs") rsPeers.add(stream);
      await attend(stream, isSerial, protocol, ask);
      rsPeers.delete(stream);
      if (isSerial) warn(`--${name}: ${where} has disconnected, and is no longer served.`);
    };
    try {
      if (serial && isSerialName(where)) void take(await openSerial(where), true);
      else if (!/^\d{1,5}$/.test(where) || Number(where) > 65_535)
        refuse(
          `${quote(where)} is not a port. Use a number up to 65535, or 0 for any free one${serial ? ", or a serial port such as COM3" : ""}.`,
        );
      lines.push(`${name} ${isSerialName(where) ? where : await listen(host, Number(where), take)}`);
    } catch (error) {
      if (error instanceof InputError) refuse(`--${name}: ${error.message}`);
      throw error;
    }
  }
  const exposure = exposureOf(options);
  if (exposure && lines.length > 0) warn(exposure);
  return lines;
}
