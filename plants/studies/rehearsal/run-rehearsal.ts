import type { Diagnostic } from "../../../engine/simulation/diagnostic.ts";
import { distinct, type IncidentRecord } from "../tests/incidents.ts";
import type { Campaign, CampaignJob, RunResult } from "./campaign.ts";
import {
  type Covered,
  coverageOf,
  type Finding,
  findingsIn,
  findingsInCycle,
  matrixOf,
  type WorstStop,
  worstStops,
} from "./findings.ts";
import type { Replay } from "./shrink.ts";

export type Violation = Finding & { replay: Replay };

export interface RuleOutcome {
  status: "passed" | "broken" | "not exercised";
  /** In how many runs it was exercised, and in how many broken. */
  exercised: number;
  broken: number;
}

export interface RehearsalOutcome {
  runs: number;
  passed: boolean;
  /** The cycle fails without any fault, and so nothing was tried. */
  failure?: Diagnostic;
  violations: Violation[];
  /** Of the runs without a fault, each with the demand of the first run that has it. */
  incidents: (IncidentRecord & { demand?: number })[];
  rules: RuleOutcome[];
  matrix: ReturnType<typeof matrixOf>;
  stops: WorstStop[];
  coverage: { rungs: Covered; states: Covered };
}

/** `work` does jobs in any order, and gives their results in that of the jobs. */
export async function runRehearsal(
  campaign: Campaign,
  work: (jobs: CampaignJob[]) => Promise<unknown[]>,
): Promise<RehearsalOutcome> {
  const { failure } = campaign.cycle;
  const plans = failure ? [] : campaign.plans;
  const results = (await work(plans.map((run) => ({ run })))) as RunResult[];
  const runs = plans.map((plan, at) => ({ ...plan, ...results[at] }));
  const findings = failure ? findingsInCycle(campaign) : findingsIn(campaign, runs);
  const replays = (await work(
    findings.map(({ first: { faults, phase, demand }, rule, incident, time }) => ({
      shrink: { faults, phase, demand },
      ...(incident ? { incident } : { rule }),
      time,
    })),
  )) as Replay[];
  const rules = campaign.watch.rules.map((_, rule): RuleOutcome => {
    const exercised = runs.filter((run) => run.exercised.includes(rule)).length;
    const broken = runs.filter(({ breaches }) => breaches.some((breach) => breach.rule === rule)).length;
    return { status: broken > 0 ? "broken" : exercised > 0 ? "passed" : "not exercised", exercised, broken };
  });
  return {
    runs: runs.length,
    passed: !failure && findings.length === 0 && rules.every(({ status }) => status === "passed"),
    failure,
    violations: findings.map((finding, at) => ({ ...finding, replay: replays[at] })),
    incidents: distinct([
      ...campaign.cycle.incidents,
      ...runs.flatMap(({ incidents = [], demand }) => incidents.map((each) => ({ ...each, demand }))),
    ]),
    rules,
    matrix: matrixOf(campaign, runs, findings),
    stops: worstStops(campaign, runs),
    coverage: { rungs: coverageOf(campaign, runs, "rung"), states: coverageOf(campaign, runs, "state") },
  };
}
