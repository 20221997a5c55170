import type { Alarm, Clock } from "../../../engine/simulation/clock.ts";
import { MILLISECOND, type Nanoseconds, toSeconds } from "../../../engine/simulation/time.ts";

export const USUAL_PHYSICS_STEP: Nanoseconds = 5 * MILLISECOND;

/** The fixed step of the mechanisms. At each step, each mechanism sets its speed for the next step. */
export class Steps {
  readonly length: Nanoseconds;
  readonly seconds: number;
  private readonly listeners: (() => void)[] = [];
  private readonly alarm: Alarm;

  /** `physicsStep` is the step of the loose parts. The mechanisms' step is a fifth of it, and at most 1 ms. */
  constructor(clock: Clock, physicsStep: Nanoseconds) {
    this.length = Math.min(MILLISECOND, Math.round(physicsStep / 5));
    this.seconds = toSeconds(this.length);
    this.alarm = clock.alarm(() => {
      this.alarm.after(this.length);
      for (const listener of this.listeners) listener();
    });
  }

  each(listener: () => void): void {
    this.listeners.push(listener);
    this.alarm.at(0);
  }

  /** @internal Ahead of every mechanism, so that a load is that of the present pose. The latest to be added runs first. */
  first(listener: () => void): void {
    this.listeners.unshift(listener);
    this.alarm.at(0);
  }

  /** The share of its way that a first-order lag of so many seconds covers in one step. */
  lag(seconds: number): number {
    // 1 - exp(-x) by the series of exp(x), which is the same in every JavaScript engine and never passes 1.
    const x = this.seconds / seconds;
    return 1 - 1 / (1 + x * (1 + (x / 2) * (1 + (x / 3) * (1 + x / 4))));
  }
}

/** `from`, moved towards `to` by at most `most`. */
export function approach(from: number, to: number, most: number): number {
  return Math.abs(to - from) <= most ? to : from + Math.sign(to - from) * most;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

/** The remainder that has the sign of `period`. */
export function wrap(value: number, period: number): number {
  return value - period * Math.floor(value / period);
}
