import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { type Convex, reachAlong, roughGap } from "../geometry/convex.ts";
import { AXES, add, cross, dot, lengthOf, ORIGIN, scale, subtract, type Vector } from "../geometry/space.ts";
import { addTwist, type Hit, STILL, sweep, type Twist } from "../geometry/sweep.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { Part } from "../parts/part.ts";
import { type Body, frictionOn, type Piece } from "./body.ts";
import type { Neighbours } from "./neighbours.ts";

// Distances here are in the unit of the travel, counted from where it is now, unless their names say millimetres.

/** Contacts within this many millimetres of the first one come together with it. */
const TOGETHER = 0.5;
/** Of how far a part is inside what is behind it, this many millimetres count against the room. */
const MOST_SUNK = 0.1;
/** A part that can give less than this many millimetres by turning lies flat already. */
const FLAT = 0.2;
const LONGEST_CHAIN = 200;

/** A part that the travel would move, from `start` on, by `velocity` for each unit. */
export interface Pushed {
  start: number;
  velocity: Vector;
  /** Only for a part that the mechanism itself touches: millimetres by which a unit closes on it. */
  closing?: number;
  lock?: Lock;
}

/** A chain of parts that ends on a solid. */
export interface Lock {
  room: number;
  /** From the first that is pushed. */
  parts: Part[];
  backing: Body;
  /** The least coefficient of friction along the chain, and that of its last contact. */
  friction: number;
  backFriction: number;
}

/** The contact through which a part is pushed, or by which it is held up. */
interface Touch {
  /** When the two touch. */
  at: number;
  hit: Hit;
  shape: Convex;
  friction: number;
}

/** A body of the mechanism against a part. */
export interface Push {
  pusher: Body;
  part: Part;
  entry: Touch;
  lock?: Lock;
}

const earliest = <T extends Touch>(touches: T[]): T => touches.reduce((a, b) => (b.at < a.at ? b : a));

const comingWith = (first: Touch, touches: Touch[]): Convex[] =>
  touches.filter(({ at, hit }) => (at - first.at) * hit.closing <= TOGETHER).map(({ shape }) => shape);

/** Whether friction holds a part between two faces, the one pushing along `into` and the other met along `onto`. */
function isWedged(into: Vector, onto: Vector, first: number, second: number): boolean {
  return dot(into, onto) * Math.sqrt((1 + first * first) * (1 + second * second)) > 1 - first * second;
}

/** Whether the push misses what is behind the part by so much that the part turns or tips out of the way. */
function turnsAway(part: Convex, into: Vector, pushers: Convex[], blockers: Convex[], friction: number): boolean {
  const level = cross(into, Math.abs(into[2]) > 0.99 ? AXES.x : AXES.z);
  const sideways = scale(level, 1 / lengthOf(level));
  const cone = friction * 2 * reachAlong(part, into);
  return [sideways, cross(into, sideways)].some((way) => {
    const [ahead, behind] = [pushers, blockers].map((shapes) => [
      Math.min(...shapes.map((shape) => dot(shape.at, way) - reachAlong(shape, way))),
      Math.max(...shapes.map((shape) => dot(shape.at, way) + reachAlong(shape, way))),
    ]);
    return Math.max(ahead[0] - behind[1], behind[0] - ahead[1]) > cone;
  });
}

/** By how many millimetres a part that is caught askew gets thinner as it turns flat against what is behind it. */
function giveBySquaring({ kind, axes, half, skin }: Convex, entry: Hit, exit: Hit): number {
  if (kind === "ball") return 0;
  const facing = axes.map((axis) => Math.abs(dot(axis, exit.normal)));
  const nearest = kind === "box" ? facing.indexOf(Math.max(...facing)) : facing[2] > Math.SQRT1_2 ? 2 : 0;
  return dot(subtract(exit.from, entry.to), exit.normal) - 2 * (half[nearest] - skin);
}

/** Follows what a travel would push within `most` of its units: which parts, and whether a chain of them ends on a solid. */
export class PushSearch {
  readonly pushed = new Map<Part, Pushed>();
  /** Those that it may touch, also without pushing them. */
  readonly nearby = new Set<Part>();
  /** The first contact, and the one whose chain is the first to end on a solid. */
  first: Push | undefined;
  stall: Required<Push> | undefined;
  private readonly twists = new Map<Body, Twist>();

  /** `change` is the travel's way in the step ahead, which tells how other mechanisms move meanwhile. */
  constructor(
    private readonly near: Neighbours,
    private readonly travel: Travel,
    private readonly way: number,
    private readonly most: number,
    private readonly change: number,
    private readonly time: Nanoseconds,
    private readonly step: Nanoseconds,
  ) {}

  /** Follows the parts that a body meets, among `parts`. */
  from(pusher: Body, parts: readonly Part[]): void {
    const twist = addTwist(STILL, pusher.twistBy(this.travel), this.way);
    const reach = pusher.fastestPointBy(twist);
    for (const part of this.near.partsNearBody(pusher, reach * this.most, parts)) {
      const { pieces } = pusher.place;
      const { shape } = this.near.pieceOf(part);
      if (pieces.some((piece) => roughGap(piece.shape, shape) <= reach * this.most)) this.nearby.add(part);
      const touches = pieces.flatMap((piece) => {
        const hit = piece.meetsParts ? sweep(piece.shape, twist, shape, STILL, this.most) : undefined;
        return hit ? { at: hit.touch, hit, shape: piece.shape, friction: frictionOn(part, piece) } : [];
      });
      if (touches.length === 0) continue;
      const entry = earliest(touches);
      const lock = this.follow(pusher, part, entry, comingWith(entry, touches), 0);
      (this.pushed.get(part) as Pushed).closing = entry.hit.closing;
      if (entry.at < (this.first?.entry.at ?? Infinity)) this.first = { pusher, part, entry };
      if (!lock) continue;
      const sooner = ((this.stall?.lock.room ?? Infinity) - lock.room) * entry.hit.closing;
      // Of a rod's end and the pad that is flush with it, the one with more friction holds the part.
      const gripsBetter = lock === this.stall?.lock && entry.friction > this.stall.entry.friction;
      const isFlush = gripsBetter && (entry.at - (this.first?.entry.at ?? 0)) * entry.hit.closing < MOST_SUNK;
      if (sooner > 0 || isFlush) this.stall = { pusher, part, entry, lock };
    }
  }

