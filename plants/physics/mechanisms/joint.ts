import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import type { Solid } from "../geometry/solid.ts";
import { AXES, type Axis, ORIGIN, type Pose, scale, turnedBy, upright } from "../geometry/space.ts";

export interface JointKind {
  /**
   * A `slide` shifts its solids, in millimetres, and a `turn` swings them about the component's origin, in revolutions.
   * A `surface` leaves them in place and runs their skin, as on a belt. The other two are only drawn: a `spin` turns
   * each solid about its own centre, and a `stretch` gives each that length, from its low end.
   */
  kind: "slide" | "turn" | "surface" | "spin" | "stretch";
  axis: Axis;
}

export interface Joint extends JointKind {
  /** @internal A level `surface` along X runs round a centre that is so far along its Y. Its value is its way at the origin. */
  bend?: number;
  /** Its value now, or as far as can be told at a time just ahead. */
  at(time: Nanoseconds): number;
}

export function carries({ kind }: JointKind): boolean {
  return kind === "slide" || kind === "turn";
}

/** Where a joint has taken its component's frame. */
export function displacement({ kind, axis }: JointKind, value: number): Pose {
  if (kind === "turn") return { at: ORIGIN, rotation: turnedBy(360 * value, axis) };
  return upright(kind === "slide" ? scale(AXES[axis], value) : ORIGIN);
}

/** The friction of a solid that has none of its own. */
export const PLAIN_FRICTION = 0.3;

/** Whether a solid is in the way of other things, where there are contacts. */
export function isHard(solid: Solid, joints: Readonly<Record<string, JointKind>>): boolean {
  if (solid.drawnOnly) return false;
  if (solid.friction !== undefined) return true;
  const kind = solid.joint === undefined ? undefined : joints[solid.joint].kind;
  const isMark = (solid.glow ?? solid.label ?? solid.shows) !== undefined;
  return !isMark && !solid.atShaft && kind !== "spin" && kind !== "stretch" && kind !== "surface";
}
