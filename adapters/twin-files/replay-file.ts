import { Document, isMap, visit } from "yaml";
import { type Nanoseconds, toSeconds } from "../../engine/simulation/time.ts";
import type { Campaign } from "../../plants/studies/rehearsal/campaign.ts";
import type { Violation } from "../../plants/studies/rehearsal/run-rehearsal.ts";
import { stepSetting } from "./recorded-test.ts";
import { FORMAT_VERSION } from "./shared-schema.ts";

/** A violation as a test file with its one rule. `twin` is the path of the twin from where that file goes. */
export function replayFile(
  { twin: built, rehearsal, watch }: Campaign,
  { rule, replay }: Violation,
  name: string,
  twin: string,
): string {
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
    rules: [watch.rules[rule].rule.written],
    steps: [...steps, at(end)],
  };
  const document = new Document({ version: FORMAT_VERSION, twin, tests: [test] }, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value }) {
      if (String(key) === "set" && isMap(value)) value.flow = true;
    },
  });
  document.commentBefore = ` At ${failure.time} s: ${failure.message.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ")}\n See it with fxtwin open, given this file.`;
  return document.toString({ lineWidth: 0 });
}
