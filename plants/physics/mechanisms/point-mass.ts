import type { Vector } from "../geometry/space.ts";

/** A mass of a component, as the mechanisms that carry it feel it. */
export interface PointMass {
  kilograms: number;
  /** Its centre, in the component's frame. */
  at: Vector;
  /** The joint of its own component that moves it. */
  joint?: string;
  /** About its centre, around X, Y and Z, in kg m². */
  inertia?: Vector;
  /** Whether the drive of that joint has it already, with its weight as that is at time 0. */
  counted?: boolean;
}

/** Of an even solid whose size is in millimetres. A cylinder stands on its Z. */
export function inertiaOf(shape: "box" | "cylinder" | "ball", size: Vector, kilograms: number): Vector {
  const shares = { box: [12, 12, 12], cylinder: [16, 16, 12], ball: [20, 20, 20] }[shape];
  const [x, y, z] = size.map((length, axis) => (kilograms * length * length * 1e-6) / shares[axis]);
  return [y + z, x + z, x + y];
}
