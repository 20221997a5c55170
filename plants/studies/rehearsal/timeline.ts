import { refuse, type Source } from "../../../engine/simulation/diagnostic.ts";
import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { BEFORE_START, type Entry } from "../../twin/history/actions.ts";
import type { Twin } from "../../twin/twin.ts";
import type { Step } from "../tests/scenario.ts";
import { controlCalled } from "../tests/terms.ts";

// Under a fault the machine may never do what a step waits for. So a campaign's runs are nothing but things done at set times.

export interface Stroke {
  time: Nanoseconds;
  name: string;
  value: string;
}

/** One thing that somebody does: a value set, or a button pressed and let go. */
export type Deed = Stroke[];

/** Deeds from time 0, and how long they take. */
export interface Routine {
  deeds: Deed[];
  length: Nanoseconds;
}

function deedsOf(strokes: readonly Stroke[]): Deed[] {
  const deeds: Deed[] = [];
  for (const stroke of strokes) {
    const latest = deeds.findLast(([{ name }]) => name === stroke.name);
    if (latest?.length === 1 && latest[0].value === "1" && stroke.value === "0") latest.push(stroke);
    else deeds.push([stroke]);
  }
  return deeds;
}

export function recordedDeeds(entries: readonly Entry[]): Deed[] {
  return deedsOf(
    entries.flatMap(({ time, action }) =>
      action.type === "set" && time !== BEFORE_START ? { time, name: action.name, value: action.value } : [],
    ),
  );
}

export function routineOf(twin: Twin, steps: readonly Step[]): Routine {
  const strokes: Stroke[] = [];
  let time = 0;
  for (const step of steps) {
    if (step.kind === "set") strokes.push(...step.assignments.map(({ name, value }) => ({ time, name, value })));
    else if (step.kind === "wait") time += step.duration;
    else if ("control" in step) {
      const { name, latches } = controlCalled(twin, step.control);
      strokes.push({ time, name, value: step.kind === "release" ? "0" : "1" });
      if (step.kind !== "press") continue;
      time += step.duration;
      if (!latches) strokes.push({ time, name, value: "0" });
    } else
      refuse(
        `A demand and recover cannot have ${step.kind}, which a fault could upset. Use press, hold, release, set and wait.`,
        step.source,
      );
  }
  return { deeds: deedsOf(strokes), length: time };
}

export function shifted(deeds: readonly Deed[], by: Nanoseconds): Deed[] {
  return deeds.map((deed) => deed.map((stroke) => ({ ...stroke, time: stroke.time + by })));
}

/** Strokes of one instant keep the order of their deeds. */
export function inOrder(deeds: readonly Deed[]): Stroke[] {
  return deeds.flat().sort((a, b) => a.time - b.time);
}

export function stepsOf(strokes: readonly Stroke[], end: Nanoseconds, source: Source): Step[] {
  return [
    ...strokes.flatMap(({ time, name, value }): Step[] => [
      { kind: "at", time, source },
      { kind: "set", assignments: [{ name, value, source }], source },
    ]),
    { kind: "at", time: end, source },
  ];
}
