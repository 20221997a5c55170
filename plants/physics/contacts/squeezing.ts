import { toSeconds } from "../../../engine/simulation/time.ts";
import { dot, GRAVITY, lengthOf, scale, type Vector } from "../geometry/space.ts";
import { velocityAt } from "../geometry/sweep.ts";
import type { Part } from "../parts/part.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import type { Neighbours } from "./neighbours.ts";

/** The cosine within which one part is straight behind another. */
const BEHIND = 0.7;

/** Of all that lies on a part, in newtons. */
function weightOn(near: Neighbours, part: Part, known: Map<Part, number>): number {
  let newtons = known.get(part);
  if (newtons !== undefined) return newtons;
  newtons = 0;
  for (const { part: above, share } of near.partsOn(part))
    newtons += share * (above.kilograms * GRAVITY + weightOn(near, above, known));
  known.set(part, newtons);
  return newtons;
}

/** The force with which a running belt pulls at a part that it cannot take along. */
function dragOn(
  near: Neighbours,
  part: Part,
  seconds: number,
): { way: Vector; newtons: number; belt: string } | undefined {
  for (const { body, friction, normal } of near.supportsOf(part)) {
    if (!body?.surface?.travel) continue;
    const run = scale(velocityAt(body.skinTwist, part.pose.at), body.surface.travel.speed * seconds);
    if (dot(part.run, run) >= dot(run, run) / 2) continue;
    return {
      way: scale(run, 1 / lengthOf(run)),
      newtons: friction * normal[2] * part.kilograms * GRAVITY,
      belt: body.owner,
    };
  }
  return undefined;
}

/** Holds the parts that have a strength against the weight on them, and against the queue behind them on a running belt. */
export function pressOnFragileParts(near: Neighbours, world: PartsWorld): void {
  const seconds = toSeconds(world.step);
  const weights = new Map<Part, number>();
  const queues = new Map<Part, number>();
  const queueBehind = (part: Part, way: Vector): number => {
    if (queues.has(part)) return queues.get(part) as number;
    queues.set(part, 0);
    let newtons = 0;
    for (const other of near.partsNear(near.pieceOf(part).shape, 1)) {
      const normal = other === part ? undefined : near.normalFrom(near.pieceOf(other), part);
      if (normal && dot(normal, way) > BEHIND)
        newtons += (dragOn(near, other, seconds)?.newtons ?? 0) + queueBehind(other, way);
    }
    queues.set(part, newtons);
    return newtons;
  };
  for (const part of near.parts) {
    if (part.strength === Infinity) continue;
    world.press(part, weightOn(near, part, weights), part.source);
    const drag = part.seat ? undefined : dragOn(near, part, seconds);
    if (drag) world.press(part, queueBehind(part, drag.way), drag.belt);
  }
}
