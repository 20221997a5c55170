import type { Nanoseconds } from "../../engine/simulation/time.ts";
import type { Axis } from "../geometry/space.ts";

export interface JointKind {
  /**
   * A `slide` shifts its solids, in millimetres. A `surface` leaves them in place and runs their skin, as on a belt.
   * A `spin` turns each about its own centre, in revolutions, and is only drawn.
   */
  kind: "slide" | "surface" | "spin";
  axis: Axis;
}

export interface Joint extends JointKind {
  /** Its value now, or as far as can be told at a time just ahead. */
  at(time: Nanoseconds): number;
}
