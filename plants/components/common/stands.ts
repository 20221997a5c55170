import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, boundsOf, box, cylinder, drawnOnly, type Solid } from "../../physics/geometry/solid.ts";
import {
  AXES,
  add,
  headingOf,
  ORIGIN,
  scale,
  toWorld,
  upright,
  type Vector,
  within,
} from "../../physics/geometry/space.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";

const POST = 40;
const FOOT = 12;
const BAR = 30;

/** An upright post with a foot, from the floor up to a point of a component. One that is carried has none. */
export function leg({ start, moves }: Frame, top: Vector, thickness = POST): Solid[] {
  const [x, y, height] = toWorld(start, top);
  if (moves || height <= FOOT) return [];
  const standing = (z: number) => within(start, { at: [x, y, z], rotation: headingOf(start.rotation) });
  return drawnOnly([
    { ...box([thickness, thickness, height - FOOT], top, Finishes.frame), ...standing((height + FOOT) / 2) },
    { ...cylinder("z", 1.7 * thickness, FOOT, top, Finishes.black), ...standing(FOOT / 2) },
  ]);
}

/** Pairs of legs along X, no more than 1.5 m apart, and braced where the component is level. */
export function trestles(frame: Frame, from: number, to: number, halfWidth: number, top: number): Solid[] {
  const [height, farHeight] = [from, to].map((x) => toWorld(frame.start, [x, 0, top])[2]);
  if (frame.moves || Math.max(height, farHeight) <= POST) return [];
  const bays = Math.max(1, Math.ceil((to - from) / 1500));
  const places = Array.from({ length: bays + 1 }, (_, bay) => from + ((to - from) * bay) / bays);
  const legs = places.flatMap((x) => bothSides((side) => leg(frame, [x, side * halfWidth, top])));
  if (Math.abs(farHeight - height) > 1) return legs;
  const brace = top - 0.7 * height;
  return drawnOnly([
    ...legs,
    ...places.map((x) => box([30, 2 * halfWidth, 30], [x, 0, brace], Finishes.frame)),
    box([to - from, 28, 28], [(from + to) / 2, 0, brace], Finishes.frame),
  ]);
}

/** Bars from the point where a component is mounted to the nearest point of its solids, all in its own frame. */
export function bracket(mount: Vector, solids: Solid[]): Solid[] {
  const { min, max } = boundsOf([{ frame: upright(ORIGIN), solids }]) ?? { min: mount, max: mount };
  let at = mount;
  return [2, 1, 0].flatMap((axis) => {
    const run = clamp(at[axis], min[axis], max[axis]) - at[axis];
    if (Math.abs(run) < 1) return [];
    const along = scale(Object.values(AXES)[axis], run);
    const bar = box(add([BAR, BAR, BAR], scale(along, Math.sign(run))), add(at, scale(along, 0.5)), Finishes.frame);
    at = add(at, along);
    return bar;
  });
}
