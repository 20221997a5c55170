import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { toSeconds } from "../../../engine/simulation/time.ts";
import { add, lengthOf, scale, subtract, upright, type Vector } from "../geometry/space.ts";
import { MOST_PARTS, type NewPart } from "./part.ts";
import type { PartsWorld } from "./parts-world.ts";

const MILLIMETRES_PER_SECOND = 1500;
/** A part is let go this far above the spot that was pointed at. */
const DROP = 10;

const PLAIN_BOX: Omit<NewPart, "pose"> = {
  kind: "box",
  source: "",
  shape: "box",
  size: [100, 100, 100],
  kilograms: 0.5,
  strength: Infinity,
  material: "cardboard",
  colour: "brown",
};

/** Parts are known by their handles. A `hold` without a place lets go. */
export type HandAction =
  | { type: "drop"; sample: number; at: Vector }
  | { type: "hold"; part: number; at?: Vector }
  | { type: "remove"; part: number };

/** What a person does to loose parts. It takes effect at the next step. */
export class Hand {
  private readonly state: { pending: HandAction[]; held: { part: number; at: Vector } | undefined };

  constructor(
    simulation: Simulation,
    private readonly world: PartsWorld,
  ) {
    this.state = simulation.keep({ pending: [], held: undefined });
    world.beforeStep(() => this.step());
  }

  do(action: HandAction): void {
    this.state.pending.push(action);
  }

  private step(): void {
    const { state, world } = this;
    if (state.pending.length > 0) for (const action of state.pending.splice(0)) this.carryOut(action);
    const { held } = state;
    const part = held && world.parts.find(({ handle }) => handle === held.part);
    if (!part) return;
    const way = subtract(held.at, part.pose.at);
    const share = Math.min(1, (MILLIMETRES_PER_SECOND * toSeconds(world.step)) / lengthOf(way));
    world.carry(part, { at: add(part.pose.at, scale(way, share)), rotation: part.pose.rotation });
  }

  private carryOut(action: HandAction): void {
    const { state, world } = this;
    if (action.type === "drop") {
      const sample = world.samples[action.sample] ?? PLAIN_BOX;
      if (world.parts.length < MOST_PARTS)
        world.add({ ...sample, pose: upright(add(action.at, [0, 0, sample.size[2] / 2 + DROP])) });
      return;
    }
    const part = world.parts.find(({ handle }) => handle === action.part);
    // What a gripper or a head has is not taken from it.
    if (!part || (part.held && state.held?.part !== part.handle)) return;
    state.held = action.type === "hold" && action.at ? { part: action.part, at: action.at } : undefined;
    if (action.type === "remove") world.remove(part);
    else if (!state.held) world.letGo(part);
  }
}
