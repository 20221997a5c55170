import { Signal } from "../../../engine/signals/signal.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { quantity } from "../definition/parameters.ts";

/** When a bouncing contact changes again after its first change, as shares of the time. The bounces get shorter. */
const REBOUNDS = [0.2, 0.6, 0.8, 1];

export const bounce = quantity("After each change, the contact bounces twice within this time", "ms", [0, 1000], 0);

/** Returns a signal that switches `contact` through its bounces. */
export function bouncing(simulation: Simulation, contact: Signal, milliseconds: () => number): Signal {
  const { clock } = simulation;
  const clean = new Signal(simulation);
  const state = simulation.keep({ since: 0, done: 0, milliseconds: 0 });
  const show = (): void => {
    const share = REBOUNDS[state.done];
    alarm.at(share === undefined ? Infinity : state.since + fromMilliseconds(share * state.milliseconds));
    contact.set(clean.on === (state.done % 2 === 0));
  };
  const alarm = clock.alarm(() => {
    state.done++;
    show();
  });
  clean.onChange(() => {
    const lasts = clock.started ? milliseconds() : 0;
    Object.assign(state, { since: clock.now, milliseconds: lasts, done: lasts > 0 ? 0 : REBOUNDS.length });
    show();
  });
  return clean;
}
