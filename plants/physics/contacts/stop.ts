import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { cross, dot, lengthOf, subtract, type Vector } from "../geometry/space.ts";
import { velocityAt } from "../geometry/sweep.ts";
import { type Load, NEWTON, thrustOf } from "../mechanisms/load.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { Body } from "./body.ts";

/** A contact is looked for this many millimetres beyond the way ahead, which tells it from a graze. */
export const LOOK_BEYOND = 1.5;
/** A mechanism stops this many millimetres past the touch, so that a move which ends exactly there is no crash. */
export const GIVE = 0.03;
/** One that stands on something stays there until the gap has grown to this many millimetres. */
export const RELEASE = 0.05;

/** Something in the way of a travel, on one side. `About` is plain data. */
export class Stop<About> {
  private readonly place: (room: number) => void;
  private readonly state: { at: number; about: About | undefined };

  constructor(
    simulation: Simulation,
    readonly travel: Travel,
    readonly way: 1 | -1,
  ) {
    this.place = travel.obstacle(way);
    this.state = simulation.keep({ at: 0, about: undefined });
  }

  /** Undefined while nothing is in the way. */
  get about(): About | undefined {
    return this.state.about;
  }

  get isReached(): boolean {
    return this.state.about !== undefined && this.travel.position === this.state.at;
  }

  isReachedAt(time: number): boolean {
    return this.state.about !== undefined && this.travel.at(time) === this.state.at;
  }

  set(room: number, about: About): void {
    this.state.at = this.travel.position + this.way * Math.max(0, room);
    this.state.about = about;
    this.place(room);
  }

  clear(): void {
    if (this.state.about === undefined) return;
    this.state.about = undefined;
    this.place(Infinity);
  }

  /** The force with which it is pressed. `closing` is by how many millimetres one unit of the travel closes the gap. */
  newtons(closing: number): number {
    const { drive } = this.travel;
    return drive ? thrustOf(drive, this.way) / closing / NEWTON : 0;
  }
}

/** The friction on the travels that slide one body along another while the two are pressed together. */
export class Rubbing {
  private readonly loads: Map<Travel, Load>;

  constructor(travels: Iterable<Travel>) {
    this.loads = new Map(
      [...new Set(travels)].filter(({ drive }) => drive).map((travel) => [travel, travel.addLoad()]),
    );
  }

  clear(): void {
    for (const load of this.loads.values()) load.forward = load.reverse = 0;
  }

  /** `newtons` is the force that it takes to slide. The travel that presses is left out. */
  add(a: Body, b: Body, point: Vector, normal: Vector, newtons: number, pressing: Travel): void {
    for (const [travel, load] of this.loads) {
      if (travel === pressing) continue;
      const slide = subtract(skinVelocity(a, travel, point), skinVelocity(b, travel, point));
      load.forward = load.reverse = load.forward + newtons * NEWTON * lengthOf(cross(slide, normal));
    }
  }
}

/** How a point of a body's skin moves for one unit of a travel. */
export function skinVelocity(body: Body, travel: Travel, point: Vector): Vector {
  return velocityAt(body.surface?.travel === travel ? body.skinTwist : body.twistBy(travel), point);
}

/** By how many millimetres one unit of a travel brings `a` nearer to `b`. `normal` points from `a` to `b`. */
export function closingBy(travel: Travel, a: Body, b: Body, point: Vector, normal: Vector): number {
  return dot(subtract(velocityAt(a.twistBy(travel), point), velocityAt(b.twistBy(travel), point)), normal);
}
