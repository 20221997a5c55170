import { asDevice } from "../../../engine/operands/operand.ts";
import type { Plc } from "../../../engine/plc.ts";
import { type Diagnostic, locate, refuse } from "../../../engine/simulation/diagnostic.ts";
import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { nameWithin } from "../../twin/terminals.ts";
import type { Twin } from "../../twin/twin.ts";
import { terminalsInUse } from "../../twin/usage.ts";
import { type IncidentRecord, recordsOf } from "../tests/incidents.ts";
import { ScenarioRun } from "../tests/runner.ts";
import { conditionOn } from "../tests/terms.ts";
import type { RehearsalSpec } from "./rehearsal-spec.ts";
import { type Operation, recordedOperations } from "./timeline.ts";

const MOST_PHASES = 200;

/** A stretch of the cycle in which no state, no output to the machine and no pulse train starts or ends. */
export interface Phase {
  /** What is on in it, apart from what is on in every phase. */
  name: string;
  start: Nanoseconds;
  end: Nanoseconds;
}

/** The cycle without a fault. */
export interface Cycle {
  phases: Phase[];
  operations: Operation[];
  end: Nanoseconds;
  failure?: Diagnostic;
  diagnostics: Diagnostic[];
  incidents: IncidentRecord[];
}

export function statesOf({ program }: Plc): number[] {
  return [
    ...new Set(
      program.instructions.flatMap(({ form, operands }) =>
        form.mnemonic === "STL" ? asDevice(operands[0]).number : [],
      ),
    ),
  ];
}

function marksOf(twin: Twin, { phases }: RehearsalSpec): { name: string; holds(): unknown }[] {
  const onPanel = (input: string): boolean =>
    twin.plant.components.some(({ spec }) => spec.definition.place === "panel" && input.startsWith(`${spec.name}.`));
  const states = twin.plcs.flatMap((plc) => statesOf(plc).map((number) => nameWithin(plc, { type: "S", number })));
  const outputs = terminalsInUse(twin, "Y").flatMap(({ name }) =>
    twin.wiring.loads.get(name)?.every(onPanel) ? [] : name,
  );
  return [
    ...[...states, ...outputs].map((name) => ({ name, holds: twin.watch(name).read })),
    ...twin.axes.map(({ name, meter }) => ({ name: `${name} pulsing`, holds: () => twin.time < meter.pulsesEnd })),
    ...phases.map(({ text, source }) => ({ name: text, holds: locate(source, () => conditionOn(twin, text)).holds })),
  ];
}

/** Runs the cycle. Of a phase that comes several times, the longest stands for all. */
export function learnCycle(twin: Twin, rehearsal: RehearsalSpec): Cycle {
  const marks = marksOf(twin, rehearsal);
  const longest = new Map<string, { on: string[]; start: Nanoseconds; end: Nanoseconds }>();
  let present: { on: string[]; start: Nanoseconds } | undefined;
  const turn = (next: string[]): void => {
    const known = present && longest.get(present.on.join());
    if (present && twin.time - present.start > (known ? known.end - known.start : 0))
      longest.set(present.on.join(), { ...present, end: twin.time });
    present = { on: next, start: twin.time };
  };
  const marksOn = (): string[] => marks.filter(({ holds }) => holds()).map(({ name }) => name);
  const run = new ScenarioRun(twin, { ...rehearsal.scenario, rules: [] });
  const failure = run.run({
    // An incident becomes a violation, so it does not end the cycle.
    judges: () => true,
    beforeStep: (index) => index === rehearsal.setUpSteps && turn(marksOn()),
    instant() {
      const on = present && marksOn();
      if (on && on.join() !== present?.on.join()) turn(on);
    },
  });
  turn([]);
  const all = [...longest.values()].sort((a, b) => a.start - b.start);
  const { source } = rehearsal.scenario;
  if (!failure && all.length === 0) refuse("The cycle takes no time. Add an until or wait step.", source);
  if (all.length > MOST_PHASES)
    refuse(
      `The cycle has ${all.length} phases, but the limit is ${MOST_PHASES}. Rehearse it in parts, with setUp.`,
      source,
    );
  const phases = all.map(({ on, start, end }) => {
    const telling = all.length > 1 ? on.filter((name) => !all.every((other) => other.on.includes(name))) : on;
    return { name: telling.join(" ") || "rest", start, end };
  });
  return {
    phases,
    operations: recordedOperations(run.entries),
    end: twin.time,
    failure,
    diagnostics: twin.diagnostics,
    incidents: recordsOf(twin.incidents),
  };
}
