import { Document, isMap, isSeq, visit } from "yaml";
import { type Nanoseconds, toSeconds } from "../../engine/simulation/time.ts";
import { INCIDENT_KINDS } from "../../plants/physics/incidents.ts";
import type { Campaign } from "../../plants/studies/rehearsal/campaign.ts";
import type { Violation } from "../../plants/studies/rehearsal/run-rehearsal.ts";
import { allowanceFor, allowanceText } from "../../plants/studies/tests/incidents.ts";
import { stepSetting } from "./recorded-test.ts";
import { FORMAT_VERSION } from "./shared-schema.ts";

/** A test must check something. An incident fails it by itself, so this only has to be true. */
const TOKEN_CHECK = { expect: "time > 0 s" };

/** A replay must fail for its own violation alone. A fault may cause any incident, also on a machine that keeps the rule. */
function allowedIn({ twin, rehearsal }: Campaign, { incident, first, replay }: Violation): string[] {
  const withFaults = first.faults.length > 0 && twin.spec.physics.incidentsFail;
  const added = withFaults ? INCIDENT_KINDS : incident ? [] : replay.incidents.map(allowanceFor);
  return [...new Set([...rehearsal.scenario.allow.map(allowanceText), ...added])];
}

/** A violation as a test file, with its one rule if it has one. `twin` is the path of the twin from where that file goes. */
export function replayFile(campaign: Campaign, violation: Violation, name: string, twin: string): string {
  const { twin: built, rehearsal, watch } = campaign;
  const { rule, incident, replay } = violation;
  const allow = allowedIn(campaign, violation);
  const { values, end, failure } = replay;
  const at = (time: Nanoseconds): object => ({ at: `${toSeconds(time)} s` });
  const steps = values.flatMap((timed, index) => [
    ...(timed.time === values[index - 1]?.time ? [] : [at(timed.time)]),
    stepSetting(built, timed.name, timed.value),
  ]);
  const { presets } = rehearsal.scenario;
  const preset = presets.length > 0 ? Object.fromEntries(presets.map((each) => [each.name, each.value])) : undefined;
  const test = {
    name: name.slice(0, 200),
    preset,
    allow: allow.length > 0 ? allow : undefined,
    rules: incident ? undefined : [watch.rules[rule].rule.written],
    steps: [...steps, at(end), ...(incident ? [TOKEN_CHECK] : [])],
  };
  const document = new Document({ version: FORMAT_VERSION, twin, tests: [test] }, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value }) {
      if ((String(key) === "set" && isMap(value)) || (String(key) === "allow" && isSeq(value))) value.flow = true;
    },
  });
  document.commentBefore = ` At ${failure.time} s: ${failure.message.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ")}\n See it with fxtwin open, given this file.`;
  return document.toString({ lineWidth: 0 });
}
