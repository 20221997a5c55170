import { tune as search, type TuningOutcome } from "../../plants/studies/tuning/tune.ts";
import { disk, OutputFile } from "../disk/disk.ts";
import { recording } from "../jobs/assignment.ts";
import { tuningJson, tuningText } from "../reports/tuning.ts";
import { tuningPage } from "../reports/tuning-page.ts";
import { loadTuner } from "../twin-files/tune-file.ts";
import { Exit, type ExitStatus, option, printDiagnostics, printJson, printLines } from "./console.ts";
import type { LoadFlags } from "./load-options.ts";
import { gather, hire, Progress, type WorkFlags } from "./workforce.ts";

export async function tune(
  file: string,
  flags: LoadFlags & WorkFlags & { report?: string; json?: boolean },
): Promise<ExitStatus> {
  const { allowCode, skipUnsupported, report: path } = flags;
  const options = { allowCode, skipUnsupported };
  const { files, contents } = recording(disk);
  const tuner = await loadTuner(files, file, options);
  const report = path === undefined ? undefined : option("--report", () => new OutputFile(path));
  const progress = new Progress();
  const workforce = await hire(flags, { command: "tune", entry: file, files: contents, options }, tuner, progress);
  let done = 0;
  let outcome: TuningOutcome;
  try {
    outcome = await search(tuner, (jobs, most) =>
      gather(workforce, jobs, () => progress.show(`Trial ${++done} of at most ${most}`)),
    );
  } finally {
    progress.end();
    await workforce.close();
  }
  report?.write(tuningPage(tuner, outcome));
  report?.close();
  if (flags.json) printJson(tuningJson(tuner, outcome));
  else {
    printLines(tuningText(tuner, outcome));
    printDiagnostics([...outcome.notes, ...outcome.best.diagnostics]);
  }
  return outcome.best.feasible && !outcome.homing.some(({ failure }) => failure) ? Exit.fine : Exit.failed;
}
