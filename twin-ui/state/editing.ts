import { basename, dirname } from "pathe";
import type { Edit, Editor } from "../../adapters/builder/edit.ts";
import { consequencesOf } from "../../adapters/builder/entries/consequences.ts";
import { keepingRows } from "../../adapters/builder/placing/rehost.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { OWN_FILE } from "../../adapters/files/bundle.ts";
import { applyChanges } from "../../adapters/yaml/changes.ts";
import { InputError } from "../../engine/simulation/diagnostic.ts";
import { useBuilding } from "./building.ts";
import { editFiles, inOrder, isEditable, notify, pathsOf, textOf, useProject } from "./project.ts";
import { sketchFor } from "./sketch-link.ts";
import { refresh, showEarly, sketchOf } from "./sketching.ts";

function show(sketch: Sketch, after: Sketch, edit: Edit): void {
  const { selection: selected, trial } = useBuilding.getState();
  const selection = edit.selection ?? selected;
  const [was, is] = [sketch, after].map(
    ({ components }) => components.find(({ name, place }) => name === selection[0] && place === "floor")?.frame.at,
  );
  // A later component of the same name is not the one that was jogged.
  const jogs = Object.entries(useBuilding.getState().jogged).filter(([each]) =>
    after.components.some(({ name }) => name === each),
  );
  useBuilding.setState({
    jogged: Object.fromEntries(jogs),
    sketch: after,
    selection,
    attention: trial || String(was) === String(is) ? undefined : is,
  });
}

async function carryOut(editor: Editor, asShown: boolean): Promise<void> {
  const { project } = useProject.getState();
  if (!project) return;
  const { entry } = project;
  const sketch = await (asShown ? sketchOf(project) : sketchFor(project, { text: textOf(project, entry), jogged: {} }));
  const name = basename(entry);
  if (!isEditable(project, entry)) throw new Error(`${name} cannot be changed from here. Save it as UTF-8.`);
  if (!sketch.isEditable)
    throw new Error(`${name} cannot be changed from here until its text is fixed. Click its mistake to go there.`);
  const paths = pathsOf(project).filter((path) => path === entry || (OWN_FILE.test(path) && isEditable(project, path)));
  const edit = editor({ entry, sketch, texts: Object.fromEntries(paths.map((path) => [path, textOf(project, path)])) });
  let text = edit.texts[entry] ?? textOf(project, entry);
  await showEarly(project, text);
  const kept = keepingRows(sketch, await sketchOf(project, text));
  if (kept.length > 0) text = applyChanges(text, kept);
  const after = await sketchOf(project, text);
  // A file that was read again from the disk meanwhile is what the edit is meant for.
  if (useProject.getState().project !== project)
    return useProject.getState().project?.key === project.key ? carryOut(editor, asShown) : undefined;
  editFiles({ ...edit.texts, [entry]: text });
  show(sketch, after, edit);
  const isNameGone = sketch.components.some((each) => !after.components.some((other) => other.name === each.name));
  const unread = pathsOf(project).filter((path) => isNameGone && OWN_FILE.test(path) && !paths.includes(path));
  const doubts = unread.map((path) => `${path} is not in UTF-8, so it was not looked at.`);
  const notice = [edit.notice, ...consequencesOf(sketch, after, edit.notice), ...doubts].filter(Boolean).join(" ");
  notify(notice.replaceAll(`${dirname(entry)}/`, "") || undefined);
}

/**
 * Makes one edit, after those that were asked for before. Returns why it was refused, which is also shown as a notice. The editor
 * gets the machine at its start, so that no jog reaches the file. Only one that is aimed at the picture needs it `as shown`.
 */
export function build(editor: Editor, how?: "as shown"): Promise<string | undefined> {
  const { trial } = useBuilding.getState();
  return inOrder(async () => {
    const refusal = await carryOut(editor, how !== undefined).then(
      () => undefined,
      (error: Error) => (error instanceof InputError ? error.diagnostics[0].message : error.message),
    );
    if (refusal) notify(refusal);
    if (useBuilding.getState().trial === trial) useBuilding.setState({ trial: undefined });
    void refresh();
    return refusal;
  });
}
