import { errorAt, formatSource, InputError } from "../../engine/simulation/diagnostic.ts";
import { disk, findFiles } from "../disk/disk.ts";
import { replaceFile } from "../disk/replace-file.ts";
import { TWIN_FILE } from "../files/bundle.ts";
import type { LoadOptions } from "../twin-files/load.ts";
import { blameModule } from "../twin-files/module-errors.ts";
import { upgradeTwin } from "../twin-files/upgrade.ts";
import { Exit, type ExitStatus, printDiagnostics, printLines, say } from "./console.ts";
import { type LoadFlags, loadOptionsOf } from "./load-options.ts";

const WHAT_CHANGES = [
  "In version 2, mechanisms stop on what they meet, and feel what they carry.",
  "An incident, such as a collision or a hard stop, now fails a test, a tuning trial, and a rehearsal's run without a fault.",
  "If one is intended, allow it in that test, or at the top of the test, tune or rehearsal file: allow: [hard-stop, slide.collision]",
  "Those files keep version: 1. Run them again now.",
];

type Outcome = "upgraded" | "current" | "refused";

async function upgradeFile(file: string, options: LoadOptions): Promise<Outcome> {
  try {
    const upgrade = await upgradeTwin(disk, file, options);
    if (!upgrade) {
      printLines([`${file} already has version 2.`]);
      return "current";
    }
    await replaceFile(file, upgrade.before, upgrade.after);
    printLines([
      `${file} now has version 2.${upgrade.notes.length > 0 ? " Look at these:" : ""}`,
      ...upgrade.notes.map((note) => `  ${formatSource(note)}: ${note.message}`),
    ]);
    return "upgraded";
  } catch (caught) {
    const error = blameModule(caught);
    if (!(error instanceof InputError)) throw error;
    printDiagnostics(error.diagnostics);
    say(`${file} was not changed.`);
    return "refused";
  }
}

export async function upgrade(paths: string[], flags: LoadFlags): Promise<ExitStatus> {
  const options = loadOptionsOf(flags);
  const found = await Promise.all(paths.map((path) => findFiles(path, TWIN_FILE)));
  const outcomes: Outcome[] = [];
  for (const file of new Set(found.flat())) outcomes.push(await upgradeFile(file, options));
  const empty = paths.filter((_, at) => found[at].length === 0);
  printDiagnostics(
    empty.map((file) => errorAt({ file }, "No file here is called NAME.twin.yaml. Name the twin file itself.")),
  );
  if (outcomes.includes("upgraded")) printLines(["", ...WHAT_CHANGES]);
  return outcomes.includes("refused") || empty.length > 0 ? Exit.unusable : Exit.fine;
}
