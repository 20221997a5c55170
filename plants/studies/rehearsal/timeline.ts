import { refuse, type Source } from "../../../engine/simulation/diagnostic.ts";
import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { BEFORE_START, type Entry } from "../../twin/history/actions.ts";
import type { Twin } from "../../twin/twin.ts";
import type { Step } from "../tests/scenario.ts";
import { controlCalled } from "../tests/terms.ts";

// Under a fault the machine may never do what a step waits for. So a campaign's runs are nothing but things done at set times.

export interface TimedValue {
  time: Nanoseconds;
  name: string;
  value: string;
}

/** One thing that somebody does: a value set, or a button pressed and let go. */
export type Operation = TimedValue[];

/** Operations from time 0, and how long they take. */
export interface Routine {
  operations: Operation[];
  length: Nanoseconds;
}

function operationsOf(values: readonly TimedValue[]): Operation[] {
  const operations: Operation[] = [];
  for (const timed of values) {
    const latest = operations.findLast(([{ name }]) => name === timed.name);
    if (latest?.length === 1 && latest[0].value === "1" && timed.value === "0") latest.push(timed);
    else operations.push([timed]);
  }
  return operations;
}

export function recordedOperations(entries: readonly Entry[]): Operation[] {
  return operationsOf(
    entries.flatMap(({ time, action }) =>
      action.type === "set" && time !== BEFORE_START ? { time, name: action.name, value: action.value } : [],
    ),
  );
}

export function routineOf(twin: Twin, steps: readonly Step[]): Routine {
  const values: TimedValue[] = [];
  let time = 0;
  for (const step of steps) {
    if (step.kind === "set") values.push(...step.assignments.map(({ name, value }) => ({ time, name, value })));
    else if (step.kind === "wait") time += step.duration;
    else if ("control" in step) {
      const { name, latches } = controlCalled(twin, step.control);
      values.push({ time, name, value: step.kind === "release" ? "0" : "1" });
      if (step.kind !== "press") continue;
      time += step.duration;
      if (!latches) values.push({ time, name, value: "0" });
    } else
      refuse(
        `The steps of a demand or of recover cannot use ${step.kind}, because a fault could change its result. Use press, hold, release, set and wait.`,
        step.source,
      );
  }
  return { operations: operationsOf(values), length: time };
}

export function shifted(operations: readonly Operation[], by: Nanoseconds): Operation[] {
  return operations.map((operation) => operation.map((timed) => ({ ...timed, time: timed.time + by })));
}

/** Values of one instant keep the order of their operations. */
export function inOrder(operations: readonly Operation[]): TimedValue[] {
  return operations.flat().sort((a, b) => a.time - b.time);
}

export function stepsOf(values: readonly TimedValue[], end: Nanoseconds, source: Source): Step[] {
  return [
    ...values.flatMap(({ time, name, value }): Step[] => [
      { kind: "at", time, source },
      { kind: "set", assignments: [{ name, value, source }], source },
    ]),
    { kind: "at", time: end, source },
  ];
}
