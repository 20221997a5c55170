import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { compose, GRAVITY, lengthOf, type Pose, subtract, within } from "../geometry/space.ts";
import type { IncidentKind } from "../incidents.ts";
import type { Frame } from "../mechanisms/frame.ts";
import type { Part } from "./part.ts";
import type { PartsWorld } from "./parts-world.ts";

/** A part that is kept this many millimetres from its place in the grip is out of it. */
const TORN_OUT = 5;

interface Holder {
  name: string;
  simulation: Simulation;
  world: PartsWorld;
  frame: Frame;
  warn(topic: string, message: string): void;
  incident(kind: IncidentKind, topic: string, message: string): void;
}

/** The grip of a gripper or a head on one part. It is worked ahead of each physics step. */
export class Hold {
  /** `torn` is a part that was knocked out, and is not taken again until the grip has opened. */
  private readonly state: {
    grip: { handle: number; offset: Pose; due: Pose } | undefined;
    torn: number | undefined;
    picks: number;
  };

  constructor(private readonly holder: Holder) {
    this.state = holder.simulation.keep({ grip: undefined, torn: undefined, picks: 0 });
  }

  get part(): Part | undefined {
    const { grip } = this.state;
    return grip && this.holder.world.parts.find(({ handle }) => handle === grip.handle);
  }

  get picks(): number {
    return this.state.picks;
  }

  /**
   * `offered` is the part that it touches, and `newtons` what it can hold of a part: 0 while it is open or off.
   * It draws the part up by `gap` as it takes it.
   */
  work(offered: Part | undefined, newtons: (part: Part) => number, gap = 0): void {
    const { state } = this;
    const { name, simulation, world, frame, warn, incident } = this.holder;
    const { now } = simulation.clock;
    const part = this.part ?? offered;
    const [force, weight] = part ? [newtons(part), part.kilograms * GRAVITY] : [0, 0];
    if (!part || force === 0) state.torn = undefined;
    if (!part || force < weight || part.handle === state.torn) {
      if (part && force > 0 && force < weight)
        warn(
          "weak",
          `The holding force is only ${force.toFixed(1)} N, and the part (${part.kind}) weighs ${weight.toFixed(1)} N. Check the force and the air supply.`,
        );
      this.release();
      return;
    }
    if (state.grip?.handle !== part.handle) {
      const { at, rotation } = within(frame.at(now), part.pose);
      state.grip = { handle: part.handle, offset: { at: [at[0], at[1], at[2] + gap], rotation }, due: part.pose };
      world.setGrip(part, { holder: name, offset: state.grip.offset });
      state.picks++;
    }
    if (lengthOf(subtract(part.pose.at, state.grip.due.at)) > TORN_OUT) {
      incident(
        "collision",
        "torn",
        `A part (${part.kind}) hit something, and was knocked out of the grip. Check the path, and that the place is free.`,
      );
      state.torn = part.handle;
      this.release();
      return;
    }
    state.grip.due = compose(frame.at(now + world.step), state.grip.offset);
    world.carry(part, state.grip.due);
  }

  private release(): void {
    const { part } = this;
    if (part) this.holder.world.letGo(part);
    this.state.grip = undefined;
  }
}
