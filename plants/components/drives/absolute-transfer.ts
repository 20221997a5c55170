import { Delay } from "../../../engine/signals/delay.ts";
import type { Line, Signal } from "../../../engine/signals/signal.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { MILLISECOND } from "../../../engine/simulation/time.ts";

const POSITION_PAIRS = 16;
/** The data bits are there before the ready line says so. */
const [DATA_DELAY, READY_DELAY] = [MILLISECOND, 2 * MILLISECOND];

export const ABSOLUTE_TERMINALS = {
  inputs: {
    absMode: { summary: "ABSM: DABS's second output. While this is on, the motor is not driven" },
    absRequest: { summary: "ABSR: DABS's third output" },
  },
  outputs: {
    absBit0: "DABS's first input: the low bit of a pair",
    absBit1: "DABS's second input: the high bit of a pair",
    absReady: "DABS's third input: ready to send",
  },
};

interface Terminals {
  simulation: Simulation;
  inputs: Record<"absMode" | "absRequest" | "power", Line>;
  outputs: Record<"absBit0" | "absBit1" | "absReady", Signal>;
}

/** The amplifier's side of DABS: a position two bits at a time, lowest first, and then the sum of those pairs. */
export function serveAbsolutePosition({ simulation, inputs, outputs }: Terminals, position: () => number): void {
  const { absMode, absRequest, power } = inputs;
  const state = simulation.keep({ position: 0, sent: 0, sum: 0 });
  const [bit0, bit1, ready] = [outputs.absBit0, outputs.absBit1, outputs.absReady].map(
    (output) => new Delay(simulation.clock, output),
  );
  const show = (pair: number, isReady: boolean): void => {
    bit0.request((pair & 1) !== 0, DATA_DELAY);
    bit1.request((pair & 2) !== 0, DATA_DELAY);
    ready.request(isReady, READY_DELAY);
  };
  for (const line of [absMode, power]) {
    line.onChange(() => {
      Object.assign(state, { position: Math.round(position()), sent: 0, sum: 0 });
      show(0, absMode.on && power.on);
    });
  }
  absRequest.onChange((on) => {
    if (!absMode.on || !power.on) return;
    if (!on) return ready.request(true, READY_DELAY);
    const beyond = state.sent++ - POSITION_PAIRS;
    const pair = (beyond < 0 ? state.position >> (2 * (beyond + POSITION_PAIRS)) : state.sum >> (2 * beyond)) & 3;
    if (beyond < 0) state.sum += pair;
    show(pair, false);
  });
}
