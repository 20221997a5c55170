import type { Change } from "../../yaml/changes.ts";
import { withUnit } from "../measures.ts";
import type { SketchWire } from "../sketch.ts";
import type { Kind } from "../types/kinds.ts";
import { handingOver, type Misfit, type Offer, type Seat } from "./seats.ts";

// Things of the cabinet that feed or measure what they are dropped on.

const MEASURED = ["level", "temperature", "position", "pressure"];
const USUAL_BAR_RANGE = 10;

/** The port that a type offers to what it is dropped on. */
const OFFERS: Record<string, string> = { "solenoid-valve": "valve", "air-supply": "supply", "dump-valve": "supply" };

/** For a valve or an air supply: the host gets the link. */
export function seatAsSupplier({ subject, host, sketch }: Offer, hostKind: Kind): Seat | Misfit | undefined {
  const [link] = Object.entries(hostKind.links).find(([, { port }]) => port === OFFERS[subject.kind.type]) ?? [];
  if (!link) return undefined;
  if (host.links[link]) return `${host.name} already has ${host.links[link]}.`;
  const builtIn = link === "valve" ? [`${host.name}.solenoid`] : [];
  const { changes = [], notice } = handingOver(sketch, builtIn, `${subject.name}.extend`);
  const linking = { path: ["components", host.name, link], value: subject.name };
  return { values: {}, changes: [linking, ...changes], notice, says: `Feeds ${host.name}` };
}

/** A contactor switches the motor that it is dropped on, or that of a mechanism: first forward, and then in reverse. */
export function seatAsContactor({ subject, host, sketch }: Offer): Seat | Misfit | undefined {
  const motor = [host, ...sketch.components.filter(({ links }) => links.drives === host.name)].find(
    ({ type }) => type === "induction-motor",
  );
  if (subject.kind.type !== "contactor" || !motor) return undefined;
  const inverter = sketch.components.find(({ links }) => links.motor === motor.name);
  if (inverter) return `${inverter.name} feeds ${motor.name}.`;
  const wireOf = (way: string): SketchWire | undefined =>
    sketch.wires.find(({ input }) => input === `${motor.name}.${way}`);
  const contactors = sketch.components.filter(({ type }) => type === "contactor").map(({ name }) => `${name}.contact`);
  const hasOne = (way: string): boolean =>
    wireOf(way)
      ?.expression.split(/[^\p{L}\p{N}_.]+/u)
      .some((name) => contactors.includes(name)) ?? false;
  const way = ["forward", "reverse"].find((each) => !hasOne(each));
  if (!way) return `${motor.name} has both its contactors.`;
  const { input = `${motor.name}.${way}`, expression } = wireOf(way) ?? {};
  const coil = `${subject.name}.coil`;
  if (expression && sketch.wires.some((wire) => wire.input === coil))
    return `${coil} and ${input} both have a wire already.`;
  const changes: Change[] = [{ path: ["wiring", input], value: `${subject.name}.contact` }];
  if (expression) changes.push({ path: ["wiring", coil], value: expression, after: input });
  return { values: {}, changes, says: `Switches ${motor.name} ${way === "forward" ? way : "in reverse"}` };
}

/** A transmitter measures the main value of what it is dropped on, over the range of that. */
export function seatAsMeter({ subject, host }: Offer): Seat | undefined {
  const probe = host.terminals.find(({ kind, name }) => kind === "probes" && MEASURED.includes(name));
  if (subject.kind.type !== "transmitter" || !probe?.unit) return undefined;
  const [from, to] = [
    host.track?.from ?? 0,
    host.track?.to ?? host.jog?.max ?? Number(host.numbers.rise ?? USUAL_BAR_RANGE),
  ];
  const source = `${host.name}.${probe.name}`;
  return {
    values: { from: withUnit(from, probe.unit), to: withUnit(to, probe.unit) },
    changes: [{ path: ["wiring", `${subject.name}.input`], value: source }],
    says: `Measures ${source}`,
  };
}
