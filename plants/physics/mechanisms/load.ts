import type { Effort, Mass } from "./dynamics.ts";

// A travel is in millimetres or in degrees. So that one load serves both, a force is in joules for each unit of the travel, and an
// inertia is the force that accelerates by one unit a second squared.

/** One newton and one kilogram, on a travel in millimetres. */
export const [NEWTON, KILOGRAM] = [1e-3, 1e-6];

/** One newton metre and one kg m², on a travel in degrees. */
export const NEWTON_METRE = Math.PI / 180;
export const KGM2 = NEWTON_METRE * NEWTON_METRE;

/** What a travel has to move beside its mechanism's own mass. */
export interface Load {
  inertia: number;
  /** Forward, such as a weight. */
  force: number;
  /** What resists motion that way, as friction does. */
  forward: number;
  reverse: number;
  /** Of what it pushes ahead that way, and does not hold back when it slows down. */
  forwardInertia: number;
  reverseInertia: number;
  /** The mass of the loose parts that lie on it, in kilograms. */
  kilograms: number;
}

export const NO_LOAD: Readonly<Load> = {
  inertia: 0,
  force: 0,
  forward: 0,
  reverse: 0,
  forwardInertia: 0,
  reverseInertia: 0,
  kilograms: 0,
};

/** What a motor or a piston does to its travel in the present step. It leaves out what it only pushes ahead. */
export interface Drive {
  /** Whether nothing drives it. */
  free: boolean;
  inertia: number;
  /** Forward. */
  effort: number;
  weight: number;
  /** The most that the effort can be. */
  limit: number;
  friction: number;
}

/** With what force a travel presses on something that stops it on one side. */
export const thrustOf = ({ effort, weight, friction }: Drive, way: number): number =>
  Math.max(0, way * (effort + weight) - friction);

/** The most force that it has left for pushing something that way. */
export const spareOf = ({ limit, weight, friction }: Drive, way: number): number => limit + way * weight - friction;

/** Makes a load resist one way, with the inertia of what is pushed that way. */
export function resist(load: Load, way: number, force: number, inertia: number): void {
  if (way > 0) Object.assign(load, { forward: force, forwardInertia: inertia });
  else Object.assign(load, { reverse: force, reverseInertia: inertia });
}

/** Joins the loads of a travel to the units in which a mechanism steps it. */
export class LoadedMass {
  /** `perForce` is a mechanism's force for one of a load, and `perInertia` its `mass` for one of a load's inertia. */
  constructor(
    private readonly loads: readonly Load[],
    readonly drive: Drive,
    private readonly perForce: number,
    private readonly perInertia: number,
  ) {}

  /** Of all that is carried, as a mechanism's `mass`. */
  get carried(): number {
    let inertia = 0;
    for (const load of this.loads) inertia += load.inertia;
    return inertia * this.perInertia;
  }

  /** Adds the loads to `own`. `rotor` is what else the effort has to move. */
  addTo(own: Mass, effort: Effort, rotor?: Mass): void {
    const { loads, drive, perForce, perInertia } = this;
    if (loads.length === 0) return;
    let [forward, reverse, pushed] = [0, 0, 0];
    const way = effort.speed * own.speed >= 0 && Math.abs(effort.speed) >= Math.abs(own.speed) ? effort.speed : 0;
    for (const load of loads) {
      own.mass += load.inertia * perInertia;
      own.force += load.force * perForce;
      forward += load.forward * perForce;
      reverse += load.reverse * perForce;
      if (way !== 0) pushed += way > 0 ? load.forwardInertia : load.reverseInertia;
    }
    drive.inertia = (own.mass + (rotor?.mass ?? 0)) / perInertia;
    drive.weight = own.force / perForce;
    drive.limit = effort.limit / perForce;
    drive.friction = (own.friction + (rotor?.friction ?? 0)) / perForce;
    own.mass += pushed * perInertia;
    // Friction that differs by direction is a steady force, and a friction that is the same both ways.
    own.force -= (forward - reverse) / 2;
    own.friction += (forward + reverse) / 2;
  }

  /** Notes what the effort came to. */
  gave(effort: number): void {
    this.drive.effort = effort / this.perForce;
  }
}
