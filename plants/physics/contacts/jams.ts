import { toSeconds } from "../../../engine/simulation/time.ts";
import { gapAlong, roughGap } from "../geometry/convex.ts";
import { separation } from "../geometry/distance.ts";
import { cross, GRAVITY, lengthOf, subtract } from "../geometry/space.ts";
import type { Part } from "../parts/part.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import type { Body, Piece } from "./body.ts";
import { Neighbours } from "./neighbours.ts";
import type { PhysicsScope } from "./scope.ts";

/** A part that the solver leaves this many millimetres inside something did not get out of the way. */
const JAMMED = 0.6;
/** A part that is squeezed by this many millimetres may leave at so many times the speed of what squeezes it. */
const [SQUEEZED, FASTEST_ESCAPE] = [0.2, 2];
/** No point of a mechanism goes further than this many millimetres in a step of the parts. */
const LONGEST_STEP = 100;
const LONGEST_LEAP = 20;
/** A part lies up to this many millimetres inside what bears it. */
const RESTING = 0.1;
/** A part whose speed and whose way in a step differ by this many millimetres has hit something, or is wedged. */
const RESTLESS = 0.3;

/** Parts that are pressed together, and by how many millimetres the deepest is inside something. */
interface Pack {
  parts: Set<Part>;
  depth: number;
}

/** A mechanism at some parts, in one step of theirs. It goes `shift` millimetres, and `pushes` if that is against any of them. */
export interface Approach {
  parts: readonly Part[];
  shift: number;
  pushes: boolean;
}

type PiecesOf = (body: Body, part: Piece) => Piece[];

const piecesNow: PiecesOf = ({ place }, { shape }) => (roughGap(place.extent, shape) < 0 ? place.pieces : []);

const isPast = ({ isDisc, shape: { at, axes, half } }: Piece, part: Piece): boolean =>
  isDisc === true && lengthOf(cross(subtract(part.shape.at, at), axes[2])) > half[0];

/** Some parts with all that they press on. `piecesOf` gives a body's solids, if they may be near a part. */
export function packOf(near: Neighbours, first: Iterable<Part>, piecesOf = piecesNow): Pack {
  const pack = { parts: new Set(first), depth: 0 };
  for (const part of pack.parts) {
    const own = near.pieceOf(part);
    const depthIn = ({ shape, meetsParts }: Piece, reach: number): number => {
      if (!meetsParts || roughGap(own.shape, shape) >= reach) return -Infinity;
      const depth = -gapAlong(own.shape, shape, separation(own.shape, shape, reach + 1).normal);
      pack.depth = Math.max(pack.depth, depth);
      return depth;
    };
    for (const body of near.bodies)
      for (const piece of piecesOf(body, own)) if (!isPast(piece, own)) depthIn(piece, -RESTING);
    for (const other of near.partsNear(own.shape, LONGEST_LEAP)) {
      // One that has just been shot away belongs to it too.
      const reach = Math.min(LONGEST_LEAP, JAMMED + lengthOf(subtract(other.pose.at, other.previous.at)));
      if (other !== part && depthIn(near.pieceOf(other), reach) > -reach) pack.parts.add(other);
    }
  }
  return pack;
}

function isRestless({ seat, held, pose: { at }, previous, run }: Part): boolean {
  if (seat || held) return false;
  for (let axis = 0; axis < 3; axis++) if (Math.abs(at[axis] - previous.at[axis] - run[axis]) > RESTLESS) return true;
  return false;
}

/**
 * The solver runs a step ahead of the clock, and takes every mechanism to be endlessly strong. Where it has squeezed parts into
 * something, or shot one out, this takes their step back. It returns the approaches that have to stop where they are.
 */
export function takeBackJams<T extends Approach>(
  scope: PhysicsScope,
  world: PartsWorld,
  approaches: readonly T[],
): Set<T> {
  const stopped = new Set<T>();
  if (approaches.length === 0 && !world.parts.some(isRestless)) return stopped;
  const [before, after] = [
    new Neighbours(scope, ({ previous }) => previous),
    new Neighbours(scope, ({ pose }) => pose),
  ];
  const end = scope.simulation.clock.now + world.step;
  const atEnd = new Map<Body, Piece[]>();
  const piecesAtEnd: PiecesOf = (body, part) => {
    if (!body.frame.moves) return piecesNow(body, part);
    if (roughGap(body.place.extent, part.shape) > LONGEST_STEP) return [];
    if (!atEnd.has(body)) atEnd.set(body, body.piecesIn(body.frame.at(end)));
    return atEnd.get(body) as Piece[];
  };
  const seconds = toSeconds(world.step);
  const fastest = FASTEST_ESCAPE * Math.max(...approaches.map(({ shift }) => shift));
  const isShot = ({ run, earlierRun }: Part): boolean =>
    lengthOf(run) > Math.max(fastest, lengthOf(earlierRun)) + 4 * GRAVITY * 1000 * seconds * seconds;
  const packs = approaches.map(({ parts }) => packOf(after, parts, piecesAtEnd));
  const stuck = new Set<Part>();
  for (const { parts, depth } of packs) {
    const shot = [...parts].some(isShot);
    if (depth <= JAMMED && !shot) continue;
    const earlier = packOf(before, parts).depth;
    if (depth > Math.max(JAMMED, earlier) || (shot && Math.max(depth, earlier) > SQUEEZED))
      for (const part of parts) stuck.add(part);
  }
  // Parts can also be wedged between things that all stand.
  const seen = new Set(packs.flatMap(({ parts }) => [...parts]));
  for (const part of world.parts) {
    if (seen.has(part) || !isRestless(part)) continue;
    const { parts, depth } = packOf(after, [part], piecesAtEnd);
    const isWorse = depth > JAMMED && depth > packOf(before, parts, piecesAtEnd).depth;
    for (const each of parts) {
      seen.add(each);
      if (isWorse) stuck.add(each);
    }
  }
  // Whatever pushes one of those parts stops, and so do the other parts that it pushes.
  for (let known = -1; known < stopped.size; ) {
    known = stopped.size;
    for (const [at, approach] of approaches.entries()) {
      if (!approach.pushes || ![...packs[at].parts].some((part) => stuck.has(part))) continue;
      stopped.add(approach);
      for (const part of packs[at].parts) stuck.add(part);
    }
  }
  for (const part of stuck) world.takeBack(part);
  return stopped;
}
