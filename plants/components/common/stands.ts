import { Finishes } from "../../physics/geometry/finishes.ts";
import { boundsOf, box, cylinder, drawnOnly, type Finish, type Solid } from "../../physics/geometry/solid.ts";
import {
  AXES,
  add,
  aimedAlong,
  headingOf,
  lengthOf,
  ORIGIN,
  rotate,
  scale,
  subtract,
  toWorld,
  upright,
  type Vector,
  within,
} from "../../physics/geometry/space.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { DARK_GREY, PROFILE } from "./fittings.ts";

const POST = 40;
const [PAD, FOOT] = [12, 45];
const BAR = 30;

/** An upright post of profile on a levelling foot, from the floor up to a point of a component. One that is carried has none. */
export function leg({ start, moves }: Frame, top: Vector, thickness = POST, finish?: Finish): Solid[] {
  const [x, y, height] = toWorld(start, top);
  if (moves || height <= PAD) return [];
  const foot = height > 2 * FOOT ? FOOT : PAD;
  const standing = (z: number) => within(start, { at: [x, y, z], rotation: headingOf(start.rotation) });
  const post = box([thickness, thickness, height - foot], top, finish ?? Finishes.aluminium, finish ? {} : PROFILE);
  return drawnOnly([
    { ...post, ...standing((height + foot) / 2) },
    { ...cylinder("z", 0.4 * thickness, foot, top, Finishes.steel), ...standing(foot / 2) },
    { ...cylinder("z", 1.7 * thickness, PAD, top, Finishes.black, { taper: 0.7 }), ...standing(PAD / 2) },
  ]);
}

/** A level length of profile between two points of the world. */
function tie({ start }: Frame, from: Vector, to: Vector): Solid[] {
  const run = subtract(to, from);
  const pose = within(start, { at: add(from, scale(run, 0.5)), rotation: aimedAlong(run) });
  const length = lengthOf(run) - POST;
  return length < 1 ? [] : [{ ...box([length, BAR, BAR], ORIGIN, Finishes.aluminium, PROFILE), ...pose }];
}

/** Pairs of legs along X, no more than 1.5 m apart, and tied together near the floor. */
export function trestles(frame: Frame, from: number, to: number, halfWidth: number, top: number): Solid[] {
  const heights = [from, to].map((x) => toWorld(frame.start, [x, 0, top])[2]);
  if (frame.moves || Math.max(...heights) <= POST) return [];
  const run = Math.abs(to - from) * lengthOf(level(rotate(frame.start.rotation, AXES.x)));
  const bays = run < 2 * POST ? 0 : Math.ceil(run / 1500);
  const first = bays === 0 && heights[1] < heights[0] ? to : from;
  const places = Array.from({ length: bays + 1 }, (_, bay) => first + ((to - from) * bay) / Math.max(1, bays));
  const sides = halfWidth < POST / 2 ? [0] : [-halfWidth, halfWidth];
  const legs = places.flatMap((x) => sides.flatMap((y) => leg(frame, [x, y, top])));
  if (Math.min(...heights) < 300) return legs;
  const low = (x: number, y: number): Vector => add(level(toWorld(frame.start, [x, y, top])), [0, 0, 200]);
  return drawnOnly([
    ...legs,
    ...(sides.length > 1 ? places.flatMap((x) => tie(frame, low(x, -halfWidth), low(x, halfWidth))) : []),
    ...places.slice(1).flatMap((x, bay) => sides.flatMap((y) => tie(frame, low(places[bay], y), low(x, y)))),
  ]);
}

const level = ([x, y]: Vector): Vector => [x, y, 0];

/** Bars from the point where a component is mounted to the nearest point of its solids, all in its own frame. */
export function bracket(mount: Vector, solids: Solid[]): Solid[] {
  const { min, max } = boundsOf([{ frame: upright(ORIGIN), solids }]) ?? { min: mount, max: mount };
  const runs = [2, 1, 0]
    .map((axis) => scale(Object.values(AXES)[axis], clamp(mount[axis], min[axis], max[axis]) - mount[axis]))
    .filter((run) => lengthOf(run) >= 1);
  let at = mount;
  return drawnOnly(
    runs.flatMap((run) => {
      const [x, y, z] = run.map((along) => Math.abs(along) || BAR);
      const bar = box([x, y, z], add(at, scale(run, 0.5)), Finishes.aluminium, PROFILE);
      const corner = box([BAR + 4, BAR + 4, BAR + 4], at, DARK_GREY);
      at = add(at, run);
      return lengthOf(run) < BAR ? bar : [bar, corner];
    }),
  );
}
