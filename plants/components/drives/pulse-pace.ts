import { PulseLine } from "../../../engine/signals/pulse-line.ts";
import type { Line } from "../../../engine/signals/signal.ts";
import type { Clock } from "../../../engine/simulation/clock.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { MILLISECOND, SECOND } from "../../../engine/simulation/time.ts";

/** Pulses that are further apart than this are single ones, and no train. */
const LONGEST_PERIOD = 20 * MILLISECOND;

/** Pulses as a smooth motion: their frequency, and how much of the latest one is still to be made. */
export type Pace = () => { hertz: number; rest: number };

const STANDING = { hertz: 0, rest: 0 };

export function paceOf(simulation: Simulation, line: Line): Pace {
  if (line instanceof PulseLine) return paceOfTrain(simulation.clock, line);
  return paceOfPulses(simulation, (note) => line.onChange((on) => on && note(1)));
}

function paceOfTrain(clock: Clock, { train }: PulseLine): Pace {
  return () => {
    const { now } = clock;
    if (now < train.runStart || now >= train.runEnd) return STANDING;
    return { hertz: train.hertzAt(now), rest: train.pulsesAt(now) - train.pulsesBeforeRun - train.phaseAt(now) };
  };
}

/** For pulses that are told one by one, each with its way. The first after a reversal has no pace yet. */
export function paceOfPulses(simulation: Simulation, onPulse: (note: (way: number) => void) => void): Pace {
  const { clock } = simulation;
  const state = simulation.keep({ last: -Infinity, period: Infinity, way: 1 });
  onPulse((way) =>
    Object.assign(state, { period: way === state.way ? clock.now - state.last : Infinity, last: clock.now, way }),
  );
  return () => {
    const done = (clock.now - state.last) / state.period;
    // A train that slows down is a little late with each pulse. One that is a whole period late has ended.
    if (!(state.period <= LONGEST_PERIOD && done < 2)) return STANDING;
    return { hertz: SECOND / state.period / Math.max(1, done), rest: Math.max(0, 1 - done) };
  };
}
