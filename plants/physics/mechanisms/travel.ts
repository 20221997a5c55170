import { Signal } from "../../../engine/signals/signal.ts";
import type { Alarm, Clock } from "../../../engine/simulation/clock.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { LONGEST_RUN, type Nanoseconds, SECOND } from "../../../engine/simulation/time.ts";
import { type Drive, type Load, NO_LOAD } from "./load.ts";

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

const sideOf = ({ from, to }: Zone, position: number): number => (position < from ? -1 : position > to ? 1 : 0);

const MADE = new WeakMap<Simulation, Travel[]>();

/** Every travel of a twin so far, also those that a user's component keeps to itself. */
export function travelsOf(simulation: Simulation): readonly Travel[] {
  return MADE.get(simulation) ?? [];
}

/**
 * One degree of freedom between two hard stops, in millimetres or degrees. It moves at a steady speed until it is given another,
 * so its position is known at every instant, and a switch is crossed at its own time and not at the end of a step.
 */
export class Travel {
  /** @internal */
  readonly loads: Load[] = [];
  /** @internal Only where a motor or a piston moves it by force. */
  drive: Drive | undefined;
  /** @internal Of a mechanism that moves: whether its drive keeps it going, so that it neither coasts, falls nor slows down. */
  isDrivenOn: (() => boolean) | undefined;
  /** @internal Takes the place of its position for a moment, to find out how a joint depends on it. */
  supposed: (() => number) | undefined;
  private readonly clock: Clock;
  /** `low` and `high` are the hard stops, or whatever is in the way ahead of them. */
  private readonly state: {
    position: number;
    speed: number;
    since: Nanoseconds;
    until: Nanoseconds;
    low: number;
    high: number;
  };
  private readonly obstacles: { low: number; high: number }[] = [];
  private readonly listeners: (() => void)[] = [];
  private readonly watches: Watch[] = [];

  constructor(
    private readonly simulation: Simulation,
    start: number,
    readonly min = -Infinity,
    readonly max = Infinity,
  ) {
    this.clock = simulation.clock;
    this.state = simulation.keep({ position: start, speed: 0, since: 0, until: LONGEST_RUN, low: min, high: max });
    MADE.set(simulation, [...travelsOf(simulation), this]);
  }

  get position(): number {
    return this.at(this.clock.now);
  }

  /** @internal Moves its start, while its mechanism is being made. */
  startAt(position: number): void {
    this.state.position = Math.min(this.max, Math.max(this.min, position));
  }

  /** @internal Puts it somewhere by hand, with its switches, in a twin that is only looked at. */
  jogTo(position: number): void {
    this.startAt(position);
    for (const { zone, state, inside } of this.watches) {
      state.side = sideOf(zone, this.position);
      inside.set(state.side === 0);
    }
  }

  /** Its units a second; 0 against a stop. */
  get speed(): number {
    const { speed } = this.state;
    return this.isBlocked(speed) ? 0 : speed;
  }

  /** @internal At the moment when it reaches a stop, the speed with which it came. */
  get arrivingSpeed(): number {
    return this.state.speed;
  }

  /** @internal A quick test: if so, its speed is 0. */
  get stands(): boolean {
    return this.state.speed === 0;
  }

  /** Until when its present speed is meant to hold. */
  get horizon(): Nanoseconds {
    return this.state.until;
  }

  /** Whether it stands against something on the side that has the sign of `way`. */
  isBlocked(way: number): boolean {
    return this.position === (way > 0 ? this.state.high : this.state.low);
  }

  /** Where it is at a time from now on, if its speed stays. */
  at(time: Nanoseconds): number {
    if (this.supposed) return this.supposed();
    const { position, speed, since, low, high } = this.state;
    return Math.min(high, Math.max(low, position + (speed * (time - since)) / SECOND));
  }

  /** A caller that will give the next speed within a step says so, which spares alarms for crossings beyond it. */
  move(speed: number, nextWithin: Nanoseconds = LONGEST_RUN): void {
    const { state } = this;
    if (speed === 0 && state.speed === 0) return;
    this.rebase();
    state.speed = speed;
    state.until = Math.min(LONGEST_RUN, state.since + nextWithin);
    this.replan();
  }

  /** Called whenever its future changes. Between two calls it runs one way only. */
  onMove(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Returns what puts an obstacle in its way, so far from where it is now. Infinity takes the obstacle away. */
  obstacle(way: 1 | -1): (room: number) => void {
    const { state, obstacles } = this;
    const own = this.simulation.keep({ low: -Infinity, high: Infinity });
    const side = way > 0 ? "high" : "low";
    obstacles.push(own);
    return (room) => {
      const limit = this.position + way * Math.max(0, room);
      if (limit === own[side]) return;
      own[side] = limit;
      this.rebase();
      state.low = this.min;
      state.high = this.max;
      for (const { low, high } of obstacles) {
        state.low = Math.max(state.low, low);
        state.high = Math.min(state.high, high);
      }
      this.replan();
    };
  }

  /** @internal Returns a further load, which is empty until its owner fills it in. */
  addLoad(): Load {
    const load = this.simulation.keep({ ...NO_LOAD });
    this.loads.push(load);
    return load;
  }

  /** @internal Returns where the mechanism that moves it notes its forces. */
  addDrive(free: boolean): Drive {
    this.drive = this.simulation.keep({ free, inertia: 0, effort: 0, weight: 0, limit: 0, friction: 0 });
    return this.drive;
  }

  /** A signal that is on while the position is in a zone. */
  watch(zone: Zone): Signal {
    const { position, simulation } = this;
    const side = sideOf(zone, position);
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

  private rebase(): void {
    this.state.position = this.position;
    this.state.since = this.clock.now;
  }

  private replan(): void {
    for (const watch of this.watches) this.plan(watch);
    for (const listener of this.listeners) listener();
  }

  private plan({ zone, alarm, state: { side } }: Watch): void {
    const { position, speed, since, until, low, high } = this.state;
    let edge = Number.NaN;
    if (speed > 0 && side < 1) edge = side < 0 ? zone.from : zone.to + zone.hysteresis;
    if (speed < 0 && side > -1) edge = side > 0 ? zone.to : zone.from - zone.hysteresis;
    // A stop on the very edge of a zone lets the travel enter it, but not leave it.
    const reachable = side === 0 ? edge > low && edge < high : edge >= low && edge <= high;
    const time = since + Math.ceil(((edge - position) / speed) * SECOND);
    if (reachable && time <= until) alarm.at(Math.max(time, this.clock.now));
    else alarm.cancel();
  }
}
