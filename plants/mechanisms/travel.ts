import { Signal } from "../../engine/signals/signal.ts";
import type { Alarm, Clock } from "../../engine/simulation/clock.ts";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import { LONGEST_RUN, type Nanoseconds, SECOND } from "../../engine/simulation/time.ts";

/** A stretch of a travel. Once entered, it is left only `hysteresis` beyond its ends. Either end may be infinite. */
export interface Zone {
  from: number;
  to: number;
  hysteresis: number;
}

interface Watch {
  zone: Zone;
  inside: Signal;
  alarm: Alarm;
  /** -1 below the zone, 0 in it, 1 above it. */
  state: { side: number };
}

/**
 * One degree of freedom between two hard stops, in millimetres. It moves at a steady speed until it is given another,
 * so its position is known at every instant, and a switch is crossed at its own time and not at the end of a step.
 */
export class Travel {
  private readonly clock: Clock;
  private readonly state: { position: number; speed: number; since: Nanoseconds; until: Nanoseconds };
  private readonly watches: Watch[] = [];

  constructor(
    private readonly simulation: Simulation,
    start: number,
    readonly min = -Infinity,
    readonly max = Infinity,
  ) {
    this.clock = simulation.clock;
    this.state = simulation.keep({ position: start, speed: 0, since: 0, until: LONGEST_RUN });
  }

  get position(): number {
    return this.at(this.clock.now);
  }

  /** Millimetres a second; 0 against a stop. */
  get speed(): number {
    const { speed } = this.state;
    return this.position === (speed > 0 ? this.max : this.min) ? 0 : speed;
  }

  /** Where it is at a time from now on, if its speed stays. */
  at(time: Nanoseconds): number {
    const { position, speed, since } = this.state;
    return Math.min(this.max, Math.max(this.min, position + (speed * (time - since)) / SECOND));
  }

  /** A caller that will give the next speed within a step says so, which spares alarms for crossings beyond it. */
  move(speed: number, nextWithin: Nanoseconds = LONGEST_RUN): void {
    const { state, clock } = this;
    if (speed === 0 && state.speed === 0) return;
    state.position = this.position;
    state.speed = speed;
    state.since = clock.now;
    state.until = clock.now + nextWithin;
    for (const watch of this.watches) this.plan(watch);
  }

  /** A signal that is on while the position is in a zone. */
  watch(zone: Zone): Signal {
    const { position, simulation } = this;
    const side = position < zone.from ? -1 : position > zone.to ? 1 : 0;
    const watch: Watch = {
      zone,
      inside: new Signal(simulation, side === 0),
      state: simulation.keep({ side }),
      alarm: this.clock.alarm(() => {
        watch.state.side += Math.sign(this.state.speed);
        this.plan(watch);
        watch.inside.set(watch.state.side === 0);
      }),
    };
    this.watches.push(watch);
    this.plan(watch);
    return watch.inside;
  }

  private plan({ zone, alarm, state: { side } }: Watch): void {
    const { position, speed, since, until } = this.state;
    let edge = Number.NaN;
    if (speed > 0 && side < 1) edge = side < 0 ? zone.from : zone.to + zone.hysteresis;
    if (speed < 0 && side > -1) edge = side > 0 ? zone.to : zone.from - zone.hysteresis;
    // A stop on the very edge of a zone lets the travel enter it, but not leave it.
    const reachable = side === 0 ? edge > this.min && edge < this.max : edge >= this.min && edge <= this.max;
    const time = since + Math.ceil(((edge - position) / speed) * SECOND);
    if (reachable && time <= until) alarm.at(Math.max(time, this.clock.now));
    else alarm.cancel();
  }
}
