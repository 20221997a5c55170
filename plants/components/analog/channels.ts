import type { Plc } from "../../../engine/plc.ts";
import type { Line } from "../../../engine/signals/signal.ts";
import { SECOND } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, drawnOnly, type Solid } from "../../physics/geometry/solid.ts";
import type { Level } from "../../physics/mechanisms/level.ts";
import { terminalScrews } from "../common/fittings.ts";
import type { AnalogInput, Probe, Surroundings } from "../definition/component.ts";

// What the analog boards and blocks have in common.

/** A current input is a voltage input with this many kilohms across it. */
const SHUNT = 0.25;

export type SignalUnit = "V" | "mA";

const numbered = <T>(count: number, entry: (number: number) => [string, T][]): Record<string, T> =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => entry(at + 1)).flat());

export function inputChannels(count: number, units: readonly string[] = ["V", "mA"]) {
  return {
    analogInputs: numbered<AnalogInput>(count, (number) => [[`ch${number}`, { summary: `Channel ${number}`, units }]]),
    faults: numbered(count, (number) => [[`open${number}`, `The wire of channel ${number} is broken`]]),
  };
}

export interface ChannelContext extends Surroundings {
  levels: Readonly<Record<string, Level>>;
  switches: Readonly<Record<string, Line>>;
}

/** What is on a channel from 0, in the unit of its mode. A signal of the other kind is read through the shunt. */
export function sampleChannel(
  { levels, switches, simulation, warn }: ChannelContext,
  channel: number,
  mode: SignalUnit,
): number {
  const { value, unit } = levels[`ch${channel + 1}`];
  if (switches[`open${channel + 1}`].on || unit === undefined) return 0;
  if (unit === mode) return value;
  // A program has its first second to set the modes.
  if (simulation.clock.now > SECOND) {
    const [wired, set] = [unit, mode].map((each) => (each === "V" ? "voltage" : "current"));
    warn(
      `mode ${channel}`,
      `ch${channel + 1} is wired to a ${wired}, but is set to read a ${set}, so its value is wrong. Change the mode or the wire.`,
    );
  }
  return mode === "V" ? value * SHUNT : value / SHUNT;
}

/** A single channel's are called `voltage` and `current`. */
export function outputProbes(count: number): Record<string, Probe> {
  return numbered<Probe>(count, (number) => {
    const [suffix, whose] = count > 1 ? [number, ` of channel ${number}`] : ["", ""];
    return [
      [`voltage${suffix}`, { summary: `Analog output: the voltage${whose}`, unit: "V" }],
      [`current${suffix}`, { summary: `Analog output: the current${whose}`, unit: "mA" }],
    ];
  });
}

/** The readers of `outputProbes`. Without power, a PLC's modules give nothing. */
export function outputReaders(
  plc: Plc,
  count: number,
  output: (channel: number, unit: SignalUnit) => number,
): Record<string, () => number> {
  return numbered<() => number>(count, (number) =>
    Object.entries({ voltage: "V", current: "mA" } as const).map(([name, unit]) => [
      `${name}${count > 1 ? number : ""}`,
      () => (plc.supply.live.on ? output(number - 1, unit) : 0),
    ]),
  );
}

export function boardShape(legend: string): Solid[] {
  return [
    box([60, 14, 50], [0, -7, 0], Finishes.board),
    box([56, 2, 14], [0, -15, 14], Finishes.plate, { label: legend }),
    box([50, 16, 14], [0, -22, -12], { colour: COLOURS.green }),
  ];
}

export function blockShape(legend: string): Solid[] {
  return [
    box([62, 76, 90], [0, -38, 0], Finishes.enclosure),
    ...[-36, 36].map((z) => box([54, 14, 16], [0, -78, z], Finishes.black)),
    ...drawnOnly(bothSides((z) => terminalScrews(3, 16, [0, -85, z * 36]))),
    box([58, 2, 16], [0, -77, 6], Finishes.plate, { label: legend }),
  ];
}
