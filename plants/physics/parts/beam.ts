import { Signal } from "../../../engine/signals/signal.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { AXES, between, lengthOf, type Pose, rotate, subtract } from "../geometry/space.ts";
import type { Frame } from "../mechanisms/frame.ts";
import type { Part } from "./part.ts";
import type { PartsWorld } from "./parts-world.ts";
import { distanceTo, isFarFrom, isNear, rayFrom } from "./rays.ts";

/** Narrows a crossing down to a microsecond. */
const HALVINGS = 13;

/** A line of sight along a frame's +X. */
export interface Beam {
  frame: Frame;
  /** How far away it sees a part. At 0 it is blind to that one. */
  reach(part: Part): number;
  /** How much further a part must go for it to let go. */
  hysteresis: number;
}

/** The fractions of the step at which a part enters (+1) and leaves (-1) the beam. One that is in it enters at 0. */
function crossings(beam: Beam, [from, to]: Pose[], part: Part, wasOn: boolean): [fraction: number, change: number][] {
  const { previous, pose, size } = part;
  const reach = beam.reach(part);
  if (reach === 0) return [];
  const first = rayFrom(from, AXES.x, reach);
  const last = from === to ? first : rayFrom(to, AXES.x, reach);
  const swept = Math.max(...first.map((end, at) => lengthOf(subtract(last[at], end))));
  const moved = lengthOf(subtract(pose.at, previous.at)) + swept;
  if (!isNear(first, part, previous.at, moved + 2 * beam.hysteresis)) return [];
  const seesAt = (fraction: number, on: boolean): boolean => {
    const ray = from === to ? first : rayFrom(between(from, to, fraction), AXES.x, reach);
    return distanceTo(ray, part, between(previous, pose, fraction), on ? beam.hysteresis : 0) < Infinity;
  };
  // Looking at least twice per part length, so that a small, fast part cannot jump the beam.
  const looks = 1 + Math.floor((2 * moved) / Math.min(...size));
  let sees = seesAt(0, wasOn);
  const found: [number, number][] = sees ? [[0, 1]] : [];
  for (let look = 1; look <= looks; look++) {
    if (seesAt(look / looks, sees) === sees) continue;
    let [early, late] = [(look - 1) / looks, look / looks];
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (early + late) / 2;
      if (seesAt(middle, sees) === sees) early = middle;
      else late = middle;
    }
    sees = !sees;
    found.push([late, sees ? 1 : -1]);
  }
  return found;
}

/** A signal that is on while a loose part is in a beam. Its edges fall between physics steps. */
export function watchBeam(simulation: Simulation, world: PartsWorld, beam: Beam): Signal {
  const { clock } = simulation;
  const blocked = new Signal(simulation);
  const state = simulation.keep({
    ahead: [] as [time: Nanoseconds, change: number][],
    blockers: 0,
    pose: beam.frame.start,
  });
  const catchUp = (): void => {
    while (state.ahead.length > 0 && state.ahead[0][0] <= clock.now) state.blockers += state.ahead.shift()?.[1] ?? 0;
    alarm.at(state.ahead[0]?.[0] ?? Infinity);
    blocked.set(state.blockers > 0);
  };
  const alarm = clock.alarm(catchUp);
  world.afterStep(() => {
    // It goes on from where it was thought to end, so that a change of speed within a step makes no false edge.
    const from = beam.frame.moves ? state.pose : beam.frame.start;
    Object.assign(state, { blockers: 0, ahead: [], pose: beam.frame.at(clock.now + world.step) });
    const [start, way] = [from.at, rotate(from.rotation, AXES.x)];
    for (const part of world.parts) {
      if (!beam.frame.moves && isFarFrom(start, way, part, 2 * beam.hysteresis)) continue;
      for (const [fraction, change] of crossings(beam, [from, state.pose], part, blocked.on))
        state.ahead.push([clock.now + Math.ceil(fraction * world.step), change]);
    }
    state.ahead.sort((a, b) => a[0] - b[0]);
    catchUp();
  });
  return blocked;
}
