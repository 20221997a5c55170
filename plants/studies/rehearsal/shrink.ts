import type { Diagnostic } from "../../../engine/simulation/diagnostic.ts";
import { fromSeconds, MILLISECOND, type Nanoseconds } from "../../../engine/simulation/time.ts";
import type { TwinSpec } from "../../twin/spec.ts";
import { withTwin } from "../../twin/twin.ts";
import { ScenarioRun } from "../tests/runner.ts";
import type { Scenario } from "../tests/scenario.ts";
import { inOrder, type Operation, stepsOf, type TimedValue } from "./timeline.ts";

/** A replay runs this much past its violation. */
const AFTERWARDS = 100 * MILLISECOND;

/** A run from time 0. Shrinking leaves the `essential` operations in. */
export interface Script {
  optional: Operation[];
  essential: Operation[];
  end: Nanoseconds;
}

export interface Replay {
  values: TimedValue[];
  end: Nanoseconds;
  failure: Diagnostic;
}

/** Takes operations out of a run that breaks the scenario's one rule at `time`, until it needs every one that is left. */
export async function shrink(
  spec: TwinSpec,
  scenario: Scenario,
  { optional, essential }: Script,
  time: Nanoseconds,
): Promise<Replay> {
  const attempt = async (operations: Operation[], until: Nanoseconds): Promise<Replay | undefined> => {
    const end = MILLISECOND * Math.ceil((until + AFTERWARDS) / MILLISECOND);
    const values = inOrder([...operations, ...essential]).filter((timed) => timed.time <= until);
    const failure = await withTwin(spec, (twin) => {
      const run = new ScenarioRun(twin, { ...scenario, steps: stepsOf(values, end, scenario.source) });
      run.run({ goesOn: true });
      return run.watch.breaches.get(0);
    });
    return failure && { values, end, failure };
  };
  let kept = optional.filter(([first]) => first.time <= time);
  let best = await attempt(kept, time);
  if (!best) throw new Error(`A run from time 0 did not break the rule that its fork broke, in ${scenario.name}`);
  for (let shrunk = true; shrunk; ) {
    shrunk = false;
    for (const operation of kept.toReversed()) {
      const fewer = kept.filter((each) => each !== operation);
      const replay = await attempt(fewer, time);
      if (replay) [kept, best, shrunk] = [fewer, replay, true];
    }
  }
  return (await attempt(kept, fromSeconds(best.failure.time ?? 0))) ?? best;
}