  /** Of a body that may be behind a part, for each unit of this travel. */
  private twistOf(body: Body, pusher: Body): Twist {
    let twist = this.twists.get(body) ?? STILL;
    if (body.links.length === 0 || this.twists.has(body)) return twist;
    for (const link of body.links) {
      const own = link.travel === this.travel;
      const other =
        this.change === 0 || pusher.links.includes(link) ? 0 : link.changeIn(this.time, this.step) / this.change;
      twist = addTwist(twist, link.twistAt(this.time), own ? this.way * link.ratio : other);
    }
    this.twists.set(body, twist);
    return twist;
  }

  private follow(pusher: Body, part: Part, entry: Touch, pushers: Convex[], depth: number): Lock | undefined {
    const known = this.pushed.get(part);
    if (known && (known.start - entry.at) * entry.hit.closing < MOST_SUNK) return known.lock;
    const { normal: into, closing } = entry.hit;
    const own: Pushed = { start: entry.at, velocity: scale(into, closing) };
    this.pushed.set(part, own);
    let { shape } = this.near.pieceOf(part);
    let from = entry.at;
    let wall: Vector | undefined;
    // It slides along the first thing that it meets at a slant, and then along the corner of two.
    for (let slides = 0; depth < LONGEST_CHAIN; slides++) {
      const blocks = this.blocksOf(pusher, part, shape, own.velocity, from, depth);
      if (blocks.length === 0) break;
      const block = earliest(blocks);
      const onto = block.hit.normal;
      const free = wall ? cross(wall, onto) : subtract(into, scale(onto, dot(into, onto)));
      const share = dot(free, into) / (lengthOf(free) || 1);
      const wedged = wall
        ? slides > 1 || isWedged([Math.sqrt(1 - share * share), 0, 0], AXES.x, entry.friction, block.friction)
        : isWedged(into, onto, entry.friction, block.friction);
      if (wedged || Math.abs(share) < 0.01) {
        const stays = !turnsAway(
          shape,
          into,
          pushers,
          comingWith(block, blocks),
          Math.min(entry.friction, block.friction),
        );
        const sunk = Math.min(0, block.hit.touch * block.hit.closing + MOST_SUNK);
        const give = slides > 0 ? 0 : giveBySquaring(shape, entry.hit, block.hit) + sunk;
        if (!stays) break;
        const { parts, backing, friction, backFriction } = block.lock;
        const room = block.at + (give > FLAT ? give / block.hit.closing : 0);
        own.lock = {
          room,
          parts: [part, ...parts],
          backing,
          friction: Math.min(friction, entry.friction),
          backFriction,
        };
        break;
      }
      shape = { ...shape, at: add(shape.at, scale(own.velocity, Math.max(0, block.at - from))) };
      from = Math.max(from, block.at);
      own.velocity = scale(free, closing / dot(free, into));
      wall = onto;
    }
    return own.lock;
  }

  /** What would hold up a part that moves from `from` on: solids, and parts that are held up themselves. */
  private blocksOf(
    pusher: Body,
    part: Part,
    shape: Convex,
    velocity: Vector,
    from: number,
    depth: number,
  ): (Touch & { lock: Lock })[] {
    const { near, most } = this;
    const twist = { shift: velocity, spin: ORIGIN };
    const reach = lengthOf(velocity) * most;
    const touchOf = (piece: Piece, other: Twist, friction: number): Touch | undefined => {
      const hit = piece.meetsParts ? sweep(shape, twist, piece.shape, other, most) : undefined;
      const own = hit ? dot(velocity, hit.normal) : 0;
      if (!hit || own <= 0) return undefined;
      const touch = Math.max(hit.touch, -MOST_SUNK / hit.closing);
      const at = touch + (from * own) / hit.closing;
      return at <= most ? { at, hit, shape: piece.shape, friction } : undefined;
    };
    const blocks: (Touch & { lock: Lock })[] = [];
    for (const body of near.bodies) {
      if (body.links.at(-1) === pusher.links.at(-1)) continue;
      const other = this.twistOf(body, pusher);
      if (roughGap(body.place.extent, shape) > reach + body.fastestPointBy(other) * most) continue;
      for (const piece of body.place.pieces) {
        const touch = touchOf(piece, other, frictionOn(part, piece));
        if (!touch) continue;
        const { at: room, friction } = touch;
        blocks.push({ ...touch, lock: { room, parts: [], backing: body, friction, backFriction: friction } });
      }
    }
    for (const next of near.partsNear(shape, reach)) {
      const piece = near.pieceOf(next);
      const touch =
        next === part ? undefined : touchOf(piece, STILL, (piece.friction + near.pieceOf(part).friction) / 2);
      const lock = touch && this.follow(pusher, next, { ...touch, shape }, [shape], depth + 1);
      if (touch && lock) blocks.push({ ...touch, at: lock.room, lock });
    }
    return blocks;
  }
}
