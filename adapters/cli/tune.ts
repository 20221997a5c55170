import { findBest, type TuningOutcome } from "../../plants/studies/tuning/find-best.ts";
import { disk, OutputFile } from "../disk/disk.ts";
import { recording } from "../jobs/job-setup.ts";
import { overlapLines } from "../reports/incidents.ts";
import { tuningJson, tuningText } from "../reports/tuning.ts";
import { tuningPage } from "../reports/tuning-page.ts";
import { loadTrialRunner } from "../twin-files/tune-file.ts";
import { Exit, type ExitStatus, option, printDiagnostics, printJson, printLines, say } from "./console.ts";
import type { LoadFlags } from "./load-options.ts";
import { Progress, runJobs, startWorkers, type WorkFlags } from "./worker-pool.ts";

export async function tune(
  file: string,
  flags: LoadFlags & WorkFlags & { report?: string; json?: boolean },
): Promise<ExitStatus> {
  const { allowCode, skipUnsupported, report: path } = flags;
  const options = { allowCode, skipUnsupported };
  const { files, contents } = recording(disk);
  const runner = await loadTrialRunner(files, file, options);
  const report = path === undefined ? undefined : option("--report", () => new OutputFile(path));
  const progress = new Progress();
  const workerPool = await startWorkers(
    flags,
    { command: "tune", entry: file, files: contents, options },
    runner,
    progress,
  );
  let done = 0;
  let outcome: TuningOutcome;
  try {
    outcome = await findBest(runner, (jobs, most) =>
      runJobs(workerPool, jobs, () => progress.show(`Trial ${++done} of at most ${most}`)),
    );
  } finally {
    progress.end();
    await workerPool.close();
  }
  report?.write(tuningPage(runner, outcome));
  report?.close();
  if (flags.json) {
    for (const line of overlapLines(runner.blindSpots)) say(line);
    printJson(tuningJson(runner, outcome));
  } else {
    printLines(tuningText(runner, outcome));
    printDiagnostics([...outcome.notes, ...outcome.best.diagnostics]);
  }
  return outcome.best.feasible && !outcome.homing.some(({ failure }) => failure) ? Exit.fine : Exit.failed;
}
