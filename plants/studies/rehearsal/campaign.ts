import { type Diagnostic, locate, refuse } from "../../../engine/simulation/diagnostic.ts";
import { fromSeconds, type Nanoseconds } from "../../../engine/simulation/time.ts";
import type { Condition } from "../../expression/evaluation.ts";
import type { TwinSpec } from "../../twin/spec.ts";
import { Twin, withTwin } from "../../twin/twin.ts";
import { type IncidentRecord, recordsOf } from "../tests/incidents.ts";
import type { MeasuredStop } from "../tests/monitors.ts";
import { RuleWatch } from "../tests/rules.ts";
import { ScenarioRun } from "../tests/runner.ts";
import { conditionOn } from "../tests/terms.ts";
import { Coverage } from "./coverage.ts";
import { type FaultList, listFaults } from "./fault-list.ts";
import { type Cycle, learnCycle } from "./phases.ts";
import type { RehearsalSpec } from "./rehearsal-spec.ts";
import { type Replay, type Script, shrink } from "./shrink.ts";
import { inOrder, type Operation, type Routine, routineOf, shifted, stepsOf, type TimedValue } from "./timeline.ts";

const MOST_RUNS = 200_000;

/** One run. Its phase and its demand are given by position. */
export interface Plan {
  faults: string[];
  phase: number;
  demand?: number;
}

/** Rules and targets are given by position. It is plain JSON, so that it can come from another machine. */
export interface RunResult {
  breaches: { rule: number; time: number }[];
  exercised: number[];
  stops: (MeasuredStop & { rule: number })[];
  detected: boolean;
  covered: number[];
  /** Only of a run without a fault. */
  incidents?: IncidentRecord[];
}

/** What a run can fail by: a rule, by its position, or an incident. */
export type Offence = { rule: number; incident?: undefined } | { rule?: undefined; incident: IncidentRecord };

export type CampaignJob = { run: Plan } | ({ shrink: Plan; time: number } & Offence);

/** A rehearsal bound to its twin. Making one checks every name and runs the cycle. */
export class Campaign {
  readonly watch: RuleWatch;
  readonly coverage: Coverage;
  readonly faults: FaultList;
  /** The targets that the cycle itself meets. */
  readonly covered: number[];
  private readonly demands: Routine[];
  private readonly recover: Routine;
  private readonly detected: Condition | undefined;
  /** For each phase, what takes the twin and the rules to its start. */
  private readonly forks: (() => void)[] = [];

  static async create(spec: TwinSpec, rehearsal: RehearsalSpec): Promise<Campaign> {
    const { scenario, demands, recover } = rehearsal;
    const cycle = await withTwin(spec, (twin) => {
      new ScenarioRun(twin, {
        ...scenario,
        steps: [...scenario.steps, ...demands.flatMap(({ steps }) => steps), ...recover],
      });
      return learnCycle(twin, rehearsal);
    });
    return new Campaign(await Twin.create(spec, "traced"), rehearsal, cycle);
  }

  private constructor(
    readonly twin: Twin,
    readonly rehearsal: RehearsalSpec,
    readonly cycle: Cycle,
  ) {
    const { scenario, demands, recover, detected } = rehearsal;
    this.watch = new RuleWatch(twin, scenario.rules);
    this.coverage = new Coverage(twin);
    this.faults = listFaults(twin, rehearsal);
    this.demands = demands.map(({ steps }) => routineOf(twin, steps));
    this.recover = routineOf(twin, recover);
    this.detected = detected && locate(detected.source, () => conditionOn(twin, detected.text));

    twin.setter(scenario.presets)();
    let reached = -1;
    for (const time of [...cycle.phases.map(({ start }) => start), cycle.end]) {
      this.play(
        inOrder(cycle.operations).filter((timed) => timed.time > reached && timed.time <= time),
        time,
        "pauses",
      );
      const [state, restoreRules] = [twin.save(), this.watch.save()];
      this.forks.push(() => {
        twin.restore(state);
        restoreRules();
      });
      reached = time;
    }
    this.covered = this.coverage.seek([]);
  }

