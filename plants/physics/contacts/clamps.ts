import { compose, GRAVITY, lengthOf, type Pose, scale, subtract, within } from "../geometry/space.ts";
import type { Part } from "../parts/part.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import type { Body } from "./body.ts";
import { Neighbours } from "./neighbours.ts";
import type { PhysicsScope } from "./scope.ts";
import { reportStrike } from "./strikes.ts";

/** A clamped part that something has held back by this many millimetres has slipped, and does not catch up. */
const SLIPPED = 1;

interface Clamp {
  /** For each side of a travel that presses it: the newtons that it takes to slide it out, and the body that it would stay with. */
  grips: Map<number, { newtons: number; body: string }>;
  /** While it does not slide: the body of the strongest grip, its pose in the frame of that, and where it is to be after this step. */
  seat?: { body: string; offset: Pose; due: Pose };
}

/** The solver knows nothing of a stalled mechanism's force. So a part that such a force holds by friction is kept in place here. */
export class Clamps {
  private readonly state: { clamps: Map<number, Clamp> };

  constructor(
    private readonly scope: PhysicsScope,
    private readonly world: PartsWorld,
  ) {
    this.state = scope.simulation.keep({ clamps: new Map() });
  }

  /** What it takes to slide a part, apart from the grip of one side. */
  gripOn({ handle }: Part, but: number): number {
    let newtons = 0;
    for (const [side, grip] of this.state.clamps.get(handle)?.grips ?? []) if (side !== but) newtons += grip.newtons;
    return newtons;
  }

  /** Says anew what one side clamps. */
  set(side: number, parts: readonly Part[], body?: Body, newtons = 0): void {
    const { clamps } = this.state;
    for (const { grips } of clamps.values()) grips.delete(side);
    if (!body) return;
    for (const part of parts) {
      if (newtons < part.kilograms * GRAVITY) continue;
      const clamp = clamps.get(part.handle) ?? { grips: new Map() };
      clamps.set(part.handle, clamp);
      clamp.grips.set(side, { newtons, body: body.id });
    }
  }

  /** Ahead of a step of the parts. Those that are `sliding` are pushed out of their place by another mechanism. */
  step(sliding: ReadonlySet<Part>): void {
    const { world, scope } = this;
    const { clamps } = this.state;
    for (const [handle, clamp] of clamps) {
      const part = world.partOf(handle);
      const [strongest] = [...clamp.grips.values()].sort((a, b) => b.newtons - a.newtons);
      const body = strongest && scope.assembly.body(strongest.body);
      if (!part || !body || part.held) {
        if (part && !part.held) world.loosen(part);
        clamps.delete(handle);
      } else if (sliding.has(part)) {
        world.loosen(part);
        clamp.seat = undefined;
      } else this.hold(part, clamp, body);
    }
  }

  /** Keeps a part in its place on a body, or in a new one if something has held it back. */
  private hold(part: Part, clamp: Clamp, body: Body): void {
    const { world, scope } = this;
    const { now } = scope.simulation.clock;
    let seat = clamp.seat?.body === body.id ? clamp.seat : undefined;
    const slip = seat && subtract(part.pose.at, seat.due.at);
    if (slip && lengthOf(slip) > SLIPPED) {
      const near = new Neighbours(scope, ({ pose }) => pose);
      reportStrike(scope, near, body, part, scale(slip, 1 / lengthOf(slip)), new Set([part]));
      seat = undefined;
    }
    const offset = seat?.offset ?? within(body.place.pose, part.pose);
    clamp.seat = { body: body.id, offset, due: compose(body.frame.at(now + world.step), offset) };
    const stands = body.links.every((link) => link.changeIn(now, world.step) === 0);
    world.clamp(part, clamp.seat.due, stands);
  }
}
