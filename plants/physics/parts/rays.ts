import { add, dot, lengthOf, type Pose, scale, subtract, toLocal, toWorld, type Vector } from "../geometry/space.ts";
import type { Part } from "./part.ts";

/** A straight line from its first point to its second. */
export type Ray = readonly [Vector, Vector];

/** The shares of a ray's length between which it is inside something. Empty if the first is the greater. */
type Stretch = [enters: number, leaves: number];

const NOWHERE: Stretch = [1, 0];
const EVERYWHERE: Stretch = [0, 1];

export function rayFrom(pose: Pose, direction: Vector, length: number): Ray {
  return [pose.at, toWorld(pose, scale(direction, length))];
}

function withinSlab(start: number, run: number, half: number): Stretch {
  if (run === 0) return Math.abs(start) > half ? NOWHERE : EVERYWHERE;
  const [low, high] = [(-half - start) / run, (half - start) / run];
  return low < high ? [low, high] : [high, low];
}

function withinRadius(start: Vector, run: Vector, radius: number): Stretch {
  const [a, b, c] = [dot(run, run), dot(start, run), dot(start, start) - radius * radius];
  if (a < 1e-12) return c > 0 ? NOWHERE : EVERYWHERE;
  const root = Math.sqrt(b * b - a * c);
  return Number.isNaN(root) ? NOWHERE : [(-b - root) / a, (-b + root) / a];
}

/** How far along a ray it meets a part that is at `pose`, and grown by `margin`. Infinity if it misses. */
export function distanceTo(
  [from, to]: Ray,
  { shape, size }: Pick<Part, "shape" | "size">,
  pose: Pose,
  margin = 0,
): number {
  const start = toLocal(pose, from);
  const run = subtract(toLocal(pose, to), start);
  const half = (axis: number): number => size[axis] / 2 + margin;
  const slab = (axis: number): Stretch => withinSlab(start[axis], run[axis], half(axis));
  const stretches = {
    box: () => [0, 1, 2].map(slab),
    cylinder: () => [slab(2), withinRadius([start[0], start[1], 0], [run[0], run[1], 0], half(0))],
    ball: () => [withinRadius(start, run, half(0))],
  }[shape]();
  const enters = Math.max(0, ...stretches.map(([first]) => first));
  const leaves = Math.min(1, ...stretches.map(([, last]) => last));
  return enters <= leaves ? enters * lengthOf(run) : Infinity;
}

/** Whether a part with its centre at a point can be within `reach` of a ray. */
export function isNear([start, end]: Ray, { radius }: Pick<Part, "radius">, point: Vector, reach: number): boolean {
  const line = subtract(end, start);
  const along = Math.min(1, Math.max(0, dot(subtract(point, start), line) / dot(line, line)));
  return lengthOf(subtract(point, add(start, scale(line, along)))) <= radius + reach;
}

/** Whether a part keeps more than `reach` from a whole line throughout its step. It is asked of every part, and so makes no objects. */
export function isFarFrom(
  start: Vector,
  way: Vector,
  { previous: { at }, pose, radius }: Part,
  reach: number,
): boolean {
  const x = at[0] - start[0];
  const y = at[1] - start[1];
  const z = at[2] - start[2];
  const along = x * way[0] + y * way[1] + z * way[2];
  const near =
    radius + reach + Math.abs(pose.at[0] - at[0]) + Math.abs(pose.at[1] - at[1]) + Math.abs(pose.at[2] - at[2]);
  return x * x + y * y + z * z - along * along > near * near + 1;
}

/** The first part that a ray meets. */
export function firstHit(
  ray: Ray,
  parts: readonly Part[],
  poseOf: (part: Part) => Pose,
): { part: Part; distance: number } | undefined {
  let first: { part: Part; distance: number } | undefined;
  for (const part of parts) {
    const pose = poseOf(part);
    const distance = isNear(ray, part, pose.at, 0) ? distanceTo(ray, part, pose) : Infinity;
    if (distance < (first?.distance ?? Infinity)) first = { part, distance };
  }
  return first;
}
