import { createHash } from "node:crypto";
import { mkdir, writeFile } from "node:fs/promises";
import { basename, dirname, join, relative, resolve } from "pathe";
import { type RehearsalOutcome, runRehearsal } from "../../plants/studies/rehearsal/run-rehearsal.ts";
import { blindSpotsOf } from "../../plants/studies/tests/blind-spots.ts";
import { disk, OutputFile } from "../disk/disk.ts";
import { type JobSetup, recording } from "../jobs/job-setup.ts";
import { Journal } from "../jobs/journal.ts";
import { overlapLines } from "../reports/incidents.ts";
import { rehearsalJunit } from "../reports/junit.ts";
import { causeOf, cycleWarnings, type Rehearsed, rehearsalJson, rehearsalText } from "../reports/rehearsal.ts";
import { rehearsalPage } from "../reports/rehearsal-page.ts";
import { loadCampaign } from "../twin-files/rehearsal-file.ts";
import { replayFile } from "../twin-files/replay-file.ts";
import { Exit, type ExitStatus, option, printDiagnostics, printJson, printLines, say } from "./console.ts";
import type { LoadFlags } from "./load-options.ts";
import { Progress, runJobs, startWorkers, type WorkFlags } from "./worker-pool.ts";

export interface RehearseFlags extends LoadFlags, WorkFlags {
  report?: string;
  junit?: string;
  replays?: string;
  json?: boolean;
}

/** A file is named after its content, so that it overwrites no other, and one that was edited stays as it is. */
async function saveReplay(folder: string, faults: string[], text: string): Promise<string | undefined> {
  const label = faults.join("+").replace(/[^\w.+]/g, "_") || "no-fault";
  const file = join(folder, `${label}-${createHash("sha256").update(text).digest("hex").slice(0, 6)}.test.yaml`);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(file, text, { flag: "wx" }).catch((error) => error.code === "EEXIST" || Promise.reject(error));
    return file;
  } catch (error) {
    say(`${file} cannot be written (${(error as NodeJS.ErrnoException).code}). Name another folder with --replays.`);
    return undefined;
  }
}

export async function rehearse(file: string, flags: RehearseFlags): Promise<ExitStatus> {
  const options = { allowCode: flags.allowCode, skipUnsupported: flags.skipUnsupported };
  const { files, contents } = recording(disk);
  const { campaign, twinPath } = await loadCampaign(files, file, options);
  const [report, junit] = (["report", "junit"] as const).map((flag) => {
    const path = flags[flag];
    return path === undefined ? undefined : option(`--${flag}`, () => new OutputFile(path));
  });
  const stem = join(dirname(flags.report ?? "."), basename(file).replace(/(\.rehearsal)?\.ya?ml$/i, ""));
  const setup: JobSetup = { command: "rehearse", entry: file, files: contents, options };
  const progress = new Progress();
  const hired = await startWorkers(flags, setup, campaign, progress);
  const journal = new Journal(`${stem}.progress.jsonl`, setup, say);
  if (journal.resumed > 0) say(`Resuming: ${journal.resumed} runs are already done.`);
  const workerPool = journal.around(hired);
  let outcome: RehearsalOutcome;
  try {
    outcome = await runRehearsal(campaign, (jobs) =>
      runJobs(workerPool, jobs, (count) =>
        progress.show(`${"run" in jobs[0] ? "Run" : "Shrinking violation"} ${count} of ${jobs.length}`),
      ),
    );
  } finally {
    progress.end();
    await workerPool.close();
  }

  const folder = flags.replays ?? `${stem}-replays`;
  const rehearsed: Rehearsed = { campaign, outcome, replays: [] };
  for (const violation of outcome.violations) {
    const text = replayFile(
      campaign,
      violation,
      causeOf(campaign, violation),
      relative(resolve(folder), resolve(twinPath)),
    );
    rehearsed.replays.push({ text, file: await saveReplay(folder, violation.first.faults, text) });
  }
  report?.write(rehearsalPage(rehearsed));
  junit?.write(rehearsalJunit(file, rehearsed));
  for (const output of [report, junit]) output?.close();
  journal.discard();
  if (flags.json) {
    for (const line of overlapLines(blindSpotsOf(campaign.twin))) say(line);
    printJson(rehearsalJson(rehearsed));
  } else {
    printDiagnostics(cycleWarnings(rehearsed));
    printLines(rehearsalText(rehearsed));
  }
  return outcome.passed ? Exit.fine : Exit.failed;
}
