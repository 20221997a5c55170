import { cross, dot, GRAVITY, lengthOf, type Vector } from "../geometry/space.ts";
import { KILOGRAM, NEWTON } from "../mechanisms/load.ts";
import type { Part } from "../parts/part.ts";
import type { Neighbours, Support } from "./neighbours.ts";

/** A ball rolls, and takes this share of its weight to push. */
const ROLLING = 0.02;
/** A part that leaves its support at more than this sine is lifted, and does not slide. */
const LIFTED = 0.1;

/** What some parts put on the travel that pushes them. `momentum` is what they have already, as the inertia times a speed of the travel. */
export interface PushLoad {
  resistance: number;
  inertia: number;
  momentum: number;
}

/**
 * `moving` has each part's velocity for one unit of the travel. The parts that lie on those go with them.
 * `gripOn` is a further friction in newtons, and `seconds` the length of the step in which a part made its `run`.
 */
export function pushLoadOf(
  near: Neighbours,
  moving: Map<Part, Vector>,
  gripOn: (part: Part) => number,
  seconds: number,
): PushLoad {
  for (const [part, velocity] of moving)
    for (const above of near.partsOn(part)) if (!moving.has(above.part)) moving.set(above.part, velocity);
  /** What bears a part in the end, below the parts that move with it. */
  const groundOf = (part: Part): Support[] =>
    near.supportsOf(part).flatMap((support) => {
      if (support.part && moving.has(support.part))
        return groundOf(support.part).map((below) => ({ ...below, share: below.share * support.share }));
      return part.shape === "ball" ? { ...support, friction: ROLLING } : support;
    });
  const load = { resistance: 0, inertia: 0, momentum: 0 };
  for (const [part, velocity] of moving) {
    const weight = part.kilograms * GRAVITY;
    let work = weight * velocity[2] + gripOn(part) * lengthOf(velocity);
    for (const { normal, friction, share } of groundOf(part)) {
      if (dot(velocity, normal) <= LIFTED * lengthOf(velocity))
        work += share * friction * weight * normal[2] * lengthOf(cross(velocity, normal));
    }
    load.resistance += work * NEWTON;
    load.inertia += part.kilograms * KILOGRAM * dot(velocity, velocity);
    load.momentum += (part.kilograms * KILOGRAM * dot(part.run, velocity)) / seconds;
  }
  load.resistance = Math.max(0, load.resistance);
  return load;
}
