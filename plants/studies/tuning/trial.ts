import { type Diagnostic, errorAt, InputError, type Source } from "../../../engine/simulation/diagnostic.ts";
import type { Axis } from "../../components/moves/axis.ts";
import type { Move } from "../../components/moves/move.ts";
import { MoveLog } from "../../components/moves/move-log.ts";
import type { TwinSpec } from "../../twin/spec.ts";
import { type Twin, withTwin } from "../../twin/twin.ts";
import { coastOut, LONGEST_RUN_OUT } from "../tests/coasting.ts";
import { failureOf, forbiddenIn, type IncidentRecord, recordsOf, withoutWarningOf } from "../tests/incidents.ts";
import { ScenarioRun } from "../tests/runner.ts";
import { type Criteria, Gauges } from "./gauges.ts";
import type { Limit, Tightest } from "./limit.ts";
import { type AxisPlots, Recorder } from "./recorder.ts";
import type { TuningSpec } from "./tuning-spec.ts";

/** An axis is at rest when it has this share of its window left to go. */
const AT_REST = 0.01;

/** One run of the steps. It is plain JSON, so that it can come from another machine. */
export interface Run {
  score: number | null;
  accuracy: number | null;
  /** One for each limit, unless the run failed. */
  limits: Tightest[];
  failure?: Diagnostic;
  /** If the failure is an incident. */
  incident?: IncidentRecord;
  /** A failure that is no incident, also where an incident is given as the failure. */
  obstacle?: Diagnostic;
}

export interface DetailedRun extends Run {
  moves: Move[];
  plots: AxisPlots[];
  diagnostics: Diagnostic[];
  incidents: IncidentRecord[];
}

/** The incident of a drive that a limit can tell of, and the probe for that limit. */
export interface DriveLimit extends Pick<IncidentRecord, "kind" | "components"> {
  probe: string;
  isAbout(limit: Limit): boolean;
}

export function driveLimitOf({ name, mechanism, meter }: Axis): DriveLimit {
  const probe = `${name}.${meter.drive.stepper ? "lost" : "alarm"}`;
  return {
    kind: meter.drive.stepper ? "lost-steps" : "drive-alarm",
    components: [name, mechanism],
    probe,
    isAbout: ({ names }) => names.includes(probe) || names.includes(`${probe}Steps`),
  };
}

/** Runs on until the moves that are under way have come to rest, or others have followed them. */
export function runOut(twin: Twin, look?: () => void): void {
  const numbers = twin.axes.map(({ meter }) => meter.moves);
  const rests = (): boolean => {
    look?.();
    return twin.axes.every(
      ({ meter }, at) =>
        meter.moves > numbers[at] || (twin.time >= meter.pulsesEnd && meter.unrest <= AT_REST * meter.drive.window),
    );
  };
  if (!rests()) twin.runUntil(twin.time + LONGEST_RUN_OUT, rests);
}

/** `counts` has the number of each drive's last move in the steps. A stepper that has lost steps is judged by those. */
function stalledIn({ spec, axes }: Twin, counts: Map<string, number>, source: Source): Diagnostic | undefined {
  if (!spec.physics.contacts) return undefined;
  const axis = axes.find(
    ({ name, meter }) => counts.get(name) === meter.moves && meter.isStalled && meter.latest && !meter.latest.lostSteps,
  );
  if (!axis) return undefined;
  const { lag, drive } = axis.meter;
  return errorAt(
    source,
    `The last move of ${axis.name} never arrives: the motor stalls ${Number(Math.abs(lag).toPrecision(3))} ${drive.train.unit} short of its target. ` +
      "Free the mechanism or use a stronger motor. If it is meant to press, add the steps that move it back.",
  );
}

