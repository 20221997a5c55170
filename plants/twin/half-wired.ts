import { type Diagnostic, warningAt } from "../../engine/simulation/diagnostic.ts";
import { PULSE_TERMINALS } from "../components/drives/pulse-receiver.ts";
import type { Axis } from "../components/moves/axis.ts";
import type { Twin } from "./twin.ts";

/** The way that is left to a drive with only this terminal. With any other one alone, it cannot move at all. */
const ONE_WAY: Record<string, string> = { pulse: "in reverse", cw: "forward", ccw: "in reverse" };

function flawOf(
  { name, mechanism, meter }: Axis,
  terminals: readonly string[],
  sources: (string | undefined)[],
): string | undefined {
  const [wired, unwired] = sources[0] === undefined ? terminals.toReversed() : terminals;
  // A drive without any wire is worked by hand or by a test.
  if (sources.every((source) => source === undefined)) return undefined;
  if (sources[0] === sources[1])
    return `${terminals.join(" and ")} are wired to the same signal, so the drive cannot follow the pulses. Give each its own signal.`;
  if (!sources.includes(undefined)) return undefined;
  const cause = `${wired} is wired, but ${unwired} is not`;
  if (!ONE_WAY[wired]) return `${cause}, so the motor can never move. Wire ${name}.${unwired} too.`;
  // One way is enough for what has no end, such as a feeder or an index table.
  if (meter.drive.train.travel.max === Infinity) return undefined;
  return `${cause}, so ${mechanism} can only move ${ONE_WAY[wired]}. Wire ${name}.${unwired} too.`;
}

/** The drives whose pulse inputs are wired so that they cannot do their work. */
export function halfWiredDrives({ spec: { physics, wires }, plant, axes }: Twin): Diagnostic[] {
  if (!physics.contacts) return [];
  return axes.flatMap((axis) => {
    const { name, parameters, source } = plant.component(axis.name).spec;
    const terminals = PULSE_TERMINALS[parameters.pulseInput as keyof typeof PULSE_TERMINALS] ?? [];
    const sources = terminals.map((terminal) =>
      wires.find(({ input }) => input === `${name}.${terminal}`)?.expression.trim(),
    );
    const flaw = flawOf(axis, terminals, sources);
    return flaw ? warningAt(source(), `${name}: ${flaw}`) : [];
  });
}
