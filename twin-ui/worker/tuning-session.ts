import { type Bundle, filesOf } from "../../adapters/files/bundle.ts";
import { moveTable } from "../../adapters/reports/moves.ts";
import { limitsTable, scoreSentence, settingsTable, summaryOf } from "../../adapters/reports/tuning.ts";
import { loadTuner } from "../../adapters/twin-files/tune-file.ts";
import type { Diagnostic } from "../../engine/simulation/diagnostic.ts";
import type { AxisPlots } from "../../plants/studies/tuning/recorder.ts";
import { type Candidate, candidateOf, tune } from "../../plants/studies/tuning/tune.ts";
import type { Tuner } from "../../plants/studies/tuning/tuner.ts";

export interface Slider {
  name: string;
  unit: string;
  /** The twin's own value is among them. */
  values: number[];
  start: number;
}

export interface TrialView {
  values: number[];
  sentence: string;
  feasible: boolean;
  broken: string[];
  tables: Record<"settings" | "limits" | "moves", string[][]>;
  before: AxisPlots[];
  after: AxisPlots[];
  diagnostics: Diagnostic[];
}

/** One tune file, with the twin as it stands to compare with. */
export class TuningSession {
  static async open(bundle: Bundle, path: string): Promise<TuningSession> {
    const tuner = await loadTuner(filesOf(bundle), path, bundle.options);
    return new TuningSession(tuner, await candidateOf(tuner, []));
  }

  private constructor(
    private readonly tuner: Tuner,
    private readonly baseline: Candidate,
  ) {}

  get sliders(): Slider[] {
    return this.tuner.settings.map(({ name, unit, values, present = values[0] }) => ({
      ...{ name, unit, start: present },
      values: [...new Set([...values, present])].sort((a, b) => a - b),
    }));
  }

  async trial(values: number[]): Promise<TrialView> {
    const { tuner, baseline } = this;
    const candidate = await candidateOf(tuner, values);
    return {
      values,
      sentence: scoreSentence(tuner, baseline, candidate),
      feasible: candidate.feasible,
      broken: candidate.limits.flatMap(({ holds, limit }) => (holds ? [] : limit)),
      tables: {
        settings: settingsTable(tuner, candidate),
        limits: limitsTable(baseline, candidate),
        moves: moveTable(candidate.moves),
      },
      before: baseline.plots,
      after: candidate.plots,
      diagnostics: candidate.diagnostics,
    };
  }

  /** The search of `fxtwin tune`, on one core. */
  async search(onProgress: (done: number, most: number) => void): Promise<{ values: number[]; summary: string[] }> {
    let done = 0;
    const outcome = await tune(this.tuner, async (jobs, most) => {
      const results: unknown[] = [];
      for (const job of jobs) {
        results.push(await this.tuner.work(job));
        onProgress(++done, most);
      }
      return results;
    });
    const values = this.sliders.map(({ start }, at) => outcome.best.values[at] ?? start);
    return { values, summary: summaryOf(this.tuner, outcome) };
  }
}
