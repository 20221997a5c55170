import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { MILLISECOND, type Nanoseconds } from "../../../engine/simulation/time.ts";
import { type Drive, type Load, NO_LOAD, resist } from "../mechanisms/load.ts";
import type { Steps } from "../mechanisms/steps.ts";
import type { Travel } from "../mechanisms/travel.ts";

/** A pusher that has not had to push for this long has left the other behind. */
const PARTED_AFTER = 10 * MILLISECOND;

/** A travel at a contact, with the millimetres by which one unit of it closes the gap. */
export interface Lever {
  travel: Travel;
  closing: number;
}

/** A mechanism without a drive, such as a flap, gives way to one that is meant to touch it, and becomes a load of that. */
export class FreeMechanisms {
  /** Each keeps its load `until` a time. */
  private readonly pushers: Map<Travel, { load: Load; state: { until: Nanoseconds } }>;

  constructor(
    private readonly simulation: Simulation,
    private readonly steps: Steps,
    travels: Iterable<Travel>,
  ) {
    const made = (travel: Travel) => ({
      load: travel.addLoad(),
      state: simulation.keep({ until: 0 }),
    });
    this.pushers = new Map([...new Set(travels)].map((travel) => [travel, made(travel)]));
  }

  /** `excess` is by how many millimetres the two would overlap at the end of the step ahead. */
  push(pusher: Lever, free: Lever, excess: number): void {
    const { steps } = this;
    const own = this.pushers.get(pusher.travel);
    const { inertia, weight, friction } = free.travel.drive as Drive;
    const ratio = pusher.closing / free.closing;
    const ownInertia = pusher.travel.drive?.inertia ?? Infinity;
    // At the first blow they share the pusher's momentum. From then on its drive feels the load.
    const share = own && own.state.until === 0 ? 1 / (1 + (inertia * ratio * ratio) / ownInertia) : 1;
    const speed = excess / steps.seconds;
    free.travel.move(free.travel.speed - (share * speed) / free.closing, steps.length);
    if (share < 1) pusher.travel.move(pusher.travel.speed - ((1 - share) * speed) / pusher.closing, steps.length);
    if (!own) return;
    const resistance = Math.max(0, friction + weight * Math.sign(free.closing)) * Math.abs(ratio);
    resist(own.load, pusher.closing, resistance, inertia * ratio * ratio);
    own.state.until = this.simulation.clock.now + PARTED_AFTER;
  }

  /** Ends a step. A pusher that has stalled keeps its load. */
  settle(): void {
    for (const [travel, { load, state }] of this.pushers) {
      if (state.until === 0 || state.until > this.simulation.clock.now || travel.speed === 0) continue;
      state.until = 0;
      Object.assign(load, NO_LOAD);
    }
  }
}
