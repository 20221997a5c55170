import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { AXES, compose, GRAVITY, type Pose, rotate } from "../geometry/space.ts";
import { carries, displacement, type Joint } from "./joint.ts";

/** A place on the machine: a pose within another frame, after one of that frame's joints has moved it. */
export class Frame {
  /** Where it is at time 0. */
  readonly start: Pose;
  /** Whether some joint carries it. */
  readonly moves: boolean;

  constructor(
    private readonly pose: Pose,
    readonly parent?: Frame,
    readonly joint?: Joint,
  ) {
    this.moves = (parent?.moves ?? false) || (joint !== undefined && carries(joint));
    this.start = this.locate(0);
  }

  /** Whether some joint turns it. */
  get turns(): boolean {
    return this.joint?.kind === "turn" || (this.parent?.turns ?? false);
  }

  /** What gravity gives a mass that slides along its X, in metres a second squared. */
  get gravityAlongX(): number {
    const rise = rotate(this.start.rotation, AXES.x)[2];
    return Math.abs(rise) < 1e-12 ? 0 : -GRAVITY * rise;
  }

  /** Where it is now, or as far as can be told at a time just ahead. */
  at(time: Nanoseconds): Pose {
    return this.moves ? this.locate(time) : this.start;
  }

  private locate(time: Nanoseconds): Pose {
    const { pose, parent, joint } = this;
    const moved = joint ? compose(displacement(joint, joint.at(time)), pose) : pose;
    return parent ? compose(parent.at(time), moved) : moved;
  }
}
