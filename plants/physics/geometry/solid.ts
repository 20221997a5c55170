import {
  AXES,
  type Axis,
  compose,
  lengthOf,
  type Pose,
  type Quaternion,
  rotate,
  UPRIGHT,
  type Vector,
} from "./space.ts";

export interface Finish {
  colour: string;
  /** From 0, matt, to 1, polished metal. */
  shine?: number;
  opacity?: number;
}

export interface SolidOptions {
  /** The joint that carries it. */
  joint?: string;
  /** Its coefficient of friction. Without contacts, loose parts meet only the solids that have one. */
  friction?: number;
  /** Nothing collides with it. That also holds for a lamp, a label, a motor, and what only spins or stretches. */
  drawnOnly?: boolean;
  /** Mechanisms collide with it, and loose parts do not. */
  passesParts?: boolean;
  /** For a box or an upright disc: parts slide on to its top from a neighbour that is level with it. */
  seamless?: boolean;
  /** It lights up while this terminal, control or probe of its component is on. */
  glow?: string;
  /** Clicking it works this control. */
  control?: string;
  /** Text on the face towards -Y. */
  label?: string;
  /** The probe or dial whose number stands on that face. */
  shows?: string;
  /** What the flat operator panel calls it, if not by the component's legend. */
  caption?: string;
  /** About its own centre. */
  rotation?: Quaternion;
  /** @internal Only for what is `drawnOnly`: a `spin` joint turns it about this point, before its own joint moves it. */
  swing?: { joint: string; about: Vector };
  /**
   * @internal How it is drawn within its size. A box can be aluminium `profile` with slots along its longest side, or wire `mesh`.
   * A cylinder can be a `beam` of light. Only what nothing collides with may be a `ball`, or a cylinder with round ends: a `capsule`.
   */
  drawnAs?: "profile" | "mesh" | "beam" | "ball" | "capsule";
  /** @internal Only for a cylinder that nothing collides with: the diameter at its high end, as a share of that at its low end. */
  taper?: number;
  /** It belongs to a drive's motor, and is drawn at the shaft of the mechanism, with the motor along -X. */
  atShaft?: boolean;
}

/** A piece of a component's shape, in the component's own frame. `size` is its extent along X, Y and Z. */
export interface Solid extends SolidOptions {
  /** A box, or a cylinder along this axis. */
  round?: Axis;
  size: Vector;
  at: Vector;
  finish: Finish;
}

export function box(size: Vector, at: Vector, finish: Finish, options?: SolidOptions): Solid {
  return { size, at, finish, ...options };
}

export function cylinder(
  axis: Axis,
  diameter: number,
  length: number,
  at: Vector,
  finish: Finish,
  options?: SolidOptions,
): Solid {
  const along = (each: Axis): number => (each === axis ? length : diameter);
  return { round: axis, size: [along("x"), along("y"), along("z")], at, finish, ...options };
}

/** What `solids` gives for the side at -1, and for that at +1. */
export function bothSides(solids: (side: number) => Solid | Solid[]): Solid[] {
  return [-1, 1].flatMap(solids);
}

export function drawnOnly(solids: Solid[]): Solid[] {
  return solids.map((solid) => ({ ...solid, drawnOnly: true }));
}

export interface Bounds {
  min: Vector;
  max: Vector;
}

/** The upright box that holds all the solids, or undefined if there are none. */
export function boundsOf(bodies: { frame: Pose; solids: Solid[] }[]): Bounds | undefined {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const { frame, solids } of bodies) {
    for (const { at, size, rotation = UPRIGHT } of solids) {
      const pose = compose(frame, { at, rotation });
      const x = rotate(pose.rotation, AXES.x);
      const y = rotate(pose.rotation, AXES.y);
      const z = rotate(pose.rotation, AXES.z);
      for (let axis = 0; axis < 3; axis++) {
        const half = (Math.abs(x[axis]) * size[0] + Math.abs(y[axis]) * size[1] + Math.abs(z[axis]) * size[2]) / 2;
        min[axis] = Math.min(min[axis], pose.at[axis] - half);
        max[axis] = Math.max(max[axis], pose.at[axis] + half);
      }
    }
  }
  return min[0] === Infinity ? undefined : { min, max };
}

/** No point of the solids is further from their frame's origin. */
export function reachOf(solids: readonly Solid[]): number {
  return Math.max(0, ...solids.map(({ at, size }) => lengthOf(at) + lengthOf(size) / 2));
}
