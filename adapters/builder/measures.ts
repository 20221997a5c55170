import {
  AXES,
  add,
  dot,
  headingOf,
  lengthOf,
  type Pose,
  rotate,
  scale,
  subtract,
  toLocal,
  toWorld,
  type Vector,
  within,
} from "../../plants/physics/geometry/space.ts";
import { clamp } from "../../plants/physics/mechanisms/steps.ts";
import type { Value } from "../yaml/changes.ts";
import type { SketchComponent } from "./sketch.ts";

// From a pointer's line of sight to the numbers of a twin file.

export interface Ray {
  origin: Vector;
  /** Of unit length. */
  direction: Vector;
  /** The way that the camera looks, if that is not the ray's own. */
  facing?: Vector;
}

/** Keys of a component's entry. One that is undefined is removed. */
export type Values = Record<string, Value | undefined>;

/** A line of sight that is nearly level meets a level plane too far away to be of use. */
const FURTHEST = 200_000;
/** The sine of 10 degrees. */
const LEAST_DIP = 0.17;

const rounded = (value: number): number => Number(value.toFixed(3)) + 0;
const inDegrees = (radians: number): number => (radians * 180) / Math.PI;

export const snapped = (value: number, grid: number): number => rounded(Math.round(value / grid) * grid);
export const withUnit = (value: number, unit = "mm"): string => `${rounded(value)} ${unit}`;
export const lengths = (vector: readonly number[]): string[] => vector.map((each) => withUnit(each));
export const onGrid = ([x, y, z]: Vector, grid: number): Vector => [
  snapped(x, grid),
  snapped(y, grid),
  snapped(z, grid),
];

/** Seen from the front or the side, a small move of the pointer would be metres in depth. */
export const isEdgeOn = ({ direction, facing = direction }: Ray): boolean => Math.abs(facing[2]) < LEAST_DIP;

/** Where a ray points, on the level of a point. A level that is seen edge on is met at the depth of that point. */
export function onLevel(ray: Ray, point: Vector): Vector | undefined {
  const { origin, direction, facing = direction } = ray;
  const normal: Vector = isEdgeOn(ray) ? [facing[0], facing[1], 0] : AXES.z;
  const way = dot(subtract(point, origin), normal) / dot(direction, normal);
  const [x, y] = add(origin, scale(direction, way));
  return way > 0 && way < FURTHEST ? [x, y, point[2]] : undefined;
}

/** How far along a line its nearest point to a ray is. Undefined for a line that is seen end on. */
export function alongLine({ origin, direction }: Ray, line: Ray): number | undefined {
  const [between, cosine] = [subtract(origin, line.origin), dot(direction, line.direction)];
  const spread = 1 - cosine * cosine;
  return spread < 0.003 ? undefined : (dot(between, line.direction) - cosine * dot(between, direction)) / spread;
}

/** Anticlockwise from +X, seen from above. */
export const bearingOf = ([x, y]: Vector): number => inDegrees(Math.atan2(y, x));

/** A point of the world as a position along a lane, a distance to the left of its centre line, and a height. */
export function onLane({ frame, lane }: SketchComponent, point: Vector): Vector {
  const [x, y, z] = toLocal(frame, point);
  if (!lane?.bend) return [x, y, z];
  const [radius, inwards] = [Math.abs(lane.bend), Math.sign(lane.bend) * (lane.bend - y)];
  const turned = Math.atan2(x, inwards);
  const angle = turned < -Math.PI / 2 ? turned + 2 * Math.PI : turned;
  return [radius * angle, Math.sign(lane.bend) * (radius - Math.hypot(x, inwards)), z];
}

type Track = NonNullable<SketchComponent["track"]>;

/** Where a switch for a position stands in the world. */
export function seatOnTrack(frame: Pose, { from, to, seats }: Track, position: number): Vector {
  const turned = to - from === 360 ? (((position - from) % 360) + 360) % 360 : position - from;
  const share = clamp(turned / (to - from), 0, 1) * (seats.length - 1);
  const at = Math.min(Math.floor(share), seats.length - 2);
  return toWorld(frame, add(seats[at], scale(subtract(seats[at + 1], seats[at]), share - at)));
}

/** The position on a track whose switch would be nearest to a point, or to a ray. */
export function onTrack(frame: Pose, { from, to, seats }: Track, target: Vector | Ray): number {
  const places = seats.map((seat) => toWorld(frame, seat));
  const distanceOf = (point: Vector): number => {
    if (!("origin" in target)) return lengthOf(subtract(point, target));
    const offset = subtract(point, target.origin);
    return lengthOf(subtract(offset, scale(target.direction, dot(offset, target.direction))));
  };
  const candidates = places.slice(1).map((end, at) => {
    const [origin, length] = [places[at], lengthOf(subtract(end, places[at])) || 1];
    const direction = scale(subtract(end, origin), 1 / length);
    const way =
      "origin" in target ? (alongLine(target, { origin, direction }) ?? 0) : dot(subtract(target, origin), direction);
    const share = clamp(way / length, 0, 1);
    return { steps: at + share, distance: distanceOf(add(origin, scale(direction, share * length))) };
  });
  const { steps } = candidates.reduce((best, each) => (each.distance < best.distance ? each : best));
  return from + ((to - from) * steps) / (seats.length - 1);
}

/** The `at`, `turn` and `tilt` that give a pose, from the world's origin or from another pose. */
export function placing(given: Pose, base?: Pose): Values {
  const { at, rotation } = base ? within(base, given) : given;
  const heading = rotate(headingOf(rotation), AXES.x);
  const forward = rotate(rotation, AXES.x);
  const [turn, tilt] = [bearingOf(heading), inDegrees(Math.atan2(forward[2], dot(forward, heading)))].map(rounded);
  return {
    at: lengths(at),
    turn: turn === 0 ? undefined : withUnit(turn, "deg"),
    tilt: tilt === 0 ? undefined : withUnit(tilt, "deg"),
  };
}
