import {
  add,
  cross,
  lengthOf,
  ORIGIN,
  type Pose,
  scale,
  subtract,
  toLocal,
  turnBetween,
  type Vector,
} from "../geometry/space.ts";
import type { Part } from "./part.ts";
import type { Belt } from "./riding.ts";

/** The relative rounding of a position over one step's additions, in 32-bit floats. */
const ROUNDING = 4e-7;
/** How closely a part's path must bend with its own turning for it to count as carried round. */
const CARRIED_WITHIN = 0.3;
/** In millimetres a step. */
const CREEP = 5e-4;

/**
 * At a steady speed, Rapier rounds a position the same way at every step. So where a body has moved by its speed to
 * within rounding, the part has moved by its speed exactly.
 */
function rounding({ pose, roundingError }: Part, reached: Vector, run: Vector): Vector {
  const along = (axis: number): number => {
    const missing = pose.at[axis] + run[axis] - (reached[axis] + roundingError[axis]);
    const most = ROUNDING * Math.abs(reached[axis]);
    return Math.abs(missing) <= most && Math.abs(run[axis]) > most ? missing : 0;
  };
  return [along(0), along(1), along(2)];
}

/** Through a step, Rapier moves a part on a table along the tangent. On the arc it would have come this much inwards. */
function bending(part: Part, reached: Pose, run: Vector): Vector {
  const bend = cross(turnBetween(part.pose.rotation, reached.rotation), run);
  const carried = lengthOf(subtract(subtract(run, part.run), bend)) < CARRIED_WITHIN * lengthOf(bend);
  return carried && !part.held ? scale(bend, 0.5) : ORIGIN;
}

/** A part that waits at a stop, with a belt running under it, creeps sideways by the solver's friction. That is taken back. */
function creeping({ pose, roundingError, held }: Part, reached: Vector, belts: readonly Belt[]): Vector | undefined {
  if (held || Math.abs(pose.at[0] - reached[0] - roundingError[0]) > CREEP) return undefined;
  const back = subtract(pose.at, add(reached, roundingError));
  if (lengthOf(back) > CREEP) return undefined;
  const runsUnder = ({ pose: belt, size, state }: Belt): boolean => {
    const at = toLocal(belt, pose.at);
    return Math.abs(state.run) > 10 * CREEP && Math.abs(at[0]) < size[0] / 2 && Math.abs(at[1]) < size[1] / 2;
  };
  return belts.some(runsUnder) ? [back[0], back[1], 0] : undefined;
}

/** What a step has taken from a part that rides or waits steadily. `run` is its speed times the step. */
export function driftOf(part: Part, reached: Pose, run: Vector, belts: readonly Belt[]): Vector {
  return creeping(part, reached.at, belts) ?? add(rounding(part, reached.at, run), bending(part, reached, run));
}
