import { clamp } from "./steps.ts";

// One step of one mass. The units are the caller's, as long as they agree: forces or torques, speeds, and a `mass`
// that is the force which changes the speed by one within the step.

/** How a motor or a piston pushes during a step. */
export interface Effort {
  /** It pushes towards this speed, */
  speed: number;
  /** by this much for each unit of speed that is missing, which may be Infinity, */
  stiffness: number;
  /** and never harder than this. */
  limit: number;
}

export const NO_EFFORT: Effort = { speed: 0, stiffness: 0, limit: 0 };

export interface Mass {
  mass: number;
  speed: number;
  /** Gravity, and any other force that does not depend on the speed. */
  force: number;
  /** Dry friction, which also holds it at rest. */
  friction: number;
}

/**
 * The speed of a mass in the step ahead, and what the effort gives. The effort is taken at the new speed, so no
 * stiffness can make it unstable. `isBlocked` tells of a stop on one side.
 */
export function advance(
  { mass, speed, force, friction }: Mass,
  { speed: wanted, stiffness, limit }: Effort,
  isBlocked: (way: number) => boolean,
): { speed: number; effort: number } {
  const push = mass * speed + force;
  const rigid = stiffness === Infinity;
  // Friction carries what it can of a load that is held at rest.
  const holding = Math.sign(-push) * Math.max(0, Math.abs(push) - friction);
  const atRest = clamp(rigid && wanted === 0 ? holding : stiffness * wanted, -limit, limit);
  const way = Math.sign(push + atRest);
  const held = rigid && wanted === 0 && atRest === holding;
  if (held || Math.abs(push + atRest) <= friction || isBlocked(way)) return { speed: 0, effort: atRest };
  const net = push - way * friction;
  const needed = (mass * wanted - net) / (1 + mass / stiffness);
  const effort = clamp(needed, -limit, limit);
  return { speed: rigid && effort === needed ? wanted : (net + effort) / mass, effort };
}
