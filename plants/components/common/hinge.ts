import type { Solid } from "../../physics/geometry/solid.ts";
import {
  compose,
  ORIGIN,
  type Pose,
  rotate,
  turnedBy,
  UPRIGHT,
  upright,
  type Vector,
} from "../../physics/geometry/space.ts";
import type { Joint } from "../../physics/mechanisms/joint.ts";
import type { Travel } from "../../physics/mechanisms/travel.ts";
import { choice } from "../definition/parameters.ts";
import type { Track } from "../definition/ports.ts";

export const HINGE_PARAMETERS = {
  axis: choice("A vertical axis is its Z. A horizontal one is its Y", ["vertical", "horizontal"], "vertical"),
  direction: choice(
    "The way that it turns forward, seen from above, or from -Y on a horizontal axis. There, anticlockwise raises its +X",
    ["anticlockwise", "clockwise"],
    "anticlockwise",
  ),
};

/** The axis of a turning mechanism, through its origin. Its parts are laid out as if that were Z. */
export class Hinge {
  readonly isVertical: boolean;
  private readonly sign: number;
  private readonly pose: Pose;

  constructor({ axis, direction }: { axis: "vertical" | "horizontal"; direction: "anticlockwise" | "clockwise" }) {
    this.isVertical = axis === "vertical";
    this.sign = direction === "anticlockwise" ? 1 : -1;
    this.pose = { at: ORIGIN, rotation: this.isVertical ? UPRIGHT : turnedBy(90, "x") };
  }

  /** From that layout into the component's frame. */
  place(pose: Pose): Pose {
    return compose(this.pose, pose);
  }

  lay(solids: Solid[]): Solid[] {
    if (this.isVertical) return solids;
    return solids.map((solid) => ({
      ...solid,
      ...this.place({ at: solid.at, rotation: solid.rotation ?? UPRIGHT }),
      seamless: false,
    }));
  }

  /** Where a point of the layout is once it has turned so far. */
  turned(degrees: number, point: Vector): Pose {
    const rotation = turnedBy(this.sign * degrees);
    return this.place({ at: rotate(rotation, point), rotation });
  }

  /** Of a disc with this inertia about the axis. */
  inertia(about: number): Vector {
    return this.isVertical ? [about / 2, about / 2, about] : [about / 2, about, about / 2];
  }

  jointOf(travel: Travel): Joint {
    const turnsPerDegree = (this.isVertical ? this.sign : -this.sign) / 360;
    return { kind: "turn", axis: this.isVertical ? "z" : "y", at: (time) => turnsPerDegree * travel.at(time) };
  }

  /** Switches stand round `seat`, and an encoder is at `hub`. Both are points of the layout. */
  trackOf(travel: Travel, seat: Vector, hub: Vector): Track {
    return {
      travel,
      unit: "deg",
      seat: (degrees) => this.turned(degrees, seat),
      hub: this.place(upright(hub)),
      hinge: this.jointOf(travel),
    };
  }
}
