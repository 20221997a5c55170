import { Flow, RESULT_OPERATORS, type Tracer } from "../../../engine/cpu/tracer.ts";
import { readerOf } from "../../../engine/devices/address.ts";
import type { Network } from "../../../engine/ladder/networks.ts";
import type { Plc } from "../../../engine/plc.ts";
import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { MILLISECOND, type Nanoseconds } from "../../../engine/simulation/time.ts";
import { findDevice } from "../terminals.ts";
import type { Playhead } from "./history.ts";

const SLICE = 100 * MILLISECOND;
/** Each stretch is followed this far into the next, whose own first scans have nothing to be compared with. */
const OVERLAP = 500 * MILLISECOND;

export interface Cause {
  time: Nanoseconds;
  value: number;
  /** The position of the rung's first instruction. Left out where the device changed between scans. */
  rung?: number;
  /** The contacts of that rung that differ from the scan before, each with whether it closed. */
  contacts: { position: number; closed: boolean }[];
  /** Whether the rung had not run in the scan before, or its zone had changed. */
  newlyRun: boolean;
}

function changesIn(
  { program }: Plc,
  { flow, lastFlow }: Tracer,
  { first, last }: Network,
): Pick<Cause, "contacts" | "newlyRun"> {
  const newlyRun = ((flow[first] ^ lastFlow[first]) & (Flow.executed | Flow.powered)) !== 0;
  const contacts = program.instructions.slice(first, last + 1).flatMap(({ definition: { role, mnemonic } }, at) => {
    const position = first + at;
    const isContact = (role === "load" || role === "contact") && !RESULT_OPERATORS.includes(mnemonic);
    const changed = isContact && lastFlow[position] !== 0 && ((flow[position] ^ lastFlow[position]) & Flow.on) !== 0;
    return changed ? { position, closed: (flow[position] & Flow.on) !== 0 } : [];
  });
  return { contacts, newlyRun };
}

/**
 * The latest change of a device up to a time, found by running the history again stretch by stretch, the latest first.
 * Without one, it gives the time back to which it has looked.
 */
export function causeOf(
  playhead: Playhead,
  name: string,
  until: Nanoseconds,
  mayGoOn: () => boolean,
): Cause | { since: Nanoseconds } {
  const { twin, history } = playhead;
  const { plc, address } =
    findDevice(twin.plcs, name) ?? refuse(`${name} is not a PLC device. Pick a coil or a contact.`);
  const tracer = plc.tracer as Tracer;
  const read = readerOf(plc.hardware.memory, address);
  const rungs = new Map(tracer.networks.map((network) => [network.first, network]));
  let since = until;
  for (const checkpoint of history.checkpoints.filter(({ time }, at) => time < until || at === 0).reverse()) {
    playhead.goTo(checkpoint);
    const comparable = checkpoint === history.checkpoints[0] ? 0 : plc.scans + 2;
    let [value, scan] = [read(), plc.scans];
    let rung: Network | undefined;
    let cause: Cause | undefined;
    const look = (): false => {
      const inScan = rung && scan === plc.scans ? rung : undefined;
      if (read() !== value && (plc.scans >= comparable || !inScan))
        cause = {
          time: twin.time,
          value: read(),
          rung: inScan?.first,
          ...(inScan ? changesIn(plc, tracer, inScan) : { contacts: [], newlyRun: false }),
        };
      value = read();
      return false;
    };
    tracer.stopAt("every rung");
    tracer.onStop = (position) => {
      look();
      [rung, scan] = [rungs.get(position), plc.scans];
      return false;
    };
    const end = Math.min(until, since + OVERLAP);
    do playhead.runUntil(Math.min(end, twin.time + SLICE), look);
    while (twin.time < end && mayGoOn());
    tracer.stopAt([]);
    if (twin.time < end) break;
    if (cause) return cause;
    since = checkpoint.time;
  }
  return { since };
}
