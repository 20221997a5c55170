import { PulseLine } from "../../../engine/signals/pulse-line.ts";
import type { PulseTrain } from "../../../engine/signals/pulse-train.ts";
import type { Line } from "../../../engine/signals/signal.ts";
import type { Surroundings } from "../definition/component.ts";
import type { PulseCommand } from "../moves/pulse-command.ts";
import type { Pace } from "./pulse-pace.ts";

/** A drive's pulse inputs, of any form. */
export interface PulseReceiver extends PulseCommand {
  /** Whether any pulse has come since this was last asked. */
  takeNews(): boolean;
  /** Begins to follow the pace of the pulses, along `way`. */
  followPace(): Pace;
}

export interface ReceiverContext<Terminal extends string> extends Surroundings {
  inputs: Record<Terminal, Line>;
  switches: { pulseWireBroken: Line };
}

/** The train of the pulse output that is wired straight to a terminal. */
export function trainOn(line: Line): PulseTrain | undefined {
  return line instanceof PulseLine ? line.train : undefined;
}

/** A terminal without that train, whose edges can be followed at no cost. */
export function withoutTrain(line: Line): Line {
  return line instanceof PulseLine ? line.plain : line;
}
