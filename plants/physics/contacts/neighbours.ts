import { type Convex, type Extent, gapAlong, roughGap, SOLID_SKIN } from "../geometry/convex.ts";
import { separation } from "../geometry/distance.ts";
import { dot, type Pose, subtract, type Vector } from "../geometry/space.ts";
import type { Part } from "../parts/part.ts";
import { type Body, frictionOn, PART_SKIN, type Piece, partPiece } from "./body.ts";
import type { PhysicsScope } from "./scope.ts";

/** A part that is within this many millimetres of something touches it. */
const TOUCHING = 0.15;
/** A contact bears weight if its normal rises by more than this. */
const LEAST_RISE = 0.3;

/** What a part lies on: a body, or else another part. */
export interface Support {
  body?: Body;
  part?: Part;
  /** Out of the support. */
  normal: Vector;
  friction: number;
  /** Of the part's weight. */
  share: number;
}

/** Whether a body is moved by all that moves another, and by more. */
const ridesOn = ({ links }: Body, { links: under }: Body): boolean =>
  links.length > under.length && under.every((link, at) => link === links[at]);

/** The usual case, which needs no search: a part's middle is over the top of a box, and its lowest point is level with that. */
function liesFlatOn(box: Convex, part: Convex): boolean {
  const { kind, at, axes, half } = box;
  if (kind !== "box" || Math.abs(gapAlong(box, part, axes[2])) > TOUCHING) return false;
  const offset = subtract(part.at, at);
  return Math.abs(dot(offset, axes[0])) < half[0] && Math.abs(dot(offset, axes[1])) < half[1];
}

/** The loose parts and what is around them, at one instant. Each answer is worked out when it is first asked for. */
export class Neighbours {
  readonly bodies: readonly Body[];
  /** Those that nothing holds. */
  readonly parts: readonly Part[];
  private readonly pieces = new Map<Part, Piece>();
  private readonly supports = new Map<Part, Support[]>();
  private unseated: readonly Part[] | undefined;

  constructor(
    { assembly, world }: PhysicsScope,
    readonly poseOf: (part: Part) => Pose,
  ) {
    const { bodies, heldBodies } = assembly;
    this.bodies = heldBodies.length > 0 ? [...bodies, ...heldBodies] : bodies;
    this.parts = world?.parts.filter(({ held }) => !held) ?? [];
  }

  pieceOf(part: Part): Piece {
    let piece = this.pieces.get(part);
    if (!piece) {
      piece = partPiece(part, this.poseOf(part));
      this.pieces.set(part, piece);
    }
    return piece;
  }

  /** The parts that may be within `reach` of a box. */
  partsNear({ at, extent }: Extent, reach: number, among = this.parts): Part[] {
    const near: Part[] = [];
    for (const part of among) {
      const { pose, previous, radius } = part;
      const most = reach + radius + Math.abs(pose.at[0] - previous.at[0]) + Math.abs(pose.at[1] - previous.at[1]);
      if (Math.abs(pose.at[0] - at[0]) > extent[0] + most || Math.abs(pose.at[1] - at[1]) > extent[1] + most) continue;
      if (roughGap(this.pieceOf(part).shape, { at, extent }) <= reach) near.push(part);
    }
    return near;
  }

  /** The same for a body. */
  partsNearBody(body: Body, reach: number, among = this.parts): readonly Part[] {
    if (among.length === 0) return among;
    const near = this.partsNear(body.roughExtent, reach, among);
    return near.length === 0 ? near : this.partsNear(body.place.extent, reach, near);
  }

  /** The direction from a piece into a part, if the two touch. */
  normalFrom({ shape, meetsParts }: Piece, part: Part): Vector | undefined {
    const own = this.pieceOf(part).shape;
    if (!meetsParts || roughGap(shape, own) > TOUCHING) return undefined;
    if (liesFlatOn(shape, own)) return shape.axes[2];
    const most = shape.skin + own.skin + TOUCHING;
    const { distance, normal } = separation(shape, own, most);
    return distance <= most ? normal : undefined;
  }

  supportsOf(part: Part): readonly Support[] {
    let supports = this.supports.get(part);
    if (!supports) {
      supports = this.findSupports(part);
      for (const support of supports) support.share = 1 / supports.length;
      this.supports.set(part, supports);
    }
    return supports;
  }

  /** The parts that lie on a part, each with the share of its weight that it puts there. */
  partsOn(part: Part): { part: Part; share: number }[] {
    // A part that rides a belt lies on nothing else.
    this.unseated ??= this.parts.filter(({ seat }) => !seat);
    return this.partsNear(this.pieceOf(part).shape, PART_SKIN + SOLID_SKIN, this.unseated).flatMap((other) => {
      const support = other === part ? undefined : this.supportsOf(other).find((each) => each.part === part);
      return support ? { part: other, share: support.share } : [];
    });
  }

  private findSupports(part: Part): Support[] {
    const { shape } = this.pieceOf(part);
    const under = (piece: Piece): Support | undefined => {
      const normal = this.normalFrom(piece, part);
      if (!normal || normal[2] <= LEAST_RISE) return undefined;
      return { body: undefined, part: undefined, normal, friction: frictionOn(part, piece), share: 1 };
    };
    const onBodies = this.bodies.flatMap((body) => {
      const { place } = body;
      if (roughGap(place.extent, shape) > TOUCHING) return [];
      for (const piece of place.pieces) {
        const support = under(piece);
        if (support) return Object.assign(support, { body });
      }
      return [];
    });
    // A fork that only touches a pallet on its shelf carries nothing yet.
    if (onBodies.length > 0) return onBodies.filter(({ body }) => !onBodies.some((other) => ridesOn(body, other.body)));
    return this.partsNear(shape, TOUCHING).flatMap((other) => {
      const piece = this.pieceOf(other);
      // Only a lower part bears another, so that no part ends up lying on itself.
      const support = piece.shape.at[2] < shape.at[2] ? under(piece) : undefined;
      const friction = (piece.friction + this.pieceOf(part).friction) / 2;
      return support ? Object.assign(support, { part: other, friction }) : [];
    });
  }
}