function measure(
  twin: Twin,
  { scenario, setUpSteps }: TuningSpec,
  criteria: Criteria,
  recorders: Recorder[],
): DetailedRun {
  const gauges = new Gauges(twin, criteria);
  const record = (): void => {
    for (const recorder of recorders) recorder.look(twin.time);
  };
  let log: MoveLog | undefined;
  const drives = twin.axes.map(driveLimitOf);
  const driveOf = ({ kind, components }: IncidentRecord): DriveLimit | undefined =>
    drives.find((each) => each.kind === kind && each.components[0] === components[0]);
  const run = new ScenarioRun(twin, scenario);
  const failed = run.run({
    judges: (incident) => driveOf(incident) !== undefined,
    beforeStep(index) {
      if (index !== setUpSteps) return;
      log = new MoveLog(twin.axes);
      gauges.begin();
    },
    instant() {
      if (!log) return;
      gauges.look();
      record();
    },
  });
  gauges.end();
  const { diagnostics, time: end } = twin;
  const counts = new Map(twin.axes.map(({ name, meter }) => [name, meter.moves]));
  if (!failed) runOut(twin, record);
  const moves = log?.moves.filter(({ drive, number }) => number <= (counts.get(drive) ?? 0)) ?? [];
  gauges.judge(moves);

  // A broken limit says how far out a trial is, which steers the search. So an incident that broke one is left to that limit.
  const brokeLimit = (incident: IncidentRecord): boolean =>
    gauges.limits.some((limit, at) => driveOf(incident)?.isAbout(limit) && gauges.tightest[at]?.holds === false);
  const incident = forbiddenIn(twin, scenario.allow).find((each) => failed || !brokeLimit(each));
  const [score, accuracy = Number.NaN] = [gauges.score.read(), gauges.accuracy?.read()];
  const idle = criteria.limits.find((_, at) => !Number.isFinite(gauges.tightest[at]?.margin));
  const obstacle = failed ? (run.incident ? undefined : failed) : stalledIn(twin, counts, scenario.source);
  const failure =
    (incident && failureOf(incident, scenario.source)) ??
    failed ??
    obstacle ??
    (idle &&
      errorAt(idle.source, `${idle.text} has no value: its drive made no move in the steps, or it divides by 0.`)) ??
    (Number.isFinite(score)
      ? undefined
      : errorAt(
          criteria.minimise.source,
          `${criteria.minimise.text} has no value: there was no move, or one did not settle.`,
        ));
  const result: DetailedRun = {
    score: failure ? null : score,
    accuracy: failure || !Number.isFinite(accuracy) ? null : accuracy,
    limits: failure ? [] : (gauges.tightest as Tightest[]),
    ...(failure && { failure }),
    ...(incident && { incident }),
    ...(obstacle && { obstacle }),
    moves,
    plots: recorders.map((recorder) => recorder.plots(moves)),
    diagnostics: withoutWarningOf(diagnostics, incident).filter(({ severity }) => severity === "warning"),
    incidents: recordsOf(twin.incidents),
  };
  // A trial that is out already keeps its limits, which steer the search.
  const passes = !failure && result.limits.every(({ holds }) => holds);
  const late = passes ? coastOut(twin, scenario.allow, scenario.source, end) : undefined;
  if (!late) return result;
  return {
    ...result,
    ...late,
    score: null,
    accuracy: null,
    limits: [],
    incidents: [...result.incidents, late.incident],
  };
}

/** Values that the machine refuses together, such as a dog that ends before it begins, make a failed run. */
export async function runSteps(
  spec: TwinSpec,
  tuning: TuningSpec,
  criteria: Criteria,
  plotted: boolean,
): Promise<DetailedRun> {
  try {
    return await withTwin(spec, (twin) =>
      measure(twin, tuning, criteria, plotted ? twin.axes.map((axis) => new Recorder(axis)) : []),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      score: null,
      accuracy: null,
      limits: [],
      failure: error.diagnostics[0],
      moves: [],
      plots: [],
      diagnostics: [],
      incidents: [],
    };
  }
}
