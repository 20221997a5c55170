/** Virtual time and durations are whole nanoseconds. */
export type Nanoseconds = number;

export const MICROSECOND: Nanoseconds = 1e3;
export const MILLISECOND: Nanoseconds = 1e6;
export const SECOND: Nanoseconds = 1e9;

/** A double holds every whole nanosecond up to 104 days. */
export const LONGEST_RUN: Nanoseconds = 100 * 86_400 * SECOND;

export function fromSeconds(seconds: number): Nanoseconds {
  return Math.round(seconds * SECOND);
}

export function fromMilliseconds(milliseconds: number): Nanoseconds {
  return Math.round(milliseconds * MILLISECOND);
}

export function toSeconds(time: Nanoseconds): number {
  return time / SECOND;
}
