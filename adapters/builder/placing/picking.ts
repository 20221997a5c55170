import type { Solid } from "../../../plants/physics/geometry/solid.ts";
import {
  add,
  compose,
  inverse,
  type Pose,
  rotate,
  scale,
  toLocal,
  UPRIGHT,
  type Vector,
} from "../../../plants/physics/geometry/space.ts";
import { carries, displacement } from "../../../plants/physics/mechanisms/joint.ts";
import type { Body, Moment, Scene } from "../../../plants/twin/scene/scene.ts";
import type { Ray } from "../measures.ts";

/** A beam or a wire is thinner than a pointer is steady. */
const THINNEST = 16;

export interface Hit {
  /** The name of a body: a component, the panel or the cabinet. */
  component: string;
  point: Vector;
}

/** Where a solid is in the world at a moment. */
export function poseOf(solid: Solid, { frame, poseSlot, joints }: Body, { poses, values }: Moment): Pose {
  const joint = solid.joint === undefined ? undefined : joints[solid.joint];
  const base = poses[poseSlot ?? -1] ?? frame;
  const moved = joint && carries(joint) ? compose(base, displacement(joint, values[joint.slot] ?? 0)) : base;
  return compose(moved, { at: solid.at, rotation: solid.rotation ?? UPRIGHT });
}

/** How far along a ray it enters a solid. */
function entryOf(ray: Ray, { size, round }: Solid, pose: Pose): number {
  const [origin, direction] = [toLocal(pose, ray.origin), rotate(inverse(pose.rotation), ray.direction)];
  let [near, far] = [0, Infinity];
  for (let axis = 0; axis < 3; axis++) {
    const half = Math.max(size[axis], THINNEST) / 2;
    const [a, b] = [(-half - origin[axis]) / direction[axis], (half - origin[axis]) / direction[axis]];
    near = Math.max(near, Math.min(a, b));
    far = Math.min(far, Math.max(a, b));
  }
  if (round && near <= far) {
    const [u, v] = [0, 1, 2].filter((axis) => "xyz"[axis] !== round);
    const radius = Math.max(size[u], THINNEST) / 2;
    const square = direction[u] ** 2 + direction[v] ** 2 || 1e-12;
    const middle = -(origin[u] * direction[u] + origin[v] * direction[v]) / square;
    const spread = Math.sqrt(middle ** 2 - (origin[u] ** 2 + origin[v] ** 2 - radius ** 2) / square);
    [near, far] = [Math.max(near, middle - spread), Math.min(far, middle + spread)];
  }
  return near <= far && near > 0 ? near : Infinity;
}

/** The first thing that a ray meets. A pane or a zone counts only where nothing solid is behind it. */
export function hitBy(ray: Ray, { bodies }: Scene, moment: Moment, except: readonly string[] = []): Hit | undefined {
  const nearest = [0, 1].map(() => ({ way: Infinity, component: "" }));
  for (const body of bodies) {
    if (except.includes(body.name)) continue;
    for (const solid of body.solids) {
      const way = entryOf(ray, solid, poseOf(solid, body, moment));
      const isPane = solid.drawnAs === "mesh" || ((solid.finish.opacity ?? 0) > 0 && !solid.round);
      if (way < nearest[Number(isPane)].way) nearest[Number(isPane)] = { way, component: body.name };
    }
  }
  const hit = nearest.find(({ way }) => way < Infinity);
  return hit && { component: hit.component, point: add(ray.origin, scale(ray.direction, hit.way)) };
}
