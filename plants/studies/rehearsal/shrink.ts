import type { Diagnostic } from "../../../engine/simulation/diagnostic.ts";
import { fromSeconds, MILLISECOND, type Nanoseconds } from "../../../engine/simulation/time.ts";
import type { TwinSpec } from "../../twin/spec.ts";
import { withTwin } from "../../twin/twin.ts";
import { failureOf, forbiddenIn, type IncidentRecord, identityOf } from "../tests/incidents.ts";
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
  /** Those in it that are not allowed. */
  incidents: IncidentRecord[];
}

/** An incident that comes at another time may have another cause, such as the very operation that was taken out. */
function isSame(found: IncidentRecord | undefined, wanted: IncidentRecord): found is IncidentRecord {
  return (
    found !== undefined &&
    identityOf(found) === identityOf(wanted) &&
    Math.abs(fromSeconds(found.time) - fromSeconds(wanted.time)) <= AFTERWARDS
  );
}

/**
 * Takes operations out of a run that fails at `time`, until it needs every one that is left. The run fails by `incident`, or
 * without that by the scenario's one rule.
 */
export async function shrink(
  spec: TwinSpec,
  scenario: Scenario,
  { optional, essential }: Script,
  time: Nanoseconds,
  incident?: IncidentRecord,
): Promise<Replay> {
  const attempt = async (operations: Operation[], until: Nanoseconds): Promise<Replay | undefined> => {
    const end = MILLISECOND * Math.ceil((until + AFTERWARDS) / MILLISECOND);
    const values = inOrder([...operations, ...essential]).filter((timed) => timed.time <= until);
    return withTwin(spec, (twin) => {
      const run = new ScenarioRun(twin, { ...scenario, steps: stepsOf(values, end, scenario.source) });
      run.run({ goesOn: true });
      const incidents = forbiddenIn(twin, scenario.allow);
      const [first] = incidents;
      const failure =
        incident && isSame(first, incident) ? failureOf(first, scenario.source) : run.watch.breaches.get(0);
      return failure && { values, end, failure, incidents };
    });
  };
  let kept = optional.filter(([first]) => first.time <= time);
  let best = await attempt(kept, time);
  if (!best) throw new Error(`A run from time 0 did not fail as its fork did, in ${scenario.name}`);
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
