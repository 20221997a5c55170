import type { Object3D } from "three";
import type { Solid } from "../../plants/physics/geometry/solid.ts";
import {
  AXES,
  add,
  chain,
  compose,
  type Pose,
  scale,
  subtract,
  turnedBy,
  UPRIGHT,
} from "../../plants/physics/geometry/space.ts";
import { displacement, type JointKind } from "../../plants/physics/mechanisms/joint.ts";

/** Nothing can be scaled to nothing. */
const THINNEST = 1e-4;

/** A solid at rest, once its `swing` has made so many turns. */
export function swung(solid: Solid, { axis }: JointKind, turns: number): Solid {
  const { at, rotation = UPRIGHT, swing: { about } = { about: at } } = solid;
  const hinge = { at: about, rotation: turnedBy(360 * (turns % 1), axis) };
  return { ...solid, ...compose(hinge, { at: subtract(at, about), rotation }) };
}

/** Puts an object where a joint has taken it from its place of rest. */
export function follow(
  object: Object3D,
  joint: JointKind,
  value: number,
  rest: Pick<Solid, "at" | "size" | "rotation">,
): void {
  const { at, size, rotation = UPRIGHT } = rest;
  let pose: Pose = compose(displacement(joint, value), { at, rotation });
  if (joint.kind === "spin") pose = { at, rotation: chain(turnedBy(360 * (value % 1), joint.axis), rotation) };
  if (joint.kind === "stretch") {
    const length = size["xyz".indexOf(joint.axis)];
    pose = { at: add(at, scale(AXES[joint.axis], (value - length) / 2)), rotation };
    object.scale[joint.axis] = Math.max(THINNEST, value / length);
  }
  object.position.set(...pose.at);
  object.quaternion.set(...pose.rotation);
}
