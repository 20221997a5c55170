import { type Convex, gapAlong, roughGap } from "./convex.ts";
import { separation } from "./distance.ts";
import { add, cross, dot, lengthOf, ORIGIN, type Quaternion, rotate, scale, subtract, type Vector } from "./space.ts";

/** How a rigid body moves in one unit, of time or of a travel: `spin` in radians, and `shift` of its point at the world's origin. */
export interface Twist {
  shift: Vector;
  spin: Vector;
}

export const STILL: Twist = { shift: ORIGIN, spin: ORIGIN };

/** Cores that are this many millimetres apart have met. */
export const MET = 0.02;
const MOST_ADVANCES = 40;

export function velocityAt({ shift, spin }: Twist, point: Vector): Vector {
  return spin === ORIGIN ? shift : add(shift, cross(spin, point));
}

/** `sum` plus `twist` times `factor`. */
export function addTwist(sum: Twist, twist: Twist, factor: number): Twist {
  if (factor === 0) return sum;
  return {
    shift: add(sum.shift, scale(twist.shift, factor)),
    spin: twist.spin === ORIGIN ? sum.spin : add(sum.spin, scale(twist.spin, factor)),
  };
}

export interface Hit {
  /** After how many units the surfaces touch. It is negative if they overlap already. */
  touch: number;
  /** After how many the cores meet, which makes it more than a graze. */
  meet: number;
  /** From the first shape towards the second. */
  normal: Vector;
  /** Where the two touch, on the first and on the second, as they are now. */
  from: Vector;
  to: Vector;
  /** Millimetres by which the gap closes in a unit. */
  closing: number;
}

/** Of a shape that moves, only for a short way: its centre goes straight. */
function moved(shape: Convex, velocity: Vector, spin: Vector, units: number): Convex {
  if (units === 0) return shape;
  const at = add(shape.at, scale(velocity, units));
  if (spin === ORIGIN) return { ...shape, at };
  const [x, y, z] = scale(spin, units / 2);
  const norm = Math.sqrt(1 + x * x + y * y + z * z);
  const turn: Quaternion = [x / norm, y / norm, z / norm, 1 / norm];
  const { axes } = shape;
  return { ...shape, at, axes: [rotate(turn, axes[0]), rotate(turn, axes[1]), rotate(turn, axes[2])] };
}

/** The part of a spin that changes what room a shape takes. */
function tellingSpin({ kind, axes }: Convex, spin: Vector): Vector {
  if (spin === ORIGIN || kind === "ball") return ORIGIN;
  return kind === "box" ? spin : subtract(spin, scale(axes[2], dot(spin, axes[2])));
}

/**
 * The first contact of two moving shapes within `most` units. It advances by what the gap is sure to allow, so no speed takes it
 * through a thin sheet. Shapes that only slide along each other, or move apart, have none.
 */
export function sweep(a: Convex, ofA: Twist, b: Convex, ofB: Twist, most: number): Hit | undefined {
  const [speedA, speedB] = [velocityAt(ofA, a.at), velocityAt(ofB, b.at)];
  const [spinA, spinB] = [tellingSpin(a, ofA.spin), tellingSpin(b, ofB.spin)];
  const relative = subtract(speedA, speedB);
  const reach = most * (lengthOf(relative) + lengthOf(spinA) * a.radius + lengthOf(spinB) * b.radius) + MET;
  if (roughGap(a, b) > reach) return undefined;
  let units = 0;
  for (let advance = 0; advance < MOST_ADVANCES; advance++) {
    const [first, second] = [moved(a, speedA, spinA, units), moved(b, speedB, spinB, units)];
    const { distance, normal, from, to } = separation(first, second, reach);
    const straight = dot(relative, normal);
    if (distance <= MET) {
      const [onA, onB] = [subtract(from, first.at), subtract(to, second.at)];
      const closing = straight + dot(subtract(cross(spinA, onA), cross(spinB, onB)), normal);
      if (closing * most <= MET / 100) return undefined;
      const touch = units + gapAlong(first, second, normal) / closing;
      return { touch, meet: units, normal, from: add(a.at, onA), to: add(b.at, onB), closing };
    }
    const fastest = straight + lengthOf(cross(spinA, normal)) * a.radius + lengthOf(cross(spinB, normal)) * b.radius;
    units += (distance - MET / 2) / fastest;
    if (!(fastest > 0 && units <= most)) return undefined;
  }
  return undefined;
}
