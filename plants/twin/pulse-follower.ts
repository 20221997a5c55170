import type { Plc } from "../../engine/plc.ts";
import { steady } from "../../engine/pulse/profile.ts";
import type { PulseTrain, Stage } from "../../engine/signals/pulse-train.ts";
import { locate, refuse } from "../../engine/simulation/diagnostic.ts";
import { MICROSECOND } from "../../engine/simulation/time.ts";
import type { OutsideSpec } from "./spec.ts";
import { outputNumber } from "./terminals.ts";

/** Pulses not yet sent are spread over this many polls, so that a late poll finds the pulses still running. */
const POLLS_TO_CATCH_UP = 2;
const SET_UP = 100 * MICROSECOND;

/** Sends as many pulses as an outside PLC has counted, a little later and at an even rate. */
export class PulseFollower {
  private readonly train: PulseTrain;
  /** `owed` is the pulses still to send, forward minus reverse, at the moment when the train had sent `seen`. */
  private readonly state: { owed: number; seen: number; sign: number };

  /** With a `direction`, it switches that Y itself. */
  constructor(
    private readonly plc: Plc,
    output: number,
    private readonly direction: number | undefined,
  ) {
    const { simulation, pulseOutputs } = plc.hardware;
    this.train = pulseOutputs[output].train;
    this.state = simulation.keep({ owed: 0, seen: 0, sign: 0 });
    plc.hardware.attach({ stop: () => this.train.stop(simulation.clock.now + 1) });
  }

  /** `seconds` is the time in which they were counted. */
  add(by: number, seconds: number): void {
    const { state, train, direction } = this;
    const { simulation, outputs } = this.plc.hardware;
    // A pulse that begins at this very instant may have been counted, and stays.
    const soon = simulation.clock.now + 1;
    const given = train.pulsesAt(soon - 1);
    state.owed += (direction === undefined ? Math.abs(by) : by) - state.sign * (given - state.seen);
    state.seen = given;
    const [sign, pulses] = [Math.sign(state.owed), Math.abs(state.owed)];
    const pace = (left: number): Stage[] => [
      steady(Math.min(left / (POLLS_TO_CATCH_UP * seconds), this.plc.model.family.pulse.highestHertz), left),
    ];
    if (sign === state.sign && soon > train.runStart && soon < train.runEnd) {
      const length = given - train.pulsesBeforeRun + pulses;
      train.replan(soon, length, pace(length - train.phaseAt(soon)));
      return;
    }
    train.stop(soon);
    if (sign === 0) return;
    state.sign = sign;
    if (direction !== undefined) outputs.take(direction, sign > 0);
    train.start(
      Math.max(soon, direction === undefined ? 0 : outputs.settlesAt(direction) + SET_UP),
      pulses,
      pace(pulses),
    );
  }
}

/** One for each pulse output. */
export function followersFor(plc: Plc, { directions }: OutsideSpec): PulseFollower[] {
  const { length } = plc.hardware.pulseOutputs;
  const byOutput = new Map(
    directions.map(({ name, value, source }) =>
      locate(source, () => {
        const output = outputNumber(plc, name);
        if (output >= length) refuse(`${name} sends no pulses. Name a pulse output, as in Y0: Y4.`);
        return [output, outputNumber(plc, value)] as const;
      }),
    ),
  );
  return Array.from({ length }, (_, output) => new PulseFollower(plc, output, byOutput.get(output)));
}
