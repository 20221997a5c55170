import { type Bounds, boundsOf, reachOf, type Solid } from "../geometry/solid.ts";
import { AXES, lengthOf, type Pose, rotate, toLocal, type Vector, within } from "../geometry/space.ts";
import type { Frame } from "../mechanisms/frame.ts";
import { extentOf, type Part } from "./part.ts";

/** A part rides once it has kept pace with its belt for so many steps. */
const STEPS_TO_BOARD = 8;
/** One that is in something's way is tried again after so many. */
const STEPS_TO_RETRY = 4;
/** In millimetres a step: what counts as keeping pace, and as a steady belt. */
const [PACE, STEADY] = [2e-3, 1e-6];
/** Nothing may come within so many millimetres, and so many steps of its own travel, of a part that rides. */
const [CLEARANCE, STEPS_AHEAD] = [3, 3];
/** A part lies on a belt, and a fixed solid is level with it, within this many millimetres. */
const LEVEL = 0.3;
const MOST_TURNING = 1e-5;

/** Colliding solids that move as one. `shift` is how far they go in the next step, at most. */
export interface Fixture {
  frame: Frame;
  solids: Solid[];
  state?: { pose: Pose; shift: number };
}

/** A running surface that stays in its place, and runs along its X. `run` is how far it goes in the next step. */
export interface Belt {
  fixture: Fixture;
  /** Of the middle of its box. */
  pose: Pose;
  size: Vector;
  state: { run: number; steady: boolean };
}

/** A box as x, x, y, y, z, z, from the least to the most, in a belt's frame. */
type Box = number[];

interface Lane extends Belt {
  along: Vector;
  /** What stands over it, and what could come there, with the reach of that from its own origin. */
  fixed: Box[];
  moving: { fixture: Fixture; reach: number }[];
}

const boxOf = ({ min, max }: Bounds, more: number): Box => [
  min[0] - more,
  max[0] + more,
  min[1] - more,
  max[1] + more,
  min[2] - more,
  max[2] + more,
];

const boxAround = (centre: Vector, radius: number): Box => boxOf({ min: centre, max: centre }, radius);

const meet = (a: Box, b: Box): boolean =>
  a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3] && a[4] < b[5] && b[4] < a[5];

function boxesIn(pose: Pose, frame: Pose, solids: Solid[], more: number): Box[] {
  return solids.map((solid) => boxOf(boundsOf([{ frame: within(pose, frame), solids: [solid] }]) as Bounds, more));
}

function laneOf(belt: Belt, fixtures: readonly Fixture[]): Lane {
  const [x, y, top] = belt.size.map((length) => length / 2);
  const others = fixtures.filter((fixture) => fixture !== belt.fixture);
  const over = [-x, x, -y, y, top + LEVEL + CLEARANCE, Infinity];
  return {
    ...belt,
    along: rotate(belt.pose.rotation, AXES.x),
    fixed: others
      .flatMap(({ frame, solids }) => (frame.moves ? [] : boxesIn(belt.pose, frame.start, solids, CLEARANCE)))
      .filter((box) => meet(box, over)),
    moving: others.filter(({ frame }) => frame.moves).map((fixture) => ({ fixture, reach: reachOf(fixture.solids) })),
  };
}

/**
 * Says which parts need no solver in the next step: those at rest on a steady belt, clear of its edges, with nothing about to
 * touch them. Such a part has a `seat`, and moves with the belt exactly.
 */
export class Riding {
  private lanes: Lane[] | undefined;

  constructor(
    private readonly belts: readonly Belt[],
    private readonly fixtures: readonly Fixture[],
  ) {}

  /** Gives and takes seats, and returns the parts that are left to the solver. `changed` is told of each that boards or alights. */
  plan(parts: readonly Part[], changed: (part: Part) => void): Part[] {
    this.lanes ??= this.belts.map((belt) => laneOf(belt, this.fixtures));
    const { lanes } = this;
    const loose: Part[] = [];
    const seated = lanes.map((): Part[] => []);
    const boarding: Part[] = [];
    for (const part of parts) {
      if (!part.seat && part.calm >= STEPS_TO_BOARD && this.board(part)) boarding.push(part);
      (part.seat ? seated[part.seat.lane] : loose).push(part);
    }
    const alight = (part: Part): void => {
      if (!boarding.includes(part)) changed(part);
      Object.assign(part, { seat: undefined, calm: STEPS_TO_BOARD - STEPS_TO_RETRY });
    };
    const solved = [...loose];
    for (const [at, lane] of lanes.entries()) {
      if (seated[at].length > 0) this.clear(lane, seated[at], loose, (part) => solved.push(part) && alight(part));
    }
    for (const part of boarding) if (part.seat) changed(part);
    return solved;
  }

