import { basename } from "pathe";
import { choose } from "./choices.ts";
import { fileWorker } from "./file-worker.ts";
import { bundleOf, editFiles, isEditable, notify, reopen, useProject } from "./project.ts";

/** Does what `fxtwin upgrade` does, as an edit that can be undone. Build then lists what to look at. */
export async function upgrade(): Promise<void> {
  const { project } = useProject.getState();
  if (!project) return;
  const name = basename(project.entry);
  if (!isEditable(project, project.entry))
    return notify(`${name} cannot be changed from here. Save it as UTF-8, or run fxtwin upgrade.`);
  const outcome = await fileWorker().upgrade(bundleOf(project));
  if (!outcome || project !== useProject.getState().project) return;
  if ("refusal" in outcome)
    return notify(`${name} was not changed. ${outcome.refusal.map(({ message }) => message).join(" ")}`);
  editFiles({ [project.entry]: outcome.text });
  reopen();
  const { notes } = outcome;
  choose({ upgradeNotes: notes, ...(notes.length > 0 && { building: true }) });
  notify(`${name} now has version 2, and is not yet saved. An incident now fails a test, so run the tests again.`);
}
