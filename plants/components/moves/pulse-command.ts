import type { PulseTrain } from "../../../engine/signals/pulse-train.ts";
import { MILLISECOND } from "../../../engine/simulation/time.ts";

/** A direction that changes this soon after the first pulse was meant for that pulse too. */
export const LATE_DIRECTION = 50 * MILLISECOND;

/** What a drive's pulse inputs have counted, whatever form the pulses have. */
export interface PulseCommand {
  /** The terminals on which the run of a pulse instruction is a move. */
  readonly terminals: readonly string[];
  /** Whether a terminal gives the direction ahead of the pulses. If not, each pulse brings its own. */
  readonly hasSign: boolean;
  /** Pulses that were sent, also into a broken wire. With a sign that is all of them, and else forward less reverse. */
  readonly sent: number;
  /** Pulses received, forward less reverse. */
  readonly signed: number;
  /** 1 or -1: where the sign points, or where the latest pulse went. */
  readonly way: number;
  /** What a pulse that way adds to `signed`. */
  readonly gain: number;
  /** Whether a train is wired straight to a terminal. */
  takesWhole(train: PulseTrain): boolean;
  /** The way of a train whose terminal decides that. */
  wayOf(train: PulseTrain): number | undefined;
  /** Tells of each pulse that is not in such a train, once it is counted. */
  onPulse(listener: () => void): void;
}
