import {
  add,
  chain,
  compose,
  headingOf,
  inverse,
  ORIGIN,
  type Pose,
  type Quaternion,
  rotate,
  turnedBy,
  UPRIGHT,
  upright,
  type Vector,
} from "../physics/geometry/space.ts";
import { Frame } from "../physics/mechanisms/frame.ts";
import type { Joint } from "../physics/mechanisms/joint.ts";
import type { ComponentSpec } from "./spec.ts";

export const WORKING_HEIGHT = 800;
const ROW_SPACING = 1500;

/** The name of the component that a component stands on, follows or is mounted on. */
export function hostOf({ mount, links }: ComponentSpec): string | undefined {
  return mount ?? links.on ?? links.after ?? links.through;
}

/** Whether it is left to the operator panel or the control cabinet to give it a place. */
export function isEnclosed(spec: ComponentSpec): boolean {
  return spec.definition.place !== "floor" && !spec.at && !hostOf(spec);
}

/** What the twin file says of a component's place. A tilt raises its +X. */
export function givenPose({ at = ORIGIN, turnDegrees, tiltDegrees }: ComponentSpec): Pose {
  return { at, rotation: chain(turnedBy(turnDegrees), turnedBy(-tiltDegrees, "y")) };
}

/** Within a frame, the rotation that takes its tilt away. */
function levelling({ start }: Frame): Quaternion {
  return chain(inverse(start.rotation), headingOf(start.rotation));
}

export function frameOnFloor(spec: ComponentSpec, all: readonly ComponentSpec[]): Frame {
  const pose = givenPose(spec);
  if (spec.at || spec.definition.place !== "floor") return new Frame(pose);
  const row = all.filter((each) => each.definition.place === "floor" && !hostOf(each)).indexOf(spec);
  return new Frame({ ...pose, at: [0, row * ROW_SPACING, WORKING_HEIGHT] });
}

/** What is mounted starts out level, so that a gripper on a vertical slide needs no tilt to undo the slide's. */
export function frameOnMount(spec: ComponentSpec, host: Frame, at: Vector = ORIGIN, joint?: Joint): Frame {
  return new Frame(compose({ at, rotation: levelling(host) }, givenPose(spec)), host, joint);
}

/** `at` shifts a component from its seat along the host's axes, and its turn is about the seat. */
export function frameOnSeat(spec: ComponentSpec, host: Frame, seat: Pose = upright(ORIGIN)): Frame {
  const base = spec.definition.staysLevel ? levelling(host) : UPRIGHT;
  const { at, rotation } = givenPose(spec);
  return new Frame({ at: add(seat.at, rotate(base, at)), rotation: chain(chain(base, seat.rotation), rotation) }, host);
}
