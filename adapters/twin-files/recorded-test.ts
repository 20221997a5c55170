import { fromSeconds, MILLISECOND, type Nanoseconds } from "../../engine/simulation/time.ts";
import type { ComponentDefinition } from "../../plants/components/definition/component.ts";
import { allowanceFor } from "../../plants/studies/tests/incidents.ts";
import type { Action, Entry } from "../../plants/twin/history/actions.ts";
import { findDevice } from "../../plants/twin/terminals.ts";
import type { Twin } from "../../plants/twin/twin.ts";
import { terminalsInUse } from "../../plants/twin/usage.ts";
import { parseBit } from "../../plants/twin/values.ts";
import { pulseLineOf } from "../../plants/twin/wiring.ts";

/** A test's own steps take a scan here and there, so its end may come a little later than the recording's. */
const SLACK = 100 * MILLISECOND;
const BITS_PER_STEP = 8;

export interface RecordedTest {
  steps: object[];
  /** What was done by hand that a test cannot do. */
  leftOut: string[];
  /** The entries of its `allow`, and a comment for them. */
  allow: string[];
  allowComment: string[];
}

function ownerOf({ plant }: Twin, name: string): { definition?: ComponentDefinition; member: string } {
  const [component, member] = name.split(/\.(.*)/);
  return { definition: plant.components.find(({ spec }) => spec.name === component)?.spec.definition, member };
}

/** The step of a test file that gives a name a value. */
export function stepSetting(twin: Twin, name: string, value: string): object {
  const { definition, member } = ownerOf(twin, name);
  if (definition?.controls?.[member]) return { [parseBit(name, value) ? "hold" : "release"]: name };
  return { set: { [name]: /^-?\d{1,15}$/.test(value) ? Number(value) : value } };
}

function describe(action: Action): string {
  if ("name" in action) return `forcing or releasing ${action.name}`;
  return ["write", "serial", "pulses"].includes(action.type) ? "data received at the ports" : "moving parts by hand";
}

function stepFor(twin: Twin, { action }: Entry): object | undefined {
  if ((action.type !== "set" && action.type !== "force") || action.value === undefined) return undefined;
  const { name, value } = action;
  const { definition, member } = ownerOf(twin, name);
  // Setting an input forces it, and nothing else can be forced or given back.
  const isSettable = (): unknown =>
    findDevice(twin.plcs, name)?.address.type === "X" ||
    (definition?.inputs?.[member] ?? definition?.analogInputs?.[member] ?? definition?.controls?.[member]);
  return action.type === "set" || isSettable() ? stepSetting(twin, name, value) : undefined;
}

/** A recording often ends at a crash, and the test's slack then takes in what follows from it, such as lost steps. */
function allowedIn(twin: Twin, copy: Twin | undefined): Pick<RecordedTest, "allow" | "allowComment"> {
  if (!twin.spec.physics.incidentsFail || twin.incidents.length === 0) return { allow: [], allowComment: [] };
  copy?.restore(twin.save());
  copy?.runUntil(twin.time + SLACK);
  const { incidents } = copy ?? twin;
  const lines = incidents.map(({ time, message }, at) => {
    const when = at < twin.incidents.length ? `At ${time.toFixed(3)} s` : "Just after its end";
    return `${when}: ${message.replace(/\s+/g, " ")}`;
  });
  return {
    allow: [...new Set(incidents.map(allowanceFor))],
    allowComment: ["The recording had these incidents. Remove allow if they must fail the test.", ...lines],
  };
}

/**
 * What was done to a twin up to its present, as the steps of a test that expects the outputs to end as they are now. `copy` is
 * another twin of the same build, whose state is overwritten.
 */
export function recordedTest(twin: Twin, entries: readonly Entry[], copy?: Twin): RecordedTest {
  const steps: object[] = [];
  const leftOut = new Set<string>();
  let reached = 0;
  const waitUntil = (time: Nanoseconds): void => {
    const milliseconds = Math.round(time / MILLISECOND);
    if (milliseconds > reached) steps.push({ wait: `${milliseconds - reached} ms` });
    reached = Math.max(reached, milliseconds);
  };
  for (const entry of entries.filter(({ time }) => time <= twin.time)) {
    const step = stepFor(twin, entry);
    if (step) waitUntil(entry.time);
    if (step) steps.push(step);
    else leftOut.add(describe(entry.action));
  }
  waitUntil(twin.time);
  const outputs = terminalsInUse(twin, "Y").filter(({ name }) => !pulseLineOf(twin.plcs, name)?.train.runStart);
  const terms = outputs.map(({ name }) => (twin.watch(name).read() ? name : `not ${name}`));
  if (terms.length === 0) terms.push(twin.plc.state === "RUN" ? "plc.running" : "not plc.running");
  while (terms.length > 0)
    steps.push({ until: terms.splice(0, BITS_PER_STEP).join(" and "), within: `${SLACK / MILLISECOND} ms` });
  const allowed = allowedIn(twin, copy);
  // The test may come to an incident a scan later, and must not end before it.
  const endsAtIncident = twin.incidents.some(({ time }) => twin.time - fromSeconds(time) < SLACK);
  if (endsAtIncident && allowed.allow.length > 0) steps.push({ wait: `${SLACK / 2 / MILLISECOND} ms` });
  return { steps, leftOut: [...leftOut], ...allowed };
}
