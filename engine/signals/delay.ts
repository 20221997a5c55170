import type { Alarm, Clock } from "../simulation/clock.ts";
import type { Nanoseconds } from "../simulation/time.ts";
import type { Signal } from "./signal.ts";

/** A circuit that buzzes has no rest to settle to, so it is left to the clock after this many changes. */
const MOST_SETTLING_CHANGES = 16;

/**
 * Switches a signal once the wish to do so has lasted a while, as an input filter, a relay or a valve does. A shorter
 * wish is lost. Before the clock starts there is no delay, so a twin begins at rest.
 */
export class Delay {
  private readonly alarm: Alarm;
  private settlingChanges = 0;

  constructor(
    private readonly clock: Clock,
    private readonly output: Signal,
  ) {
    this.alarm = clock.alarm(() => output.set(!output.on));
  }

  /** When the output has, or will have, the level last asked for. */
  get settlesAt(): Nanoseconds {
    return this.alarm.pending ? this.alarm.due : this.clock.now;
  }

  request(on: boolean, delay: Nanoseconds): void {
    if (on === this.output.on) this.alarm.cancel();
    else if (this.alarm.pending) return;
    else if (!this.clock.started && this.settlingChanges++ < MOST_SETTLING_CHANGES) this.output.set(on);
    else this.alarm.after(delay);
  }
}
