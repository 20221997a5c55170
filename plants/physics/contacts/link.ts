import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { AXES, add, cross, ORIGIN, type Pose, rotate, scale } from "../geometry/space.ts";
import type { Twist } from "../geometry/sweep.ts";
import type { Frame } from "../mechanisms/frame.ts";
import type { Joint } from "../mechanisms/joint.ts";
import type { Travel } from "../mechanisms/travel.ts";

/** A joint without ends is taken to go this far either way. */
const ENDLESS = 1e6;
const SAMPLES = 360;
/** In the unit of a travel. */
const NUDGE = 1e-3;

/** The one travel that a joint reads, if there is such a one. */
function travelBehind(joint: Joint, travels: readonly Travel[]): Travel | undefined {
  const read = new Set<Travel>();
  for (const travel of travels) {
    travel.supposed = () => {
      read.add(travel);
      return 0;
    };
  }
  try {
    joint.at(0);
  } finally {
    for (const travel of travels) travel.supposed = undefined;
  }
  return read.size === 1 ? [...read][0] : undefined;
}

/** A joint in the tree of frames, with the travel that moves it. Without a travel, nothing can stop it. */
export class Link {
  readonly travel: Travel | undefined;
  /** The least and the most of its value. */
  readonly range: [number, number] = [-ENDLESS, ENDLESS];
  /** Its value at the latest `sample`, and how that changes in the step that follows. */
  value: number;
  change = 0;
  /** Only where its value is proportional to the travel, as that of a crank is not. */
  private readonly steadyRatio: number | undefined;
  private readonly steadyTwist: Twist | undefined;

  constructor(
    readonly owner: string,
    readonly joint: Joint,
    readonly base: Frame,
    travels: readonly Travel[],
  ) {
    this.value = joint.at(0);
    this.travel = travelBehind(joint, travels);
    const isSteady = !base.moves || (!base.turns && !this.turns && !joint.bend);
    this.steadyTwist = isSteady ? this.twistIn(base.start) : undefined;
    if (!this.travel) return;
    const { min, max, position } = this.travel;
    const hasEnds = Number.isFinite(max - min);
    const [from, span] = hasEnds ? [min, max - min] : [position, 360];
    const values = Array.from({ length: SAMPLES + 1 }, (_, at) => this.valueAt(from + (span * at) / SAMPLES));
    const whole = values[SAMPLES] - values[0];
    const isStraight = values.every((value, at) => Math.abs(value - values[0] - (whole * at) / SAMPLES) < 1e-9);
    if (isStraight) this.steadyRatio = whole / span;
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const between = isStraight ? 0 : (most - least) / 100;
    // A crank or a cam comes back to where it began.
    if (hasEnds || (!isStraight && Math.abs(whole) < 1e-9)) this.range = [least - between, most + between];
  }

  get turns(): boolean {
    return this.joint.kind === "turn";
  }

  get isProportional(): boolean {
    return this.steadyRatio !== undefined;
  }

  /** How much its value changes for one unit of its travel, from where that is now. */
  get ratio(): number {
    if (this.steadyRatio !== undefined || !this.travel) return this.steadyRatio ?? 0;
    const { position } = this.travel;
    return (this.valueAt(position + NUDGE) - this.valueAt(position - NUDGE)) / (2 * NUDGE);
  }

  /** How its value changes from now on in so long a time, if its speed stays. */
  changeIn(now: Nanoseconds, step: Nanoseconds): number {
    return this.joint.at(now + step) - this.joint.at(now);
  }

  sample(now: Nanoseconds, step: Nanoseconds): void {
    this.value = this.joint.at(now);
    this.change = this.joint.at(now + step) - this.value;
  }

  /** What one unit of its value does to what it carries. */
  twistAt(time: Nanoseconds): Twist {
    return this.steadyTwist ?? this.twistIn(this.base.at(time));
  }

  private twistIn({ at, rotation }: Pose): Twist {
    const axis = rotate(rotation, AXES[this.joint.axis]);
    const { bend } = this.joint;
    if (bend) {
      const spin = rotate(rotation, [0, 0, 1 / bend]);
      return { shift: add(axis, cross(at, spin)), spin };
    }
    if (!this.turns) return { shift: axis, spin: ORIGIN };
    const spin = scale(axis, 2 * Math.PI);
    return { shift: cross(at, spin), spin };
  }

  private valueAt(position: number): number {
    const travel = this.travel as Travel;
    travel.supposed = () => position;
    try {
      return this.joint.at(0);
    } finally {
      travel.supposed = undefined;
    }
  }
}