  /** Takes a part that has a seat through the step. */
  carry(part: Part): void {
    const { pose, seat } = part;
    if (!seat || !this.lanes) return;
    const { along, state } = this.lanes[seat.lane];
    const { run } = state;
    part.previous = pose;
    if (run === 0) return;
    seat.box[0] += run;
    seat.box[1] += run;
    part.pose = {
      at: [pose.at[0] + run * along[0], pose.at[1] + run * along[1], pose.at[2] + run * along[2]],
      rotation: pose.rotation,
    };
  }

  /** Counts the steps for which the solver has left a part's speed and bearing as they were. */
  static note(part: Part, run: Vector, rotation: Pose["rotation"]): void {
    let steady = !part.held;
    for (let axis = 0; axis < 3; axis++)
      steady &&=
        Math.abs(run[axis] - part.run[axis]) < PACE &&
        Math.abs(rotation[axis] - part.pose.rotation[axis]) < MOST_TURNING;
    part.calm = steady ? part.calm + 1 : 0;
  }

  private board(part: Part): boolean {
    part.calm = STEPS_TO_BOARD - STEPS_TO_RETRY;
    for (const [lane, { pose, size, along, state }] of (this.lanes as Lane[]).entries()) {
      if (!state.steady || along.some((share, axis) => Math.abs(part.run[axis] - share * state.run) > PACE)) continue;
      const at = toLocal(pose, part.pose.at);
      if (Math.abs(at[0]) > size[0] / 2 || Math.abs(at[1]) > size[1] / 2) continue;
      const halves = Object.values(AXES).map((axis) => extentOf(part, rotate(pose.rotation, axis)) / 2);
      if (Math.abs(at[2] - halves[2] - size[2] / 2) > LEVEL) continue;
      part.seat = { lane, box: halves.flatMap((half, axis) => [at[axis] - half, at[axis] + half]) };
      return true;
    }
    return false;
  }

  /** Finds the riders of one belt that something may touch. Each of those may then touch its neighbours. */
  private clear(
    { pose, size, state, fixed, moving }: Lane,
    riders: Part[],
    loose: readonly Part[],
    alight: (part: Part) => void,
  ): void {
    const ahead = STEPS_AHEAD * Math.abs(state.run);
    const whole = [-size[0] / 2, size[0] / 2, -size[1] / 2, size[1] / 2, 0, Infinity];
    const threats = [...fixed];
    for (const { fixture, reach } of moving) {
      const { pose: place = fixture.frame.start, shift = 0 } = fixture.state ?? {};
      const more = CLEARANCE + STEPS_AHEAD * shift;
      if (meet(boxAround(toLocal(pose, place.at), reach + more), whole))
        threats.push(...boxesIn(pose, place, fixture.solids, more));
    }
    for (const { pose: place, radius, run } of loose) {
      const box = boxAround(toLocal(pose, place.at), radius + CLEARANCE + STEPS_AHEAD * lengthOf(run));
      if (meet(box, whole)) threats.push(box);
    }

    const swept = [0, 0, 0, 0, 0, 0];
    const isFree = (box: Box, first: number): boolean => {
      for (let at = 0; at < 6; at++) swept[at] = box[at] + (at === 0 ? -ahead : at === 1 ? ahead : 0);
      if (
        !state.steady ||
        swept[0] < whole[0] + CLEARANCE ||
        swept[1] > whole[1] - CLEARANCE ||
        box[2] < whole[2] ||
        box[3] > whole[3]
      )
        return false;
      for (let at = first; at < threats.length; at++) if (meet(swept, threats[at])) return false;
      return true;
    };
    for (let first = 0, known = -1; known < threats.length; first = known) {
      known = threats.length;
      for (const part of riders) {
        const box = part.seat?.box;
        if (!box || (!part.held && isFree(box, first))) continue;
        threats.push(box.map((edge, at) => edge + (at % 2 === 0 ? -CLEARANCE : CLEARANCE)));
        alight(part);
      }
    }
  }
}

export const isSteady = (run: number, before: number): boolean => Math.abs(run - before) < STEADY;
