import { basename } from "pathe";
import { TEST_FILE } from "../../adapters/files/bundle.ts";
import { listOf } from "../../engine/simulation/wording.ts";
import { useChoices } from "./choices.ts";
import { download } from "./download.ts";
import { bytesOf, type Edits, inOrder, notify, reopen, textOf, useProject } from "./project.ts";
import { fetchServed, hasChanged, saveFile } from "./server.ts";

// Keeps the open project in step with the disk, both ways.

const POLL_MILLISECONDS = 1000;

const sameBytes = (a?: Uint8Array, b?: Uint8Array): boolean =>
  a?.length === b?.length && (a?.every((byte, at) => byte === b?.[at]) ?? true);

/** Takes up what has changed on disk, unless it is being edited here. Returns whether that concerns the running twin. */
export async function readAgain(): Promise<boolean> {
  const served = useProject.getState().project?.origin === "served" ? await fetchServed() : undefined;
  const { project } = useProject.getState();
  if (!served || project?.origin !== "served") return false;
  const changed = Object.keys(served.files).filter((path) => !sameBytes(served.files[path], project.files[path]));
  const [clashes, taken] = [true, false].map((edited) => changed.filter((path) => path in project.edits === edited));
  const names = (paths: string[]): string =>
    listOf(
      paths.map((path) => basename(path)),
      "and",
    );
  const files = { ...project.files, ...Object.fromEntries(taken.map((path) => [path, served.files[path]])) };
  // An older edit of a file that has changed would be undone onto the wrong base.
  if (taken.length > 0) useProject.setState({ project: { ...project, files }, past: [], future: [] });
  if (clashes.length > 0)
    notify(`${names(clashes)} changed on disk while you were editing. Download your version, or discard it.`);
  else if (taken.length > 0) notify(`${names(taken)} changed on disk, and was read again.`);
  return taken.some((path) => !TEST_FILE.test(path));
}

let saving = false;

export const save = (): Promise<void> => inOrder(saveAll);

async function saveAll(): Promise<void> {
  const { project, applied } = useProject.getState();
  if (!project || saving) return;
  const paths = Object.keys(project.edits);
  if (project.origin !== "served") {
    for (const path of paths) download(basename(path), bytesOf(project, path) as BlobPart);
    return;
  }
  saving = true;
  const refusals: string[] = [];
  for (const path of paths) {
    const bytes = bytesOf(project, path);
    const refusal = await saveFile(path, bytes, project.files[path]);
    const now = useProject.getState().project;
    if (refusal) refusals.push(refusal);
    if (refusal || now?.key !== project.key) continue;
    const { [path]: text, ...others } = now.edits;
    const edits = text === project.edits[path] ? others : now.edits;
    // Undo goes on working: what was the saved text is an edit from now on.
    const before = path in now.files ? textOf({ ...now, edits: {} }, path) : undefined;
    const rebased = ({ [path]: edited, ...rest }: Edits): Edits => {
      const then = edited ?? before;
      return then === undefined || then === project.edits[path] ? rest : { ...rest, [path]: then };
    };
    useProject.setState(({ past, future }) => ({
      project: { ...now, files: { ...now.files, [path]: bytes }, edits },
      past: past.map(rebased),
      future: future.map(rebased),
    }));
  }
  saving = false;
  if (paths.length > 0) notify(refusals.join(" ") || "Saved.");
  if (applied === project.edits) useProject.setState(({ project: saved }) => ({ applied: saved?.edits }));
  else if (!useChoices.getState().building) reopen();
}

export async function discard(path: string): Promise<void> {
  const { project, past } = useProject.getState();
  if (!project) return;
  const { [path]: _, ...others } = project.edits;
  const edits =
    path in project.created && !(path in project.files) ? { ...others, [path]: project.created[path] } : others;
  useProject.setState({
    project: { ...project, edits },
    past: [...past, project.edits],
    future: [],
    notice: undefined,
  });
  await readAgain().catch(() => false);
  reopen();
}

setInterval(async () => {
  if (useProject.getState().project?.origin !== "served" || saving) return;
  // If the server has gone, the twin that is open runs on.
  const changed = await hasChanged()
    .then((differs) => differs && !saving && readAgain())
    .catch(() => false);
  if (changed) reopen();
}, POLL_MILLISECONDS);
