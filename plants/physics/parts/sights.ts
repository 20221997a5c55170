import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { reachOf, type Solid } from "../geometry/solid.ts";
import { chain, compose, type Pose, turnedBy, UPRIGHT, type Vector } from "../geometry/space.ts";
import type { Frame } from "../mechanisms/frame.ts";
import { carries, displacement, type Joint } from "../mechanisms/joint.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { PartShape } from "./part.ts";

/** A solid as a ray meets it: a cylinder stands on its Z. */
interface Piece {
  shape: PartShape;
  size: Vector;
  pose: Pose;
}

/** Solids that move as one, and that a sensor can see. */
export interface Sight {
  pieces: Piece[];
  /** Of the sphere about its origin that holds them. */
  radius: number;
  /** The least extent of any of them. */
  thinnest: number;
  poseAt(time: Nanoseconds): Pose;
  mayMove(): boolean;
  /** Of a person, who can set off between two steps. */
  travel?: Travel;
}

/** A component as it is drawn. `hard` are those of its solids that things collide with. */
interface Drawn {
  frame: Frame;
  solids: readonly Solid[];
  hard: readonly Solid[];
  joints: Readonly<Record<string, Joint>>;
}

function pieceOf({ round, size, at, rotation = UPRIGHT }: Solid): Piece {
  const [x, y, z] = size;
  if (round === undefined || round === "z") return { shape: round ? "cylinder" : "box", size, pose: { at, rotation } };
  const pose = { at, rotation: chain(rotation, turnedBy(90, round === "x" ? "y" : "x")) };
  return { shape: "cylinder", size: round === "x" ? [z, y, x] : [x, z, y], pose };
}

function sightsOf({ frame, joints }: Drawn, solids: readonly Solid[], travel?: Travel): Sight[] {
  const moverOf = ({ joint }: Solid): Joint | undefined =>
    joint !== undefined && carries(joints[joint]) ? joints[joint] : undefined;
  return [...new Set(solids.map(moverOf))].map((joint) => {
    const own = solids.filter((solid) => moverOf(solid) === joint);
    return {
      pieces: own.map(pieceOf),
      radius: reachOf(own),
      thinnest: Math.min(...own.flatMap(({ size }) => size)),
      poseAt: (time) => (joint ? compose(frame.at(time), displacement(joint, joint.at(time))) : frame.at(time)),
      mayMove: () => frame.moves || (travel ? travel.speed !== 0 : joint !== undefined),
      travel,
    };
  });
}

/** What sensors can see of a machine, beside its loose parts. */
export class Sights {
  private readonly drawn = new Map<string, Drawn>();
  private readonly walks = new Map<string, Travel>();

  add(name: string, drawn: Drawn): void {
    this.drawn.set(name, drawn);
  }

  /** Marks a component as a person, whom every optical sensor sees. */
  addPerson(name: string, travel: Travel): void {
    this.walks.set(name, travel);
  }

  get names(): string[] {
    return [...this.drawn.keys()];
  }

  get people(): Sight[] {
    return [...this.walks.keys()].flatMap((name) => this.of(name) ?? []);
  }

  /** Undefined if there is no such component. */
  of(name: string): Sight[] | undefined {
    const [drawn, travel] = [this.drawn.get(name), this.walks.get(name)];
    return drawn && sightsOf(drawn, travel ? drawn.solids : drawn.hard, travel);
  }
}