  /** Without a fault, with each, and with each pair: in each phase, alone and with each demand. */
  get plans(): Plan[] {
    const { singles, paired } = this.faults;
    const demands = [undefined, ...this.demands.keys()];
    const most = (1 + singles.length + paired.length * (paired.length - 1)) * this.cycle.phases.length * demands.length;
    if (most > MOST_RUNS)
      refuse(
        `This makes about ${most} runs, but the limit is ${MOST_RUNS}. Name fewer faults under pairs.`,
        this.rehearsal.scenario.source,
      );
    const pairs = paired.flatMap((first) =>
      paired.filter((second) => second !== first).map((second) => [first, second]),
    );
    // Two faults that come together have no order.
    const isNew = ([first, second]: string[], demand: number | undefined): boolean =>
      second === undefined || this.accumulates(demand) || paired.indexOf(first) < paired.indexOf(second);
    return [[], ...singles.map(({ name }) => [name]), ...pairs].flatMap((faults) =>
      this.cycle.phases.flatMap((_, phase) =>
        demands.filter((demand) => isNew(faults, demand)).map((demand) => ({ faults, phase, demand })),
      ),
    );
  }

  /** Whether the second of two faults comes only after a demand and a restart. */
  accumulates(demand: number | undefined): boolean {
    return demand !== undefined && this.recover.operations.length > 0;
  }

  async work(job: CampaignJob): Promise<RunResult | Replay> {
    if ("run" in job) return this.run(job.run);
    const { scenario } = this.rehearsal;
    return shrink(
      this.twin.spec,
      { ...scenario, rules: job.incident ? [] : [this.watch.rules[job.rule].rule] },
      this.scriptOf(job.shrink),
      fromSeconds(job.time),
      job.incident,
    );
  }

  private scriptOf({ faults, phase, demand }: Plan): Script {
    const { cycle, recover } = this;
    const { watchTime } = this.rehearsal;
    if (cycle.failure) return { optional: cycle.operations, essential: [], end: cycle.end };
    const { start, end } = cycle.phases[phase];
    const inject = (names: string[], time: Nanoseconds): Operation[] =>
      names.map((name) => [{ time, name, value: "on" }]);
    if (demand === undefined)
      return { optional: cycle.operations, essential: inject(faults, start), end: cycle.end + watchTime };

    const middle = Math.round((start + end) / 2);
    const { operations, length } = this.demands[demand];
    const round = [...operations, ...shifted(recover.operations, length + watchTime)];
    const recovered = length + watchTime + recover.length;
    if (faults.length < 2 || !this.accumulates(demand)) {
      const optional = [...cycle.operations.filter(([{ time }]) => time <= middle), ...shifted(round, middle)];
      return {
        optional,
        essential: inject(faults, start),
        end: middle + recovered + (recover.length > 0 ? watchTime : 0),
      };
    }
    // The first fault gets a whole cycle to take effect, and a demand and a restart to be revealed. Without those, the replay
    // would fail on a machine that reveals it too. The phase is that of the second demand, counted from the restart.
    const [began, restarted] = [cycle.phases[0].start, cycle.end + recovered];
    const again = restarted + middle - began;
    const essential = [
      ...inject([faults[0]], began),
      ...shifted(round, cycle.end),
      ...inject([faults[1]], restarted),
      ...shifted(operations, again),
    ];
    return { optional: [], essential: [...cycle.operations, ...essential], end: again + length + watchTime };
  }

  private play(values: TimedValue[], end: Nanoseconds, pauses?: "pauses"): Diagnostic | undefined {
    const { scenario } = this.rehearsal;
    const steps = stepsOf(values, end, scenario.source);
    return new ScenarioRun(this.twin, { ...scenario, presets: [], steps }, this.watch).run({
      goesOn: true,
      pauses: pauses !== undefined,
    });
  }

  private run(plan: Plan): RunResult {
    const { watch, coverage, covered, cycle } = this;
    const { optional, essential, end } = this.scriptOf(plan);
    const fork = plan.faults.length > 1 && this.accumulates(plan.demand) ? 0 : plan.phase;
    const done = new Set(cycle.operations.flat().filter(({ time }) => time <= cycle.phases[fork].start));
    this.forks[fork]();
    const met = new Set(covered);
    coverage.seek([...coverage.targets.keys()].filter((target) => !met.has(target)));
    this.play(
      inOrder([...optional, ...essential]).filter((timed) => !done.has(timed)),
      end,
    );
    const states = watch.rules.map(({ monitor }) => monitor.state);
    return {
      breaches: [...watch.breaches].map(([rule, { time = 0 }]) => ({ rule, time })),
      exercised: [...states.keys()].filter((rule) => states[rule].exercised),
      stops: states.flatMap(({ worst }, rule) => (worst ? { ...worst, rule } : [])),
      detected: this.detected?.holds() ?? false,
      covered: coverage.seek([]),
      ...(plan.faults.length === 0 && { incidents: recordsOf(this.twin.incidents) }),
    };
  }
}
