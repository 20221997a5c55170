import { type Extent, roughGap } from "../geometry/convex.ts";
import { separation } from "../geometry/distance.ts";
import { add, cross, dot, lengthOf, scale, subtract, type Vector } from "../geometry/space.ts";
import type { Body } from "./body.ts";
import type { Link } from "./link.ts";

/** What two components are to each other: they `collide`, are meant to `touch`, or `pass` through each other. */
export type Relation = "collide" | "touch" | "pass";

/** A link that moves one body of a pair, and not the other. */
export interface Side {
  link: Link;
  /** 1 if it moves the first body, and -1 if the second. */
  sign: number;
  /** No point of that body moves more millimetres for one unit of the link's value. */
  rate: number;
  /** The link's value when the pair's clearance was measured. */
  seen: number;
}

/** Two bodies that could meet. Its clearance is a fact of geometry, so it stays true through a restore, and is not saved. */
export interface Pair {
  id: string;
  a: Body;
  b: Body;
  sides: Side[];
  meantToTouch: boolean;
  clearance: number;
}

/** All the room that a body can take by some of its links, and for each of those the `rate` of a `Side`. */
interface Sweep {
  extent: Extent;
  rates: number[];
}

const absolute = (vector: Vector): Vector => [Math.abs(vector[0]), Math.abs(vector[1]), Math.abs(vector[2])];

function sweptBy(link: Link, { at, extent }: Extent, time: number): { extent: Extent; rate: number } {
  const { shift, spin } = link.twistAt(time);
  if (!link.turns) {
    const [least, most] = link.range;
    const middle = add(at, scale(shift, (least + most) / 2 - link.joint.at(time)));
    return { extent: { at: middle, extent: add(extent, scale(absolute(shift), (most - least) / 2)) }, rate: 1 };
  }
  const axis = scale(spin, 1 / lengthOf(spin));
  const hub = link.base.at(time).at;
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
    subtract(add(at, extent.map((half, each) => ((corner >> each) & 1 ? half : -half)) as unknown as Vector), hub),
  );
  const radius = Math.max(...corners.map((corner) => lengthOf(cross(corner, axis))));
  const halfLength = dot(extent, absolute(axis));
  const across = (share: number): number =>
    Math.abs(share) * halfLength + radius * Math.sqrt(Math.max(0, 1 - share * share));
  return {
    extent: {
      at: add(hub, scale(axis, dot(subtract(at, hub), axis))),
      extent: [across(axis[0]), across(axis[1]), across(axis[2])],
    },
    rate: 2 * Math.PI * radius,
  };
}

/** Finds the pairs of bodies that could ever meet. Those that never can cost nothing afterwards. */
export class PairFinder {
  private readonly sweeps = new Map<Body, Sweep[]>();

  constructor(
    private readonly time: number,
    private readonly relation: (a: string, b: string) => Relation,
  ) {}

  pairOf(a: Body, b: Body): Pair | undefined {
    let shared = 0;
    while (shared < a.links.length && a.links[shared] === b.links[shared]) shared++;
    if (a.owner === b.owner || (shared === a.links.length && shared === b.links.length)) return undefined;
    const [ofA, ofB] = [this.sweepOf(a, shared), this.sweepOf(b, shared)];
    if (roughGap(ofA.extent, ofB.extent) > 0) return undefined;
    const relation = this.relation(a.owner, b.owner);
    if (relation === "pass") return undefined;
    const sidesOf = ({ links }: Body, { rates }: Sweep, sign: number): Side[] =>
      links.slice(shared).map((link, at) => ({ link, sign, rate: rates[at], seen: 0 }));
    const sides = [...sidesOf(a, ofA, 1), ...sidesOf(b, ofB, -1)];
    return { id: `${a.id}|${b.id}`, a, b, sides, meantToTouch: relation === "touch", clearance: -Infinity };
  }

  /** By the body's links from `first` on. */
  private sweepOf(body: Body, first: number): Sweep {
    let sweeps = this.sweeps.get(body);
    if (!sweeps) {
      sweeps = [{ extent: body.place.extent, rates: [] }];
      for (const link of body.links.toReversed()) {
        const { extent, rate } = sweptBy(link, sweeps[0].extent, this.time);
        sweeps.unshift({ extent, rates: [rate, ...sweeps[0].rates] });
      }
      this.sweeps.set(body, sweeps);
    }
    return sweeps[first];
  }
}

/** Whether the two are inside each other now. */
export function overlaps({ a, b }: Pair): boolean {
  return a.place.pieces.some(({ shape: first }) =>
    b.place.pieces.some(
      ({ shape: second }) => roughGap(first, second) < 0 && separation(first, second, 0).distance === 0,
    ),
  );
}
