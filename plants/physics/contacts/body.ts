import type { Clock } from "../../../engine/simulation/clock.ts";
import { type Convex, convexAt, type Extent, extentAround } from "../geometry/convex.ts";
import { lengthOf, ORIGIN, type Pose, scale, toWorld, upright } from "../geometry/space.ts";
import { addTwist, STILL, type Twist, velocityAt } from "../geometry/sweep.ts";
import type { Frame } from "../mechanisms/frame.ts";
import type { Travel } from "../mechanisms/travel.ts";
import { PART_FRICTION } from "../parts/obstacles.ts";
import { MATERIALS, type NewPart, type Part } from "../parts/part.ts";
import type { Link } from "./link.ts";

/** A loose part lies a little inside what bears it, so its skin is thicker than a solid's. */
export const PART_SKIN = 0.3;

/** A solid at its present place. */
export interface Piece {
  shape: Convex;
  /** Against cardboard. */
  friction: number;
  meetsParts: boolean;
  /** A round table, through whose rim the solver lets a part fall once its centre is beyond it. */
  isDisc?: boolean;
}

export const partPiece = ({ shape, size, material }: NewPart, pose: Pose): Piece => ({
  shape: convexAt(shape, size, pose, PART_SKIN),
  friction: PART_FRICTION * MATERIALS[material].grip,
  meetsParts: true,
});

/** Between a piece and a loose part. */
export const frictionOn = ({ material }: Part, { friction }: Piece): number => friction * MATERIALS[material].grip;

/** A body where it is at one instant. Its pieces are placed only when something is near enough to ask for them. */
class Place {
  readonly extent: Extent;
  private made: Piece[] | undefined;

  constructor(
    readonly values: readonly number[],
    readonly pose: Pose,
    { at, extent }: Extent,
    private readonly piecesIn: (pose: Pose) => Piece[],
  ) {
    this.extent = convexAt("box", scale(extent, 2), { at: toWorld(pose, at), rotation: pose.rotation }, 0);
  }

  get pieces(): Piece[] {
    this.made ??= this.piecesIn(this.pose);
    return this.made;
  }
}

/** Solids of one component that move as one, or the part that a component holds. */
export class Body {
  /** The joint that runs its skin, as that of a belt. */
  surface: Link | undefined;
  /** The handle of the part that it is. */
  part: number | undefined;
  private placed: Place | undefined;
  /** In its own frame. */
  private readonly extent: Extent;

  /** `links` carry it, from the floor outwards. Its `id` is the same in every twin of one build. */
  constructor(
    readonly id: string,
    readonly owner: string,
    readonly frame: Frame,
    readonly links: readonly Link[],
    private readonly clock: Clock,
    readonly piecesIn: (pose: Pose) => Piece[],
  ) {
    this.extent = extentAround(piecesIn(upright(ORIGIN)).map(({ shape }) => shape));
  }

  /** Where it is now. */
  get place(): Place {
    const { links, placed } = this;
    const { now } = this.clock;
    let isSame = placed !== undefined;
    for (let at = 0; isSame && at < links.length; at++) isSame = links[at].joint.at(now) === placed?.values[at];
    if (placed && isSame) return placed;
    this.placed = new Place(
      links.map(({ joint }) => joint.at(now)),
      this.frame.at(now),
      this.extent,
      this.piecesIn,
    );
    return this.placed;
  }

  /** A box around it that is quick to get: its place of some time ago, grown by how far it has slid since. */
  get roughExtent(): Extent {
    const { links, placed } = this;
    if (!placed) return this.place.extent;
    let slid = 0;
    for (let at = 0; at < links.length; at++) {
      const change = Math.abs(links[at].joint.at(this.clock.now) - placed.values[at]);
      if (change > 0 && links[at].turns) return this.place.extent;
      slid += change;
    }
    const { at, extent } = placed.extent;
    return slid === 0 ? placed.extent : { at, extent: [extent[0] + slid, extent[1] + slid, extent[2] + slid] };
  }

  /** How many millimetres some point of it moves, at most, by a twist. */
  fastestPointBy(twist: Twist): number {
    if (twist.spin === ORIGIN) return lengthOf(twist.shift);
    const { at, extent } = this.place.extent;
    return lengthOf(velocityAt(twist, at)) + lengthOf(twist.spin) * lengthOf(extent);
  }

  /** What one unit of its surface's travel does to its skin. */
  get skinTwist(): Twist {
    const { surface } = this;
    return surface ? addTwist(STILL, surface.twistAt(this.clock.now), surface.ratio) : STILL;
  }

  isMovedBy(travel: Travel): boolean {
    return this.links.some((link) => link.travel === travel);
  }

  /** What one unit of a travel does to it. */
  twistBy(travel: Travel): Twist {
    return twistBy(this.links, travel, this.clock.now);
  }
}

export function twistBy(links: readonly Link[], travel: Travel, time: number): Twist {
  let twist = STILL;
  for (const link of links) if (link.travel === travel) twist = addTwist(twist, link.twistAt(time), link.ratio);
  return twist;
}
