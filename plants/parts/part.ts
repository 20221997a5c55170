import type { Pose, Vector } from "../geometry/space.ts";

export const MOST_PARTS = 2000;

/** A loose box, as a source makes it. */
export interface NewPart {
  /** Its kind, which a bin can sort by. */
  kind: string;
  /** The component that fed it. */
  source: string;
  size: Vector;
  kilograms: number;
  colour: string;
  pose: Pose;
}

/** Physics runs one step ahead of the clock, so a part is always on its way from `previous` to `pose`. */
export interface Part extends NewPart {
  previous: Pose;
  /** Its rigid body. */
  handle: number;
}
