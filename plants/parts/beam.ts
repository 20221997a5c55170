import { Signal } from "../../engine/signals/signal.ts";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import type { Nanoseconds } from "../../engine/simulation/time.ts";
import { add, between, dot, lengthOf, type Pose, scale, subtract, toLocal, type Vector } from "../geometry/space.ts";
import type { Part } from "./part.ts";
import { type PartsWorld, PHYSICS_STEP } from "./parts-world.ts";

/** Narrows a crossing down to a microsecond. */
const HALVINGS = 13;

type Ends = readonly [Vector, Vector];

/** Whether a line between two points passes through a box. */
function cuts([start, end]: Ends, pose: Pose, size: Vector): boolean {
  const [a, b] = [toLocal(pose, start), toLocal(pose, end)];
  let [enters, leaves] = [0, 1];
  for (let axis = 0; axis < 3; axis++) {
    const [half, run] = [size[axis] / 2, b[axis] - a[axis]];
    if (run === 0 && Math.abs(a[axis]) > half) return false;
    if (run === 0) continue;
    const [low, high] = [(-half - a[axis]) / run, (half - a[axis]) / run];
    enters = Math.max(enters, Math.min(low, high));
    leaves = Math.min(leaves, Math.max(low, high));
  }
  return enters <= leaves;
}

function distanceTo([start, end]: Ends, point: Vector): number {
  const line = subtract(end, start);
  const along = Math.min(1, Math.max(0, dot(subtract(point, start), line) / dot(line, line)));
  return lengthOf(subtract(point, add(start, scale(line, along))));
}

/** The fractions of the step at which a part enters (+1) and leaves (-1) the beam. One that is in it enters at 0. */
function crossings(ends: Ends, { previous, pose, size }: Part): [fraction: number, change: number][] {
  const moved = lengthOf(subtract(pose.at, previous.at));
  if (distanceTo(ends, previous.at) > lengthOf(size) / 2 + moved) return [];
  const blocksAt = (fraction: number): boolean => cuts(ends, between(previous, pose, fraction), size);
  // Looking at least twice per part length, so that a small, fast part cannot jump the beam.
  const looks = 1 + Math.floor((2 * moved) / Math.min(...size));
  let blocks = blocksAt(0);
  const found: [number, number][] = blocks ? [[0, 1]] : [];
  for (let look = 1; look <= looks; look++) {
    if (blocksAt(look / looks) === blocks) continue;
    let [early, late] = [(look - 1) / looks, look / looks];
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (early + late) / 2;
      if (blocksAt(middle) === blocks) early = middle;
      else late = middle;
    }
    blocks = !blocks;
    found.push([late, blocks ? 1 : -1]);
  }
  return found;
}

/** A signal that is on while a loose part breaks the line between two points. Its edges fall between physics steps. */
export function watchBeam(simulation: Simulation, world: PartsWorld, ends: Ends): Signal {
  const { clock } = simulation;
  const blocked = new Signal(simulation);
  const state = simulation.keep({ ahead: [] as [time: Nanoseconds, change: number][], blockers: 0 });
  const catchUp = (): void => {
    while (state.ahead.length > 0 && state.ahead[0][0] <= clock.now) state.blockers += state.ahead.shift()?.[1] ?? 0;
    alarm.at(state.ahead[0]?.[0] ?? Infinity);
    blocked.set(state.blockers > 0);
  };
  const alarm = clock.alarm(catchUp);
  world.afterStep(() => {
    state.blockers = 0;
    state.ahead = [];
    for (const part of world.parts) {
      for (const [fraction, change] of crossings(ends, part))
        state.ahead.push([clock.now + Math.ceil(fraction * PHYSICS_STEP), change]);
    }
    state.ahead.sort((a, b) => a[0] - b[0]);
    catchUp();
  });
  return blocked;
}
