import { Delay } from "../../../engine/signals/delay.ts";
import type { Line, Signal } from "../../../engine/signals/signal.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { fromMilliseconds, MILLISECOND } from "../../../engine/simulation/time.ts";
import { choice, quantity } from "../definition/parameters.ts";
import { bounce, bouncing } from "./bounce.ts";

const LATE = 200 * MILLISECOND;
const CHATTER_MILLISECONDS = 100;

export function sensorParameters(normally: "open" | "closed", responseMilliseconds: number) {
  return {
    normally: choice("The output with nothing detected: open is off, closed is on", ["open", "closed"], normally),
    response: quantity("The response time. A shorter signal is missed", "ms", [0, 10_000], responseMilliseconds),
    bounce,
  };
}

export const SENSOR_TERMINALS = {
  outputs: { output: "The switching output" },
  faults: {
    stuckOn: "The output stays on",
    stuckOff: "The output stays off, as with a broken wire",
    late: `The sensor takes ${LATE / MILLISECOND} ms longer to switch`,
    chattering: `After each change the output bounces twice within ${CHATTER_MILLISECONDS} ms, which no input filter hides`,
  },
};

export interface SensorContext {
  simulation: Simulation;
  parameters: { normally: "open" | "closed"; response: number; bounce: number };
  outputs: { output: Signal };
  switches: Record<keyof typeof SENSOR_TERMINALS.faults, Line>;
}

/** The output stage that every switching sensor shares. */
export function driveSensorOutput({ simulation, parameters, outputs, switches }: SensorContext, detects: Line): void {
  const { stuckOn, stuckOff, late, chattering } = switches;
  const unrest = (): number => Math.max(parameters.bounce, chattering.on ? CHATTER_MILLISECONDS : 0);
  const stage = new Delay(simulation.clock, bouncing(simulation, outputs.output, unrest));
  const update = (): void => {
    const healthy = detects.on === (parameters.normally === "open");
    stage.request(
      !stuckOff.on && (stuckOn.on || healthy),
      fromMilliseconds(parameters.response) + (late.on ? LATE : 0),
    );
  };
  for (const line of [detects, stuckOn, stuckOff]) line.onChange(update);
  update();
}
