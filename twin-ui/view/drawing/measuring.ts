import { Quaternion, Ray, Vector3 } from "three";
import type { Vector } from "../../../plants/physics/geometry/space.ts";
import type { Form } from "./forms.ts";
import { Field } from "./instance.ts";

export const METRES_PER_MILLIMETRE = 0.001;

export const inMetres = (at: Vector): Vector3 => new Vector3(...at).multiplyScalar(METRES_PER_MILLIMETRE);

const [centre, half, turn, local] = [new Vector3(), new Vector3(), new Quaternion(), new Ray()];

function read(data: Float32Array, start: number): void {
  centre.fromArray(data, start + Field.at).multiplyScalar(METRES_PER_MILLIMETRE);
  half.fromArray(data, start + Field.size).multiplyScalar(METRES_PER_MILLIMETRE / 2);
  turn.fromArray(data, start + Field.rotation);
}

/** The corners of the box around an instance, in metres. */
export function cornersOf(data: Float32Array, start: number): Vector3[] {
  read(data, start);
  return [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
    new Vector3(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1)
      .multiply(half)
      .applyQuaternion(turn)
      .add(centre),
  );
}

/** For each form, the sets of axes over which a point within it is at most 1 from the centre. */
const LIMITS: Record<Form, number[][]> = {
  box: [[0], [1], [2]],
  rod: [[0, 1], [2]],
  drum: [[0, 1], [2]],
  capsule: [[0, 1], [2]],
  ball: [[0, 1, 2]],
};

/** How many metres along a ray it enters an instance, if it does. Bevels, round ends and tapers are left out. */
export function distanceTo(ray: Ray, data: Float32Array, start: number, form: Form): number | undefined {
  read(data, start);
  if (ray.distanceSqToPoint(centre) > half.lengthSq()) return undefined;
  turn.invert();
  const from = local.origin.subVectors(ray.origin, centre).applyQuaternion(turn).divide(half).toArray();
  const along = local.direction.copy(ray.direction).applyQuaternion(turn).divide(half).toArray();
  let [enters, leaves] = [-Infinity, Infinity];
  for (const axes of LIMITS[form]) {
    const product = (a: number[], b: number[]): number => axes.reduce((sum, axis) => sum + a[axis] * b[axis], 0);
    const [a, b, c] = [product(along, along), product(from, along), product(from, from) - 1];
    if (a === 0 && c > 0) return undefined;
    if (a === 0) continue;
    // A ray that misses has no root, and then no comparison holds.
    const root = Math.sqrt(b * b - a * c);
    [enters, leaves] = [Math.max(enters, (-b - root) / a), Math.min(leaves, (-b + root) / a)];
  }
  return enters >= 0 && enters <= leaves ? enters : undefined;
}
