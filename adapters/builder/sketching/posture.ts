import { type Convex, convexOf, type Extent, extentAround, roughGap } from "../../../plants/physics/geometry/convex.ts";
import { separation } from "../../../plants/physics/geometry/distance.ts";
import { compose } from "../../../plants/physics/geometry/space.ts";
import type { Frame } from "../../../plants/physics/mechanisms/frame.ts";
import { carries, displacement, type Joint } from "../../../plants/physics/mechanisms/joint.ts";
import { PHYSICS_OF_VERSION } from "../../../plants/physics/options.ts";
import { type Component, hardSolidsOf } from "../../../plants/twin/component.ts";
import { Relations } from "../../../plants/twin/machine-physics.ts";
import type { Twin } from "../../../plants/twin/twin.ts";
import type { Posture } from "../sketch.ts";

// What is inside what, and how near a mechanism is to other things, in a twin that stands still.

/** The solids of one component that the same joints move. */
interface Piece extends Extent {
  owner: string;
  joints: Joint[];
  shapes: Convex[];
}

const jointsUnder = (frame: Frame | undefined): Joint[] =>
  frame ? [...jointsUnder(frame.parent), ...(frame.joint && carries(frame.joint) ? [frame.joint] : [])] : [];

function piecesOf({ spec, frame, solids, behaviour }: Component): Piece[] {
  const byJoint = new Map<Joint | undefined, Convex[]>();
  for (const solid of hardSolidsOf(spec, solids, behaviour, PHYSICS_OF_VERSION[2])) {
    const own = solid.joint === undefined ? undefined : behaviour.joints?.[solid.joint];
    const joint = own && carries(own) ? own : undefined;
    const pose = joint ? compose(frame.start, displacement(joint, joint.at(0))) : frame.start;
    byJoint.set(joint, [...(byJoint.get(joint) ?? []), convexOf(solid, pose)]);
  }
  return [...byJoint].map(([joint, shapes]) => ({
    ...extentAround(shapes),
    ...{ owner: spec.name, shapes, joints: [...jointsUnder(frame), ...(joint ? [joint] : [])] },
  }));
}

/** It is negative for pieces that are inside each other, and `least` for those that are further apart. */
function gapBetween(a: Piece, b: Piece, least: number): number {
  let gap = least;
  for (const first of a.shapes)
    for (const second of b.shapes) {
      if (roughGap(first, second) >= gap) continue;
      const { distance } = separation(first, second);
      gap = Math.min(gap, distance === 0 ? -1 : Math.max(0, distance - first.skin - second.skin));
    }
  return gap;
}

export function nearnessIn(twin: Twin, jogged: readonly string[]): Pick<Posture, "overlaps" | "clearances"> {
  const { components } = twin.plant;
  const relations = new Relations(components, twin.spec);
  const pieces = components.flatMap(piecesOf);
  const canMeet = ({ owner: a }: Piece, { owner: b }: Piece): boolean => a !== b && relations.between(a, b) !== "pass";
  // What is mounted is often drawn a little inside the mechanisms that carry it. That counts only once one has been jogged.
  const isCarried = (a: Piece, b: Piece): boolean => {
    const hosts = relations.hostsOf(a.owner);
    return hosts.includes(b.owner) && !hosts.some((host) => jogged.includes(host));
  };
  // Blocks are put into each other to make one shape.
  const blocks = new Set(components.flatMap(({ spec }) => (spec.definition.type === "block" ? spec.name : [])));
  const areOneShape = (a: Piece, b: Piece): boolean =>
    blocks.has(a.owner) && blocks.has(b.owner) && a.joints.at(-1) === b.joints.at(-1);
  const overlaps = new Map<string, [string, string]>();
  for (const [at, a] of pieces.entries())
    for (let other = at + 1; other < pieces.length; other++) {
      const b = pieces[other];
      if (roughGap(a, b) >= 0 || !canMeet(a, b) || isCarried(a, b) || isCarried(b, a) || areOneShape(a, b)) continue;
      if (gapBetween(a, b, 0) < 0) overlaps.set(`${a.owner} ${b.owner}`, [a.owner, b.owner]);
    }

  const clearances: Posture["clearances"] = {};
  for (const { spec, behaviour } of components.filter(({ spec }) => jogged.includes(spec.name))) {
    const own = Object.values(behaviour.joints ?? {});
    const moves = ({ joints }: Piece): boolean => joints.some((joint) => own.includes(joint));
    let least = Infinity;
    for (const a of pieces.filter(moves))
      for (const b of pieces) {
        if (moves(b) || roughGap(a, b) >= least || !canMeet(a, b)) continue;
        const gap = gapBetween(a, b, least);
        if (gap < least) clearances[spec.name] = { between: [a.owner, b.owner], millimetres: Math.max(0, gap) };
        least = gap;
      }
  }
  return { overlaps: [...overlaps.values()], clearances };
}
