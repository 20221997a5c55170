import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder, type Finish, type Solid, type SolidOptions } from "../../physics/geometry/solid.ts";
import {
  type Axis,
  add,
  compose,
  lengthOf,
  type Pose,
  type Quaternion,
  scale,
  subtract,
  turnedBy,
  UPRIGHT,
  type Vector,
} from "../../physics/geometry/space.ts";

// Small pieces that many components are trimmed with.

export const PROFILE = { drawnAs: "profile" } as const;
/** For a solid of a shape whose trim is drawn in its place. */
export const UNSEEN: Finish = { colour: "#000000", opacity: 0 };
export const DARK_GREY: Finish = { colour: "#3b4149", shine: 0.2 };
export const BRASS: Finish = { colour: "#c9a24a", shine: 0.7 };
export const HOSE: Finish = { colour: "#2f8fe0", shine: 0.2 };
export const YELLOW: Finish = { colour: COLOURS.yellow, shine: 0.2 };

export function ball(size: Vector, at: Vector, finish: Finish, options?: SolidOptions): Solid {
  return box(size, at, finish, { ...options, drawnAs: "ball" });
}

/** The shortest turn that points Z the way of a vector. */
function pointedAlong(run: Vector): Quaternion {
  const cosine = run[2] + lengthOf(run);
  const norm = lengthOf([run[0], run[1], cosine]);
  return norm < 1e-9 ? [1, 0, 0, 0] : [-run[1] / norm, run[0] / norm, 0, cosine / norm];
}

/** A cylinder from one point to another. A capsule has its round ends about the two points. */
export function rod(from: Vector, to: Vector, diameter: number, finish: Finish, options?: SolidOptions): Solid {
  const run = subtract(to, from);
  const length = lengthOf(run) + (options?.drawnAs === "capsule" ? diameter : 0);
  return cylinder("z", diameter, length, add(from, scale(run, 0.5)), finish, {
    ...options,
    rotation: pointedAlong(run),
  });
}

/** A hose, a cable or a bent pipe through some points. */
export function tube(points: Vector[], diameter: number, finish: Finish): Solid[] {
  return points.slice(1).map((to, at) => rod(points[at], to, diameter, finish, { drawnAs: "capsule" }));
}

/** Solids that are laid out about the origin, put in a place. */
export function placedAt(pose: Pose, solids: Solid[]): Solid[] {
  return solids.map((solid) => ({
    ...solid,
    ...compose(pose, { at: solid.at, rotation: solid.rotation ?? UPRIGHT }),
  }));
}

export function screwHead(axis: Axis, at: Vector, diameter = 10, options?: SolidOptions): Solid {
  return cylinder(axis, diameter, 0.4 * diameter, at, DARK_GREY, options);
}

/** A push-in fitting with its blue collar, which stands on a point of a top face. */
export function airFitting([x, y, z]: Vector, diameter = 11): Solid[] {
  return [
    cylinder("z", diameter, diameter, [x, y, z + diameter / 2], Finishes.steel),
    cylinder("z", 1.1 * diameter, 4, [x, y, z + diameter + 2], HOSE),
  ];
}

/** Cooling fins round a motor that lies along X. */
export function fins(diameter: number, length: number, at: Vector, count = 6): Solid[] {
  return Array.from({ length: count }, (_, fin) =>
    box([length, diameter, 3], at, Finishes.motor, { rotation: turnedBy((180 * (fin + 0.5)) / count, "x") }),
  );
}

/** A row of terminal screws along X, on a face towards -Y. */
export function terminalScrews(count: number, pitch: number, [x, y, z]: Vector): Solid[] {
  return Array.from({ length: count }, (_, at) =>
    cylinder("y", 7, 2, [x + pitch * (at - (count - 1) / 2), y, z], Finishes.steel),
  );
}

/** Cooling slots, one above the other, on a face towards -Y. */
export function louvres(count: number, width: number, pitch: number, [x, y, z]: Vector): Solid[] {
  return Array.from({ length: count }, (_, at) =>
    box([width, 2, 0.4 * pitch], [x, y, z + pitch * (at - (count - 1) / 2)], DARK_GREY),
  );
}
