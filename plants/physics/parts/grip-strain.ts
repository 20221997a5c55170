import { add, dot, GRAVITY, lengthOf, ORIGIN, scale, subtract, type Vector } from "../geometry/space.ts";

/** How a held part would move if only its grip's force took it along. In millimetres, and millimetres a second. */
export interface Strain {
  velocity: Vector;
  /** How far it has fallen behind its holder, since it last kept up. */
  slip: Vector;
}

/**
 * One step on. `wanted` is the holder's velocity, and `most` the grip's force for each kilogram. `facing` is the way that the
 * holder faces: it can push that way with any force.
 */
export function strainAfter(
  { velocity, slip }: Strain,
  wanted: Vector,
  facing: Vector,
  most: number,
  seconds: number,
): Strain {
  const needed = add(subtract(wanted, velocity), [0, 0, 1000 * GRAVITY * seconds]);
  const byGrip = subtract(needed, scale(facing, Math.max(0, dot(needed, facing))));
  const share = (1000 * most * seconds) / lengthOf(byGrip);
  if (share >= 1) return { velocity: wanted, slip: ORIGIN };
  const lacking = scale(byGrip, 1 - share);
  return { velocity: subtract(wanted, lacking), slip: add(slip, scale(lacking, seconds)) };
}
