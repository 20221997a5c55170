import type { Solid } from "./solid.ts";
import { AXES, compose, dot, lengthOf, type Pose, rotate, UPRIGHT, type Vector } from "./space.ts";

/**
 * A box, a cylinder or a ball at its place in the world. A cylinder's axis is the last of its `axes`.
 *
 * Its core is what is left when `skin` millimetres are taken off every side. Two shapes that slide along each other, or a
 * part that has sunk a little into its table, have cores that are still apart. So contacts are looked for between cores.
 */
export interface Convex {
  kind: "box" | "cylinder" | "ball";
  at: Vector;
  axes: readonly [Vector, Vector, Vector];
  half: Vector;
  skin: number;
  /** Of the sphere around it, and half the size of the upright box around it. */
  radius: number;
  extent: Vector;
}

/** Two solids can overlap by twice this many millimetres without a contact. */
export const SOLID_SKIN = 0.1;

/** The order of a solid's axes that puts that of its cylinder last. */
const AXIS_ORDER = { x: [1, 2, 0], y: [2, 0, 1], z: [0, 1, 2] } as const;

export function convexAt(
  kind: Convex["kind"],
  size: Vector,
  { at, rotation }: Pose,
  skin: number,
  along: keyof typeof AXIS_ORDER = "z",
): Convex {
  const [i, j, k] = AXIS_ORDER[along];
  const turned = [rotate(rotation, AXES.x), rotate(rotation, AXES.y), rotate(rotation, AXES.z)];
  const half: Vector = [size[i] / 2, size[j] / 2, size[k] / 2];
  const radius = kind === "ball" ? half[0] : lengthOf(kind === "box" ? half : [half[0], 0, half[2]]);
  const shape: Convex = {
    kind,
    at,
    axes: [turned[i], turned[j], turned[k]],
    half,
    skin: Math.min(skin, Math.min(half[0], half[1], half[2]) / 2),
    radius,
    extent: half,
  };
  shape.extent = [reachAlong(shape, AXES.x), reachAlong(shape, AXES.y), reachAlong(shape, AXES.z)];
  return shape;
}

export function convexOf({ round, size, at, rotation = UPRIGHT }: Solid, frame: Pose): Convex {
  return convexAt(round ? "cylinder" : "box", size, compose(frame, { at, rotation }), SOLID_SKIN, round);
}

/** How far a shape reaches from its centre in a direction of unit length. */
export function reachAlong({ kind, axes, half }: Convex, way: Vector): number {
  if (kind === "ball") return half[0];
  const x = dot(axes[0], way);
  const y = dot(axes[1], way);
  const across = kind === "box" ? Math.abs(x) * half[0] + Math.abs(y) * half[1] : Math.sqrt(x * x + y * y) * half[0];
  return across + Math.abs(dot(axes[2], way)) * half[2];
}

/** The room between two shapes along a direction from the first to the second. It is negative where they overlap in that view. */
export function gapAlong(a: Convex, b: Convex, way: Vector): number {
  return dot(b.at, way) - dot(a.at, way) - reachAlong(a, way) - reachAlong(b, way);
}

/** The point of a shape's core that is furthest along `way` times `sign`. */
export function corePoint({ kind, at, axes, half, skin }: Convex, way: Vector, sign: number): Vector {
  const u = axes[0];
  const v = axes[1];
  const w = axes[2];
  let x = sign * dot(u, way);
  let y = sign * dot(v, way);
  let z = sign * dot(w, way);
  if (kind === "box") {
    x = x < 0 ? skin - half[0] : half[0] - skin;
    y = y < 0 ? skin - half[1] : half[1] - skin;
  } else {
    const share = (half[0] - skin) / (Math.sqrt(x * x + y * y + (kind === "ball" ? z * z : 0)) || 1);
    x *= share;
    y *= share;
    if (kind === "ball") z *= share;
  }
  if (kind !== "ball") z = z < 0 ? skin - half[2] : half[2] - skin;
  return [
    at[0] + x * u[0] + y * v[0] + z * w[0],
    at[1] + x * u[1] + y * v[1] + z * w[1],
    at[2] + x * u[2] + y * v[2] + z * w[2],
  ];
}

/** An upright box, by its centre and half its size. */
export type Extent = Pick<Convex, "at" | "extent">;

/** Two things are at least this far apart. It is quick, and negative if their upright boxes overlap. */
export function roughGap(a: Extent, b: Extent): number {
  return Math.max(
    Math.abs(a.at[0] - b.at[0]) - a.extent[0] - b.extent[0],
    Math.abs(a.at[1] - b.at[1]) - a.extent[1] - b.extent[1],
    Math.abs(a.at[2] - b.at[2]) - a.extent[2] - b.extent[2],
  );
}

export function extentAround(things: readonly Extent[]): Extent {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const { at, extent } of things) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], at[axis] - extent[axis]);
      high[axis] = Math.max(high[axis], at[axis] + extent[axis]);
    }
  }
  return {
    at: [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2],
    extent: [(high[0] - low[0]) / 2, (high[1] - low[1]) / 2, (high[2] - low[2]) / 2],
  };
}
