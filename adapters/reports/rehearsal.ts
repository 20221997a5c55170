import { type Diagnostic, formatDiagnostic, formatSource } from "../../engine/simulation/diagnostic.ts";
import { toSeconds } from "../../engine/simulation/time.ts";
import { countOf, listOf } from "../../engine/simulation/wording.ts";
import type { Campaign } from "../../plants/studies/rehearsal/campaign.ts";
import type { Cell, WorstStop } from "../../plants/studies/rehearsal/findings.ts";
import type { RehearsalOutcome, Violation } from "../../plants/studies/rehearsal/run-rehearsal.ts";
import { blindSpotsOf } from "../../plants/studies/tests/blind-spots.ts";
import { excused, listsIncidents, recordsOf, withoutWarningOf } from "../../plants/studies/tests/incidents.ts";
import type { MeasuredStop } from "../../plants/studies/tests/monitors.ts";
import { columns } from "./columns.ts";
import { blindSpotLines, excusedSentence } from "./incidents.ts";
import { tidyJson } from "./numbers.ts";

// A campaign in words and tables, which the terminal and the reports share. A table's first row has its titles.

export const DISCLAIMER =
  "Rehearsal finds design faults. It certifies nothing: it tries the faults of a model, and is not a risk assessment, a performance level or a test of the machine.";

/** What stands for the rule of a violation that is an incident. */
export const NO_INCIDENT = "no incident without a fault";

export const CELL_WORDS: Record<Cell, string> = {
  safe: "safe",
  detected: "safe and detected",
  undetected: "safe but undetected",
  inherited: "dangerous",
  dangerous: "dangerous",
};

/** A campaign, what came of it, and for each violation its test. */
export interface Rehearsed {
  campaign: Campaign;
  outcome: RehearsalOutcome;
  replays: { file?: string; text: string }[];
}

/** What brings a violation about. */
export function causeOf(campaign: Campaign, { first: { faults, demand } }: Violation): string {
  const demanded = demand === undefined ? "" : `, then the demand "${campaign.rehearsal.demands[demand].name}"`;
  if (faults.length === 0) return `No fault${demanded}`;
  if (faults.length === 1 || !campaign.accumulates(demand)) return `${listOf(faults, "and")}${demanded}`;
  return `${faults[0]}, which a demand and a restart do not reveal, then ${faults[1]}${demanded}`;
}

export function summaryOf({ campaign, outcome }: Rehearsed): string[] {
  const { runs, violations, rules, failure, matrix, coverage } = outcome;
  if (failure) return ["The cycle fails without any fault, so nothing was rehearsed.", formatDiagnostic(failure)];
  const idle = rules.filter(({ status }) => status === "not exercised").length;
  const singles = matrix.filter(({ faults }) => faults.length === 1);
  const count = (test: (cells: Cell[]) => boolean): number => singles.filter(({ cells }) => test(cells)).length;
  const dangerous = count((cells) => cells.includes("dangerous"));
  const inherited = count((cells) => !cells.includes("dangerous") && cells.includes("inherited"));
  const detected = count((cells) => cells.every((cell) => cell === "detected"));
  const pairs = matrix.length - 1 - singles.length;
  const tried = [
    countOf(singles.length, "fault") + (pairs > 0 ? ` and ${countOf(pairs, "pair")}` : ""),
    countOf(campaign.cycle.phases.length, "phase"),
    countOf(campaign.rehearsal.demands.length, "demand"),
  ];
  return [
    `${countOf(violations.length, "violation")} in ${countOf(runs, "run")}. ${idle > 0 ? `${idle} of ${countOf(rules.length, "rule")} not exercised.` : "Every rule was exercised."}`,
    `Tried: ${tried.join(", ")}. Excluded: ${countOf(campaign.faults.excluded.length, "fault")}.`,
    `Single faults: ${dangerous} dangerous, ${inherited > 0 ? `${inherited} that cannot be judged until the violations without a fault are fixed, ` : ""}${detected} safe and detected, ${singles.length - dangerous - inherited - detected} safe but undetected in some phase.`,
    `Covered: ${coverage.rungs.covered} of ${countOf(coverage.rungs.total, "rung")}, ${coverage.states.covered} of ${countOf(coverage.states.total, "state")}.`,
  ];
}

/** The incidents without a fault that did not count, and what the twin does not check. */
export function notesOf({ campaign: { twin, rehearsal }, outcome }: Rehearsed): string[] {
  const where = (demand: number | undefined): string =>
    demand === undefined ? "without a fault" : `with the demand "${rehearsal.demands[demand].name}"`;
  return [
    ...excused(twin.spec, rehearsal.scenario.allow, outcome.incidents).map((each) =>
      excusedSentence(each, where(each.demand), "did not fail the rehearsal"),
    ),
    ...blindSpotLines([blindSpotsOf(twin)]),
  ];
}

/** The warnings of the cycle, but for an incident that is shown as a violation. */
export function cycleWarnings({ campaign, outcome }: Rehearsed): Diagnostic[] {
  return outcome.violations.map(({ incident }) => incident).reduce(withoutWarningOf, campaign.cycle.diagnostics);
}

export function rulesTable({ campaign, outcome }: Rehearsed): string[][] {
  const rows = outcome.rules.map(({ status, exercised, broken }, at) => [
    status,
    campaign.watch.rules[at].text,
    String(exercised),
    String(broken),
  ]);
  return [["Result", "Rule", "Runs exercised", "Runs broken"], ...rows];
}

