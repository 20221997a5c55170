import { sineAndCosine } from "../../engine/arithmetic/trigonometry.ts";

/** Millimetres. Z is up. */
export type Vector = readonly [x: number, y: number, z: number];

export type Quaternion = readonly [x: number, y: number, z: number, w: number];

export type Axis = "x" | "y" | "z";

export const ORIGIN: Vector = [0, 0, 0];
export const AXES: Record<Axis, Vector> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

export interface Pose {
  at: Vector;
  rotation: Quaternion;
}

export const UPRIGHT: Quaternion = [0, 0, 0, 1];

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function lengthOf(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function rotate([x, y, z, w]: Quaternion, vector: Vector): Vector {
  const twice = scale(cross([x, y, z], vector), 2);
  return add(add(vector, scale(twice, w)), cross([x, y, z], twice));
}

/** A turn about Z. */
export function turnedBy(degrees: number): Quaternion {
  return [0, 0, ...sineAndCosine((degrees * Math.PI) / 360)];
}

export function toWorld(frame: Pose, point: Vector): Vector {
  return add(frame.at, rotate(frame.rotation, point));
}

export function toLocal({ at, rotation: [x, y, z, w] }: Pose, point: Vector): Vector {
  return rotate([-x, -y, -z, w], subtract(point, at));
}

/** A pose that is given within `frame`, as seen from outside. */
export function compose(frame: Pose, inner: Pose): Pose {
  const [ax, ay, az, aw] = frame.rotation;
  const [bx, by, bz, bw] = inner.rotation;
  const [a, b]: Vector[] = [
    [ax, ay, az],
    [bx, by, bz],
  ];
  const [x, y, z] = add(add(scale(b, aw), scale(a, bw)), cross(a, b));
  return { at: toWorld(frame, inner.at), rotation: [x, y, z, aw * bw - dot(a, b)] };
}

/** The pose a `fraction` of the way from one to another that is close to it. */
export function between(from: Pose, to: Pose, fraction: number): Pose {
  if (fraction >= 1) return to;
  const [a, b] = [from.rotation, to.rotation];
  const shortWay = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] < 0 ? -1 : 1;
  const [x, y, z, w] = a.map((part, at) => part + (shortWay * b[at] - part) * fraction);
  const norm = Math.sqrt(x * x + y * y + z * z + w * w);
  return {
    at: add(from.at, scale(subtract(to.at, from.at), fraction)),
    rotation: [x / norm, y / norm, z / norm, w / norm],
  };
}
