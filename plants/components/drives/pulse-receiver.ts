import { PulseLine } from "../../../engine/signals/pulse-line.ts";
import type { Line } from "../../../engine/signals/signal.ts";
import type { Clock } from "../../../engine/simulation/clock.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { MICROSECOND, MILLISECOND, type Nanoseconds, SECOND } from "../../../engine/simulation/time.ts";
import { countOf } from "../../../engine/simulation/wording.ts";
import type { Surroundings } from "../definition/component.ts";

/** A direction that changes this soon after the first pulse was meant for that pulse too. */
const LATE_DIRECTION = 50 * MILLISECOND;
/** Pulses that are further apart than this are single ones, and no train. */
const LONGEST_PERIOD = 20 * MILLISECOND;
const REMEDY = "Name the direction output in the instruction itself, or switch it one scan before the pulses.";

export const PULSE_INPUTS = {
  pulse: { summary: "Counts one pulse at each rising edge" },
  direction: { summary: "On for forward" },
};

export const PULSE_FAULTS = { pulseWireBroken: "No pulses reach the drive" };

/** A drive's pulse and sign inputs. It counts each pulse the way that the sign pointed `setUp` before it arrived. */
export class PulseReceiver {
  private readonly pulse: Line;
  private readonly state: {
    seen: number;
    signed: number;
    forward: boolean;
    deaf: boolean;
    seenAtChange: number;
    looked: number;
  };

  constructor(
    private readonly context: Surroundings & {
      inputs: Record<"pulse" | "direction", Line>;
      switches: { pulseWireBroken: Line };
    },
    setUp: Nanoseconds = 0,
  ) {
    const { simulation, inputs, warn } = context;
    const { pulse, direction } = inputs;
    this.pulse = pulse;
    this.state = simulation.keep({
      seen: 0,
      signed: 0,
      forward: direction.on,
      deaf: false,
      seenAtChange: 0,
      looked: 0,
    });
    const turn = (): void => {
      const early = pulse.rises - this.state.seenAtChange;
      Object.assign(this.state, { signed: this.signed, seen: pulse.rises, forward: direction.on });
      if (early === 0) return;
      const text = `${countOf(early, "pulse")} came within the set-up time of ${setUp / MICROSECOND} µs, and went in the previous direction.`;
      warn("set-up", `${text} Switch the direction one scan before the pulses.`);
    };
    context.switches.pulseWireBroken.onChange((deaf) =>
      Object.assign(this.state, { signed: this.signed, seen: pulse.rises, deaf }),
    );
    const settled = simulation.clock.alarm(turn);
    direction.onChange(() => {
      this.state.seenAtChange = pulse.rises;
      this.checkTiming();
      // A nanosecond early, so that a pulse which keeps the set-up time exactly is in time.
      if (setUp > 1 && simulation.clock.started) settled.after(setUp - 1);
      else turn();
    });
  }

  /** Forward pulses less reverse ones. */
  get signed(): number {
    return this.state.signed + this.gain * (this.pulse.rises - this.state.seen);
  }

  get way(): number {
    return this.state.forward ? 1 : -1;
  }

  /** What a pulse adds to that. */
  get gain(): number {
    return this.state.deaf ? 0 : this.way;
  }

  /** Whether any pulse has come since this was last asked. */
  takeNews(): boolean {
    const { looked } = this.state;
    this.state.looked = this.pulse.rises;
    return this.state.looked !== looked && !this.state.deaf;
  }

  private checkTiming(): void {
    if (!(this.pulse instanceof PulseLine)) return;
    const { now } = this.context.simulation.clock;
    const { runStart, runEnd, pulsesBeforeRun } = this.pulse.train;
    if (now < runStart || now >= runEnd || now - runStart > LATE_DIRECTION) return;
    const pulses = countOf(this.pulse.train.pulsesAt(now) - pulsesBeforeRun, "pulse");
    const delay = ((now - runStart) / MILLISECOND).toFixed(2);
    this.context.warn(
      "late direction",
      `The direction changed ${delay} ms after the pulses began, so ${pulses} went the wrong way. ${REMEDY}`,
    );
  }
}

/** The pulses on a line as a smooth motion: their frequency, and how much of the latest one is still to be made. */
export type Pace = () => { hertz: number; rest: number };

const STANDING = { hertz: 0, rest: 0 };

export function paceOf(simulation: Simulation, line: Line): Pace {
  return line instanceof PulseLine ? paceOfTrain(simulation.clock, line) : paceOfEdges(simulation, line);
}

function paceOfTrain(clock: Clock, { train }: PulseLine): Pace {
  return () => {
    const { now } = clock;
    if (now < train.runStart || now >= train.runEnd) return STANDING;
    return { hertz: train.hertzAt(now), rest: train.pulsesAt(now) - train.pulsesBeforeRun - train.phaseAt(now) };
  };
}

function paceOfEdges(simulation: Simulation, line: Line): Pace {
  const { clock } = simulation;
  const state = simulation.keep({ last: -Infinity, period: Infinity });
  line.onChange((on) => on && Object.assign(state, { period: clock.now - state.last, last: clock.now }));
  return () => {
    const done = (clock.now - state.last) / state.period;
    // A train that slows down is a little late with each pulse. One that is a whole period late has ended.
    if (!(state.period <= LONGEST_PERIOD && done < 2)) return STANDING;
    return { hertz: SECOND / state.period / Math.max(1, done), rest: Math.max(0, 1 - done) };
  };
}
