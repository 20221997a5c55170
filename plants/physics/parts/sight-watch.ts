import { Signal } from "../../../engine/signals/signal.ts";
import type { Alarm, Clock } from "../../../engine/simulation/clock.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { AXES, lengthOf, subtract, toLocal, turnBetween } from "../geometry/space.ts";
import type { Frame } from "../mechanisms/frame.ts";
import type { Steps } from "../mechanisms/steps.ts";
import { distanceTo, isNear, type Ray, rayFrom } from "./rays.ts";
import type { Sight } from "./sights.ts";

const MOST_LOOKS = 200;

/** Along a frame's +X. */
export interface LineOfSight {
  frame: Frame;
  /** How far it sees now. `on` is whether it sees something already. */
  reach(on: boolean): number;
  /** How much further a solid must go for it to let go. */
  hysteresis: number;
}

function distanceAt(time: Nanoseconds, ray: Ray, sights: readonly Sight[], margin: number): number {
  let nearest = Infinity;
  for (const sight of sights) {
    const pose = sight.poseAt(time);
    if (!isNear(ray, sight, pose.at, 2 * margin)) continue;
    const local: Ray = [toLocal(pose, ray[0]), toLocal(pose, ray[1])];
    for (const piece of sight.pieces) nearest = Math.min(nearest, distanceTo(local, piece, piece.pose, margin));
  }
  return nearest;
}

/**
 * Watches a line of sight for people and solids. Their motion is known up to the next step, so an alarm falls on the very
 * crossing. While none of them can move, it costs nothing.
 */
export class SightWatch {
  readonly blocked: Signal;
  private readonly clock: Clock;
  private readonly alarm: Alarm;
  private sights: readonly Sight[] = [];

  constructor(
    simulation: Simulation,
    private readonly steps: Steps,
    private readonly line: LineOfSight,
  ) {
    this.clock = simulation.clock;
    this.blocked = new Signal(simulation);
    // Last, so that every mechanism has its speed for the step.
    this.alarm = this.clock.alarm(() => this.look(), "last");
  }

  /** Called once, while the twin is built. */
  aimAt(sights: readonly Sight[]): void {
    this.sights = sights;
    if (sights.length === 0) return;
    for (const { travel } of sights) travel?.onMove(() => this.alarm.at(this.clock.now));
    this.look();
    this.alarm.at(0);
  }

  /** To the nearest that a ray meets now, or Infinity. */
  distanceAlong(ray: Ray): number {
    return distanceAt(this.clock.now, ray, this.sights, 0);
  }

  /** Brings `blocked` up to the present, and plans the next look. */
  look(): void {
    const { sights, blocked, line, steps } = this;
    if (sights.length === 0) return;
    const { now } = this.clock;
    const on = this.sees(now, blocked.on, line.reach(blocked.on));
    const moves = line.frame.moves || sights.some(({ mayMove }) => mayMove());
    this.alarm.at(moves ? this.nextChange(on, now - (now % steps.length) + steps.length) : Infinity);
    blocked.set(on);
  }

  private sees(time: Nanoseconds, on: boolean, reach: number): boolean {
    const { frame, hysteresis } = this.line;
    if (reach <= 0) return false;
    return distanceAt(time, rayFrom(frame.at(time), AXES.x, reach), this.sights, on ? hysteresis : 0) < Infinity;
  }

  /** The first nanosecond at which it no longer sees what it does now, or else `end`. */
  private nextChange(on: boolean, end: Nanoseconds): Nanoseconds {
    const { now } = this.clock;
    const reach = this.line.reach(on);
    const looks = this.looksUntil(end, reach);
    let early = now;
    for (let look = 1; look <= looks; look++) {
      let late = now + Math.ceil(((end - now) * look) / looks);
      if (this.sees(late, on, reach) === on) {
        early = late;
        continue;
      }
      while (late - early > 1) {
        const middle = early + Math.floor((late - early) / 2);
        if (this.sees(middle, on, reach) === on) early = middle;
        else late = middle;
      }
      return late;
    }
    return end;
  }

  /** At least two for the thickness of each solid, so that a thin, fast flag cannot jump the beam. */
  private looksUntil(end: Nanoseconds, reach: number): number {
    const { frame } = this.line;
    const wayOf = (poseAt: Sight["poseAt"], radius: number): number => {
      const [from, to] = [poseAt(this.clock.now), poseAt(end)];
      return lengthOf(subtract(to.at, from.at)) + radius * lengthOf(turnBetween(from.rotation, to.rotation));
    };
    const own = frame.moves ? wayOf((time) => frame.at(time), reach) : 0;
    const shares = this.sights.map(({ poseAt, radius, thinnest }) => (own + wayOf(poseAt, radius)) / thinnest);
    return Math.min(MOST_LOOKS, 1 + Math.floor(2 * Math.max(...shares)));
  }
}
