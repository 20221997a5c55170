import { unsupportedBecause } from "../../engine/program/legality.ts";
import { formatStatement, formatWithComments, sourceOf } from "../../engine/program/listing.ts";
import { InputError, warningAt } from "../../engine/simulation/diagnostic.ts";
import { disk } from "../disk/disk.ts";
import { loadListing } from "../twin-files/load.ts";
import { Exit, type ExitStatus, printDiagnostics, printLines } from "./console.ts";
import { type LoadFlags, loadOptionsOf } from "./load-options.ts";

export async function list(
  file: string,
  { annotate, ...flags }: LoadFlags & { annotate?: boolean },
): Promise<ExitStatus> {
  // The supported models all number their steps alike, so the model only has to be one of them.
  const { statements, comments, errors, warnings, file: read } = await loadListing(disk, file, loadOptionsOf(flags));
  if (errors.length > 0) throw new InputError(errors);
  printLines(
    statements.flatMap((statement) =>
      annotate ? formatWithComments(statement, comments) : formatStatement(statement),
    ),
  );
  const unsupported = statements.flatMap((statement) => {
    const lack = unsupportedBecause(statement.mnemonic);
    return lack ? warningAt(sourceOf({ file: read }, statement), lack) : [];
  });
  printDiagnostics([...warnings, ...unsupported]);
  return Exit.fine;
}
