import { sineAndCosine } from "../../../engine/arithmetic/trigonometry.ts";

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

/** Metres a second squared, downwards. */
export const GRAVITY = 9.81;

export const UPRIGHT: Quaternion = [0, 0, 0, 1];

export function upright(at: Vector): Pose {
  return { at, rotation: UPRIGHT };
}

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

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

// Turning is done for every part at every step, so it is spelt out by index: taking a list apart, or making one, costs more than the sums.

function turn(x: number, y: number, z: number, w: number, a: number, b: number, c: number): Vector {
  const i = (y * c - z * b) * 2;
  const j = (z * a - x * c) * 2;
  const k = (x * b - y * a) * 2;
  return [a + i * w + (y * k - z * j), b + j * w + (z * i - x * k), c + k * w + (x * j - y * i)];
}

export function rotate(q: Quaternion, v: Vector): Vector {
  return turn(q[0], q[1], q[2], q[3], v[0], v[1], v[2]);
}

/** A turn about an axis, anticlockwise as seen from its positive end. */
export function turnedBy(degrees: number, axis: Axis = "z"): Quaternion {
  const [sine, cosine] = sineAndCosine((degrees * Math.PI) / 360);
  return [...scale(AXES[axis], sine), cosine];
}

export function inverse(q: Quaternion): Quaternion {
  return [-q[0], -q[1], -q[2], q[3]];
}

/** The rotation `b`, given within `a`. */
export function chain(a: Quaternion, b: Quaternion): Quaternion {
  return [
    b[0] * a[3] + a[0] * b[3] + (a[1] * b[2] - a[2] * b[1]),
    b[1] * a[3] + a[1] * b[3] + (a[2] * b[0] - a[0] * b[2]),
    b[2] * a[3] + a[2] * b[3] + (a[0] * b[1] - a[1] * b[0]),
    a[3] * b[3] - (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]),
  ];
}

/** The turn about Z that points X the way of a level vector. */
export function aimedAlong([x, y]: Vector): Quaternion {
  const cosine = x + lengthOf([x, y, 0]);
  const norm = lengthOf([y, cosine, 0]);
  return norm < 1e-9 ? [0, 0, 1, 0] : [0, 0, y / norm, cosine / norm];
}

/** The level rotation that faces the same way. It goes by Y, which a tilt leaves alone. */
export function headingOf(rotation: Quaternion): Quaternion {
  const [x, y] = rotate(rotation, AXES.y);
  return aimedAlong([y, -x, 0]);
}

/** The small turn from one rotation to another, as its axis times its radians. */
export function turnBetween(from: Quaternion, to: Quaternion): Vector {
  const q = chain(to, inverse(from));
  // The first two terms of the arc sine.
  const factor = (q[3] < 0 ? -2 : 2) * (1 + (q[0] * q[0] + q[1] * q[1] + q[2] * q[2]) / 6);
  return [q[0] * factor, q[1] * factor, q[2] * factor];
}

export function toWorld(frame: Pose, point: Vector): Vector {
  return add(frame.at, rotate(frame.rotation, point));
}

export function toLocal({ at, rotation: q }: Pose, point: Vector): Vector {
  return turn(-q[0], -q[1], -q[2], q[3], point[0] - at[0], point[1] - at[1], point[2] - at[2]);
}

/** A pose that is given within `frame`, as seen from outside. */
export function compose(frame: Pose, inner: Pose): Pose {
  return { at: toWorld(frame, inner.at), rotation: chain(frame.rotation, inner.rotation) };
}

/** A pose as seen from within `frame`. */
export function within(frame: Pose, pose: Pose): Pose {
  return { at: toLocal(frame, pose.at), rotation: chain(inverse(frame.rotation), pose.rotation) };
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
