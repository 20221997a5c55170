import { add, type Pose, rotate, toLocal, type Vector } from "../geometry/space.ts";
import { farthestOf, type Part } from "./part.ts";

/** A part is left alone until it is this many millimetres over an edge. */
const LEAD_IN = 1.5;
/** A corner that is further below the top meets the edge as a wall. */
const LOWEST_STEP = 1;

// biome-ignore format: a list
const INWARDS: readonly Vector[] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]];

/**
 * Whether a part is about to slide on to the top of a box, or has all but left it. A solver takes the box's side for a
 * wall there, though the part is level with its top, and so parts snag at the joint between two belts.
 */
export function isCrossingEdge(part: Part, box: Pose, size: Vector): boolean {
  const centre = toLocal(box, part.pose.at);
  if (Math.abs(centre[0]) < size[0] / 2 - LEAD_IN && Math.abs(centre[1]) < size[1] / 2 - LEAD_IN) return false;
  const cornerTowards = (direction: Vector): Vector =>
    toLocal(box, add(part.pose.at, farthestOf(part, rotate(box.rotation, direction))));
  return INWARDS.some((inward, at) => {
    const axis = at >> 1;
    const over = cornerTowards(inward)[axis] * inward[axis] + size[axis] / 2;
    return over < LEAD_IN && cornerTowards(add(inward, [0, 0, -1]))[2] > size[2] / 2 - LOWEST_STEP;
  });
}

/**
 * Rapier finds contacts only on a square within a cylinder's face, so parts near the rim of a table would tip. A disc is
 * therefore the box around it, which a part meets only while its centre is over the disc.
 */
export function isOffDisc(part: Part, disc: Pose, [diameter]: Vector): boolean {
  const [x, y] = toLocal(disc, part.pose.at);
  return 4 * (x * x + y * y) > diameter * diameter;
}
