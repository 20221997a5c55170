import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import type { Vector } from "../../physics/geometry/space.ts";
import { airFitting, DARK_GREY, HOSE, screwHead, tube } from "../common/fittings.ts";

/** Tie rods, a nose and two hoses, for a barrel along X between two end caps. */
export function barrelTrim(bore: number, back: number, front: number): Solid[] {
  const [cap, middle] = [bore + 18, (front + back) / 2];
  const [corner, tie] = [cap / 2 - 5, Math.max(4, bore / 8)];
  const port = (x: number): Vector => [x, 0, cap / 2 + 14];
  return [
    ...bothSides((y) =>
      bothSides((z) => cylinder("x", tie, front - back + 6, [middle, y * corner, z * corner], Finishes.steel)),
    ),
    cylinder("x", 0.7 * bore, 8, [front + 4, 0, 0], Finishes.aluminium),
    cylinder("x", 0.6 * bore, 6, [-19, 0, 0], DARK_GREY, { joint: "rod" }),
    ...[front - 10, back + 10].flatMap((x) => airFitting([x, 0, cap / 2], 9)),
    ...tube([port(front - 10), [front - 24, 5, cap / 2 + 22], [back + 24, 9, cap / 2 + 16]], 6, HOSE),
    ...tube([port(back + 10), [back + 24, 9, cap / 2 + 16], [back + 24, cap / 2, 0]], 6, HOSE),
  ];
}

/** The sealing strip, the ports and the carriage's screws of a rodless cylinder, whose barrel is `behind` its origin. */
export function rodlessTrim(stroke: number, bore: number, behind: number): Solid[] {
  return [
    box([stroke + 176, 2, bore / 3], [stroke / 2, behind - bore / 2 - 8, 0], Finishes.black),
    ...[-100, stroke + 100].flatMap((x) => airFitting([x, behind, bore / 2 + 11])),
    ...bothSides((x) =>
      bothSides((z) => screwHead("y", [x * 42, behind / 2 - 21, z * (bore / 2 + 4)], 9, { joint: "rod" })),
    ),
  ];
}
