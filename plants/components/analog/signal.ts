import type { Line } from "../../../engine/signals/signal.ts";
import { MILLISECOND } from "../../../engine/simulation/time.ts";
import { bellCurve, seededChance } from "../../physics/mechanisms/seeded-random.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import type { Surroundings } from "../definition/component.ts";
import { quantity, seed } from "../definition/parameters.ts";

const NOISE_PERIOD = 10 * MILLISECOND;
/** A signal goes this share of its span beyond either end: 3.8 to 20.5 mA. */
const [UNDER, OVER] = [-0.0125, 1.03125];

export const SIGNAL_PROBES = {
  voltage: { summary: "Analog output: 0 to 10 V", unit: "V" },
  current: { summary: "Analog output: 4 to 20 mA", unit: "mA" },
};

/** The output stage of whatever measures. */
export const ANALOG_SIGNAL = {
  parameters: (milliseconds: number) => ({
    lag: quantity("The time constant of the analog signal", "ms", [0, 3_600_000], milliseconds),
    noise: quantity(
      "Noise on the analog signal: its standard deviation, in per cent of the span. The noise changes every 10 ms",
      "%",
      [0, 50],
      0,
    ),
    seed: seed("noise"),
  }),
  probes: SIGNAL_PROBES,
  faults: { openCircuit: "The output is 0 V and 0 mA", frozen: "The analog signal stays at its last value" },
};

interface SignalContext extends Surroundings {
  parameters: { lag: number; noise: number; seed: number };
  switches: Record<"openCircuit" | "frozen", Line>;
}

/** The probes of `ANALOG_SIGNAL`, for a measurement from 0 to 1. It starts settled. */
export function analogSignal(
  context: SignalContext,
  measured: () => number,
): Record<"voltage" | "current", () => number> {
  const { parameters, simulation, steps, switches } = context;
  const chance = seededChance(simulation, parameters.seed);
  const state = simulation.keep({ lagged: undefined as number | undefined, noise: 0, nextNoise: 0 });
  const lag = steps.lag(parameters.lag / 1000);
  steps.each(() => {
    const lagged = state.lagged ?? measured();
    state.lagged = switches.frozen.on ? lagged : lagged + lag * (measured() - lagged);
    if (parameters.noise === 0 || switches.frozen.on || simulation.clock.now < state.nextNoise) return;
    state.noise = (bellCurve(chance) * parameters.noise) / 100;
    state.nextNoise = simulation.clock.now + NOISE_PERIOD;
  });
  const share = (): number => clamp((state.lagged ?? measured()) + state.noise, UNDER, OVER);
  return {
    voltage: () => (switches.openCircuit.on ? 0 : Math.max(0, 10 * share())),
    current: () => (switches.openCircuit.on ? 0 : 4 + 16 * share()),
  };
}
