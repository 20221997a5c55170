import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { cross, dot, lengthOf, subtract, type Vector } from "../../physics/geometry/space.ts";
import type { Part } from "../../physics/parts/part.ts";
import type { PartsWorld } from "../../physics/parts/parts-world.ts";

/** A tool can be this many millimetres off the line of its hole. */
export const PLAY = 0.5;

/** A line into a part, in the part's frame. */
export interface Bore {
  mouth: Vector;
  way: Vector;
}

interface Hole extends Bore {
  diameter: number;
  depth: number;
}

export const distanceFrom = ({ mouth, way }: Bore, point: Vector): number =>
  lengthOf(cross(subtract(point, mouth), way));

const OF_WORLD = new WeakMap<PartsWorld, Holes>();

/** The holes in the loose parts. All spindles of a twin share them, so that one finds what another has drilled. */
export class Holes {
  private readonly state: { byPart: Map<number, Hole[]> };

  static of(simulation: Simulation, world: PartsWorld): Holes {
    const holes = OF_WORLD.get(world) ?? new Holes(simulation, world);
    OF_WORLD.set(world, holes);
    return holes;
  }

  private constructor(
    simulation: Simulation,
    private readonly world: PartsWorld,
  ) {
    this.state = simulation.keep({ byPart: new Map() });
  }

  /** How far a tool can go along a line without cutting. */
  depthAlong(part: Part, bore: Bore, diameter: number): number {
    return this.deepest(part, bore, diameter)?.depth ?? 0;
  }

  /** Notes that a tool has cut to a depth, and returns whether that began a new hole. */
  cut(part: Part, bore: Bore, diameter: number, depth: number): boolean {
    const known = this.deepest(part, bore, diameter);
    if (known?.diameter === diameter) {
      known.depth = depth;
      return false;
    }
    const { byPart } = this.state;
    for (const handle of byPart.keys())
      if (!this.world.parts.some((each) => each.handle === handle)) byPart.delete(handle);
    byPart.set(part.handle, [
      ...(byPart.get(part.handle) ?? []),
      { mouth: bore.mouth, way: bore.way, diameter, depth },
    ]);
    return true;
  }

  private deepest({ handle }: Part, bore: Bore, diameter: number): Hole | undefined {
    let deepest: Hole | undefined;
    for (const hole of this.state.byPart.get(handle) ?? []) {
      const room = (hole.diameter - diameter) / 2;
      const fits = room >= 0 && dot(hole.way, bore.way) > 0.999 && distanceFrom(hole, bore.mouth) <= room + PLAY;
      if (fits && hole.depth > (deepest?.depth ?? 0)) deepest = hole;
    }
    return deepest;
  }
}
