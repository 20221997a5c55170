import { type IncidentRecord, identityOf, isAllowed } from "../tests/incidents.ts";
import type { MeasuredStop } from "../tests/monitors.ts";
import type { Campaign, Offence, Plan, RunResult } from "./campaign.ts";
import type { Target } from "./coverage.ts";

// What the runs of a campaign come to.

export interface Done extends Plan, RunResult {}

/** `inherited` is dangerous too, but only by rules that fewer faults break already. */
export type Cell = "detected" | "undetected" | "safe" | "inherited" | "dangerous";

/**
 * A rule that some faults break, and that no fewer of them do, or an incident without any fault. `first` is the earliest run
 * that shows it.
 */
export type Finding = Offence & {
  first: Plan;
  time: number;
  runs: number;
  phases: number[];
  demands: (number | undefined)[];
};

export interface WorstStop {
  rule: number;
  /** Without a fault, and with any. */
  sound?: MeasuredStop;
  worst?: MeasuredStop & { faults: string[] };
}

export interface Covered {
  covered: number;
  total: number;
  missed: Target[];
}

const keyOf = (faults: readonly string[], rule: number): string => `${rule} ${faults.toSorted().join()}`;

/** The incident that fails a run without a fault. Later ones mostly follow from the first. */
export function failingIncident(
  { twin, rehearsal }: Campaign,
  incidents: readonly IncidentRecord[] = [],
): IncidentRecord | undefined {
  return twin.spec.physics.incidentsFail
    ? incidents.find((each) => !isAllowed(rehearsal.scenario.allow, each))
    : undefined;
}

export function findingsIn(campaign: Campaign, runs: readonly Done[]): Finding[] {
  const broken = new Set(runs.flatMap(({ faults, breaches }) => breaches.map(({ rule }) => keyOf(faults, rule))));
  const findings = new Map<string, Finding>();
  for (const run of runs) {
    const { faults, phase, demand } = run;
    const count = (key: string, offence: Offence, time: number): void => {
      const finding = findings.get(key) ?? { ...offence, first: run, time, runs: 0, phases: [], demands: [] };
      findings.set(key, finding);
      finding.runs++;
      if (!finding.phases.includes(phase)) finding.phases = [...finding.phases, phase].sort((a, b) => a - b);
      if (!finding.demands.includes(demand)) finding.demands.push(demand);
    };
    const incident = failingIncident(campaign, run.incidents);
    if (incident) count(identityOf(incident), { incident }, incident.time);
    const fewer = faults.length === 0 ? [] : [[], ...(faults.length > 1 ? faults.map((fault) => [fault]) : [])];
    for (const { rule, time } of run.breaches)
      if (!fewer.some((some) => broken.has(keyOf(some, rule)))) count(keyOf(faults, rule), { rule }, time);
  }
  return [...findings.values()];
}

/** A cycle that fails is not rehearsed, but an incident in it is often why it fails. */
export function findingsInCycle(campaign: Campaign): Finding[] {
  const incident = failingIncident(campaign, campaign.cycle.incidents);
  const first = { faults: [], phase: 0 };
  return incident ? [{ incident, first, time: incident.time, runs: 1, phases: [], demands: [undefined] }] : [];
}

/** A row for each fault or pair, with a cell for each phase. A cell is the worst of its runs, and detected if any of them was. */
export function matrixOf(
  campaign: Campaign,
  runs: readonly Done[],
  findings: readonly Finding[],
): { faults: string[]; cells: Cell[] }[] {
  const { cycle } = campaign;
  const found = new Set(findings.flatMap(({ first, rule }) => (rule === undefined ? [] : keyOf(first.faults, rule))));
  // Where the sign of detection shows without any fault, it tells nothing.
  const blind = new Set(
    runs
      .filter(({ faults, detected }) => faults.length === 0 && detected)
      .map(({ phase, demand }) => `${phase} ${demand}`),
  );
  const cellOf = ({ faults, phase, demand, breaches, detected, incidents }: Done): Cell => {
    if (failingIncident(campaign, incidents)) return "dangerous";
    if (breaches.length > 0)
      return breaches.some(({ rule }) => found.has(keyOf(faults, rule))) ? "dangerous" : "inherited";
    if (faults.length === 0) return "safe";
    return detected && !blind.has(`${phase} ${demand}`) ? "detected" : "undetected";
  };
  const order: Cell[] = ["safe", "undetected", "detected", "inherited", "dangerous"];
  const rows = new Map<string, { faults: string[]; cells: Cell[] }>();
  for (const run of runs) {
    const row = rows.get(keyOf(run.faults, 0)) ?? { faults: run.faults, cells: cycle.phases.map((): Cell => "safe") };
    rows.set(keyOf(run.faults, 0), row);
    row.cells[run.phase] = order[Math.max(order.indexOf(row.cells[run.phase]), order.indexOf(cellOf(run)))];
  }
  return [...rows.values()];
}

export function worstStops({ watch }: Campaign, runs: readonly Done[]): WorstStop[] {
  const worstOf = (rule: number, among: readonly Done[]): WorstStop["worst"] => {
    const all = among.flatMap(({ stops, faults }) =>
      stops.filter((stop) => stop.rule === rule).map((stop) => ({ ...stop, faults })),
    );
    if (all.length === 0) return undefined;
    const { seconds, stopped, faults } = all.reduce((a, b) => (b.seconds > a.seconds ? b : a));
    return { seconds, stopped, faults, distance: all.reduce((most, { distance }) => Math.max(most, distance), 0) };
  };
  const sound = runs.filter(({ faults }) => faults.length === 0);
  return watch.rules.flatMap(({ stop }, rule) =>
    stop ? { rule, sound: worstOf(rule, sound), worst: worstOf(rule, runs) } : [],
  );
}

/** A rung is covered once each of its coils has been driven. */
export function coverageOf({ coverage, covered }: Campaign, runs: readonly Done[], kind: Target["kind"]): Covered {
  const met = new Set([...covered, ...runs.flatMap((run) => run.covered)]);
  const missed = coverage.targets.filter((target, at) => target.kind === kind && !met.has(at));
  const groups = (targets: Target[]): number => new Set(targets.map(({ group }) => group)).size;
  const total = groups(coverage.targets.filter((target) => target.kind === kind));
  return { covered: total - groups(missed), total, missed };
}
