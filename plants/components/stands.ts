import { Finishes } from "../geometry/finishes.ts";
import { box, cylinder, type Solid } from "../geometry/solid.ts";

const POST = 40;
const FOOT = 12;

/** A post with a foot, from the floor up to `top`. `elevation` is the height of the component's own origin. */
export function leg(x: number, y: number, top: number, elevation: number): Solid[] {
  const height = elevation + top - FOOT;
  if (height <= 0) return [];
  return [
    box([POST, POST, height], [x, y, top - height / 2], Finishes.frame),
    cylinder("z", 1.7 * POST, FOOT, [x, y, FOOT / 2 - elevation], Finishes.black),
  ];
}

/** Braced pairs of legs along X, no more than 1.5 m apart. */
export function trestles(from: number, to: number, halfWidth: number, top: number, elevation: number): Solid[] {
  const height = elevation + top;
  if (height <= POST) return [];
  const bays = Math.max(1, Math.ceil((to - from) / 1500));
  const brace = top - 0.7 * height;
  const pairs = Array.from({ length: bays + 1 }, (_, bay) => from + ((to - from) * bay) / bays).flatMap((x) => [
    ...leg(x, -halfWidth, top, elevation),
    ...leg(x, halfWidth, top, elevation),
    box([30, 2 * halfWidth, 30], [x, 0, brace], Finishes.frame),
  ]);
  return [...pairs, box([to - from, 28, 28], [(from + to) / 2, 0, brace], Finishes.frame)];
}
