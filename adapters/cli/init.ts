import { type Diagnostic, refuse } from "../../engine/simulation/diagnostic.ts";
import { createFiles, disk } from "../disk/disk.ts";
import { firstFiles } from "../starter/first-files.ts";
import { loadTwinFiles } from "../twin-files/load.ts";
import { runTestFile } from "../twin-files/run-tests.ts";
import { Exit, type ExitStatus, printDiagnostics, printLines } from "./console.ts";
import { type LoadFlags, loadOptionsOf } from "./load-options.ts";

const forShell = (path: string): string => (/^[\p{L}\p{N}_./-]+$/u.test(path) ? path : `"${path}"`);

export async function init(file: string, folder: string, flags: LoadFlags): Promise<ExitStatus> {
  const options = loadOptionsOf(flags);
  const loaded = await loadTwinFiles(disk, file, options);
  if (loaded.twin)
    refuse("This is a twin, or a twin's folder, but init needs a program. Name the program itself.", { file });
  const [{ model, warnings }] = loaded.plcs;
  const { program, twinFile, testFile, contents, notes } = await firstFiles(disk, loaded, folder, options);
  await createFiles(folder, contents);

  const failures: Diagnostic[] = [];
  for await (const { failure } of runTestFile(disk, testFile)) if (failure) failures.push(failure);
  printDiagnostics([...warnings, ...program.warnings, ...failures]);
  printLines([
    `Wrote ${twinFile} and ${testFile}, for an ${model.name}.`,
    ...(program.skipped.length > 0
      ? ["The twin file says skipUnsupported: true, so the twin runs without the steps named above."]
      : []),
    ...notes.map((note) => `Check: ${note}`),
    failures.length > 0 ? "The first test fails, for the reason above." : "The first test passes.",
    `See it run with: fxtwin open ${forShell(twinFile)}`,
  ]);
  return failures.length > 0 ? Exit.failed : Exit.fine;
}
