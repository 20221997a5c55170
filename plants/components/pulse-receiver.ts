import { PulseLine } from "../../engine/signals/pulse-line.ts";
import type { Line } from "../../engine/signals/signal.ts";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import { MILLISECOND } from "../../engine/simulation/time.ts";
import { countOf } from "../../engine/simulation/wording.ts";

/** A direction that changes this soon after the first pulse was meant for that pulse too. */
const LATE_DIRECTION = 50 * MILLISECOND;

/** A drive's pulse and sign inputs. It counts each pulse the way that the sign pointed when the pulse arrived. */
export class PulseReceiver {
  private readonly state: { seen: number; signed: number; forward: boolean };

  constructor(
    private readonly simulation: Simulation,
    private readonly pulse: Line,
    direction: Line,
    private readonly warn: (topic: string, message: string) => void,
  ) {
    this.state = simulation.keep({ seen: 0, signed: 0, forward: direction.on });
    direction.onChange((forward) => {
      Object.assign(this.state, { signed: this.signed, seen: pulse.rises, forward });
      this.checkTiming();
    });
  }

  /** Forward pulses less reverse ones. */
  get signed(): number {
    const { seen, signed, forward } = this.state;
    return signed + (forward ? 1 : -1) * (this.total - seen);
  }

  /** All pulses, either way. */
  get total(): number {
    return this.pulse.rises;
  }

  private checkTiming(): void {
    if (!(this.pulse instanceof PulseLine)) return;
    const { now } = this.simulation.clock;
    const { runStart, runEnd, pulsesBeforeRun } = this.pulse.train;
    if (now < runStart || now >= runEnd || now - runStart > LATE_DIRECTION) return;
    const pulses = countOf(this.pulse.train.pulsesAt(now) - pulsesBeforeRun, "pulse");
    const delay = ((now - runStart) / MILLISECOND).toFixed(2);
    const remedy = "Name the direction output in the instruction itself, or switch it a scan ahead of the pulses.";
    this.warn(
      "late direction",
      `The direction changed ${delay} ms after the pulses began, so ${pulses} went the wrong way. ${remedy}`,
    );
  }
}
