import type { Solid } from "../../../plants/physics/geometry/solid.ts";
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
  type Vector,
} from "../../../plants/physics/geometry/space.ts";
import { displacement, type JointKind } from "../../../plants/physics/mechanisms/joint.ts";

/** Nothing can be scaled to nothing. In millimetres. */
const THINNEST = 0.01;

/** A solid at rest, once its `swing` has made so many turns. */
export function swung(solid: Solid, { axis }: JointKind, turns: number): Solid {
  const { at, rotation = UPRIGHT, swing: { about } = { about: at } } = solid;
  const hinge = { at: about, rotation: turnedBy(360 * (turns % 1), axis) };
  return { ...solid, ...compose(hinge, { at: subtract(at, about), rotation }) };
}

/** Where a joint has taken something from its place of rest, and its size there. */
export function followed(
  { at, size, rotation = UPRIGHT }: Pick<Solid, "at" | "size" | "rotation">,
  joint?: JointKind,
  value?: number,
): Pose & { size: Vector } {
  if (!joint || value === undefined) return { at, rotation, size };
  if (joint.kind === "spin") return { at, rotation: chain(turnedBy(360 * (value % 1), joint.axis), rotation), size };
  if (joint.kind !== "stretch") return { ...compose(displacement(joint, value), { at, rotation }), size };
  const along = "xyz".indexOf(joint.axis);
  return {
    at: add(at, scale(AXES[joint.axis], (value - size[along]) / 2)),
    rotation,
    size: size.with(along, Math.max(THINNEST, value)) as unknown as Vector,
  };
}