/** Of a guard: what ISO 13855 asks for its longest stop, and what it has. There is no distance for a machine that does not stop. */
function distancesOf(
  { watch }: Campaign,
  { rule }: WorstStop,
  stop: MeasuredStop | undefined,
): { needed?: number; actual?: number } {
  const guard = watch.rules[rule].stop?.guard;
  return {
    needed: stop?.stopped ? guard && Math.ceil(guard.minimumDistance(stop.seconds)) : undefined,
    actual: guard && Math.round(guard.distance),
  };
}

export function stopsTable({ campaign, outcome }: Rehearsed): string[][] {
  const rows = outcome.stops.flatMap((each) => {
    const { mechanism, cause, unit } = campaign.watch.rules[each.rule].stop ?? {};
    const row = (stop: MeasuredStop, faults: string): string[] => {
      const { needed, actual } = distancesOf(campaign, each, stop);
      const figures = stop.stopped
        ? [`${(1000 * stop.seconds).toFixed(0)} ms`, `${stop.distance.toFixed(1)} ${unit}`]
        : ["failed to stop in time", ""];
      const has =
        actual === undefined
          ? ""
          : needed !== undefined && needed > actual
            ? `too close: ${actual} mm`
            : `${actual} mm`;
      return [`${mechanism} after ${cause}`, faults, ...figures, needed === undefined ? "" : `${needed} mm`, has];
    };
    const { sound, worst } = each;
    return [
      ...(sound ? [row(sound, "no fault")] : []),
      ...(worst && worst.faults.length > 0 ? [row(worst, worst.faults.join(" + "))] : []),
    ];
  });
  return rows.length > 0
    ? [["Stop", "With", "Worst time", "Worst distance", "ISO 13855 minimum", "Actual"], ...rows]
    : [];
}

export function missedTable({ outcome: { coverage } }: Rehearsed): string[][] {
  const rows = [...coverage.states.missed, ...coverage.rungs.missed].map(({ kind, text, source }) => [
    text,
    kind === "state" ? "never entered" : "never driven",
    formatSource(source),
  ]);
  return rows.length > 0 ? [["Coil or state", "Was", "At"], ...rows] : [];
}

export function rehearsalText(rehearsed: Rehearsed): string[] {
  const { campaign, outcome, replays } = rehearsed;
  const section = (table: string[][]): string[] =>
    table.length > 0 && !outcome.failure ? ["", ...columns(table, "  ")] : [];
  const violations = outcome.violations.flatMap((violation, at) => [
    "",
    `${at + 1}. ${causeOf(campaign, violation)}`,
    `   ${violation.replay.failure.message}`,
    `   In ${countOf(violation.runs, "run")}.${replays[at].file ? ` Replay: ${replays[at].file}` : ""}`,
  ]);
  return [
    campaign.rehearsal.name,
    ...summaryOf(rehearsed),
    ...notesOf(rehearsed),
    ...section(rulesTable(rehearsed)),
    ...section(stopsTable(rehearsed)),
    ...violations,
    "",
    DISCLAIMER,
  ];
}

export function rehearsalJson({ campaign, outcome, replays }: Rehearsed): object {
  const { rehearsal, watch, cycle, faults } = campaign;
  const demandName = (demand: number | undefined): string | null =>
    demand === undefined ? null : rehearsal.demands[demand].name;
  const covered = ({ missed, ...counts }: RehearsalOutcome["coverage"]["rungs"]): object => ({
    ...counts,
    missed: missed.map(({ text, source }) => ({ text, ...source })),
  });
  return tidyJson({
    name: rehearsal.name,
    passed: outcome.passed,
    runs: outcome.runs,
    failure: outcome.failure,
    violations: outcome.violations.map((violation, at) => ({
      rule: violation.incident ? NO_INCIDENT : watch.rules[violation.rule].text,
      incident: violation.incident,
      cause: causeOf(campaign, violation),
      faults: violation.first.faults,
      phases: violation.phases.map((phase) => cycle.phases[phase].name),
      demands: violation.demands.map(demandName),
      runs: violation.runs,
      message: violation.replay.failure.message,
      time: violation.replay.failure.time,
      file: replays[at].file,
      test: replays[at].text,
    })),
    rules: outcome.rules.map((each, at) => ({ rule: watch.rules[at].text, ...each })),
    phases: cycle.phases.map(({ name, start, end }) => ({ name, start: toSeconds(start), end: toSeconds(end) })),
    matrix: outcome.matrix.map(({ faults, cells }) => ({ faults, phases: cells.map((cell) => CELL_WORDS[cell]) })),
    excluded: faults.excluded,
    stops: outcome.stops.map((each) => {
      const { guard: _, ...stop } = watch.rules[each.rule].stop ?? {};
      const [withoutFault, worst] = [each.sound, each.worst].map(
        (measured) => measured && { ...measured, minimumDistance: distancesOf(campaign, each, measured).needed },
      );
      return { ...stop, withoutFault, worst, actualDistance: distancesOf(campaign, each, undefined).actual };
    }),
    coverage: { rungs: covered(outcome.coverage.rungs), states: covered(outcome.coverage.states) },
    diagnostics: campaign.cycle.diagnostics,
    incidents: listsIncidents(campaign.twin.spec) ? recordsOf(outcome.incidents) : undefined,
    disclaimer: DISCLAIMER,
  });
}
