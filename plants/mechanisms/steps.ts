import type { Alarm, Clock } from "../../engine/simulation/clock.ts";
import { MILLISECOND, type Nanoseconds, toSeconds } from "../../engine/simulation/time.ts";

export const STEP: Nanoseconds = MILLISECOND;
export const STEP_SECONDS = toSeconds(STEP);

/** The fixed step of the mechanisms. At each one, a mechanism chooses its speed for the step ahead. */
export class Steps {
  private readonly listeners: (() => void)[] = [];
  private readonly alarm: Alarm;

  constructor(clock: Clock) {
    this.alarm = clock.alarm(() => {
      this.alarm.after(STEP);
      for (const listener of this.listeners) listener();
    });
  }

  each(listener: () => void): void {
    this.listeners.push(listener);
    this.alarm.at(0);
  }
}

/** `from`, moved towards `to` by at most `most`. */
export function approach(from: number, to: number, most: number): number {
  return Math.abs(to - from) <= most ? to : from + Math.sign(to - from) * most;
}
