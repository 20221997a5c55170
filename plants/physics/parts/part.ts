import type { ColourName } from "../geometry/finishes.ts";
import { add, dot, inverse, lengthOf, type Pose, rotate, scale, type Vector } from "../geometry/space.ts";

export const MOST_PARTS = 2000;

/** A cylinder stands on its Z. */
export const PART_SHAPES = ["box", "cylinder", "ball"] as const;

export type PartShape = (typeof PART_SHAPES)[number];

/**
 * `grip` multiplies a surface's coefficient of friction. `sensed` is the share of its range at which an inductive
 * sensor sees it. A vacuum cup keeps the share `airtight` of its force.
 */
// biome-ignore format: a table
export const MATERIALS = {
  cardboard: { grip: 1,   sensed: 0,   magnetic: false, airtight: 0.6 },
  wood:      { grip: 1,   sensed: 0,   magnetic: false, airtight: 0.6 },
  stone:     { grip: 1,   sensed: 0,   magnetic: false, airtight: 0 },
  rubber:    { grip: 1.5, sensed: 0,   magnetic: false, airtight: 1 },
  plastic:   { grip: 0.7, sensed: 0,   magnetic: false, airtight: 1 },
  glass:     { grip: 0.7, sensed: 0,   magnetic: false, airtight: 1 },
  aluminium: { grip: 0.8, sensed: 0.4, magnetic: false, airtight: 1 },
  steel:     { grip: 0.8, sensed: 1,   magnetic: true,  airtight: 1 },
} as const;

export type Material = keyof typeof MATERIALS;

/** A loose part, as a source makes it. */
export interface NewPart {
  /** Its kind, which a bin can sort by. */
  kind: string;
  /** The component that fed it. */
  source: string;
  shape: PartShape;
  size: Vector;
  kilograms: number;
  /** The force in newtons that crushes it. */
  strength: number;
  material: Material;
  colour: ColourName;
  pose: Pose;
}

/** Physics runs one step ahead of the clock, so a part is always on its way from `previous` to `pose`. */
export interface Part extends NewPart {
  previous: Pose;
  /** Its rigid body. Unlike the object, it stays the same through a restore. */
  handle: number;
  /** How far its speed took it in the latest step, and in the one before. */
  run: Vector;
  earlierRun: Vector;
  /** What the solver's errors have taken from its body's position. */
  roundingError: Vector;
  /** Whether a gripper or a head has it. */
  held: boolean;
  /** The component that holds it, and its pose in the frame of that. A person's hand has none. */
  grip: { holder: string; offset: Pose } | undefined;
  /** The component whose grip is closed on it, also while that grip yields. */
  claim: string | undefined;
  /** With what force a mechanism presses on it against that grip, and until when that is taken to hold. */
  pinch: { newtons: number; until: number };
  /** While it is held: the kilograms of the parts that lie on it. */
  burden: number;
  /** Of the sphere around it. */
  radius: number;
  /** For how many steps its motion has not changed. */
  calm: number;
  /** While it rides a belt without the solver: which, and its box in that belt's frame. */
  seat: { lane: number; box: number[] } | undefined;
}

/** From a part's centre to the point of it that is furthest in a direction. */
export function farthestOf({ shape, size, pose }: NewPart, direction: Vector): Vector {
  const [x, y, z] = rotate(inverse(pose.rotation), direction);
  const half = (share: number, axis: number): number => (share < 0 ? -size[axis] : size[axis]) / 2;
  const round = (towards: Vector): Vector => scale(towards, size[0] / 2 / (lengthOf(towards) || 1));
  if (shape === "box") return rotate(pose.rotation, [half(x, 0), half(y, 1), half(z, 2)]);
  return rotate(pose.rotation, shape === "ball" ? round([x, y, z]) : add(round([x, y, 0]), [0, 0, half(z, 2)]));
}

/** How wide a part is along a direction of unit length. */
export function extentOf(part: NewPart, direction: Vector): number {
  return 2 * dot(farthestOf(part, direction), direction);
}
