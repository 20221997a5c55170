import { basename, dirname } from "pathe";
import { create } from "zustand";
import { consequencesOf } from "../../adapters/builder/consequences.ts";
import type { Editor } from "../../adapters/builder/edit.ts";
import type { Plan } from "../../adapters/builder/placing/drop.ts";
import { keepingRows } from "../../adapters/builder/placing/rehost.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { OWN_FILE, YAML_FILE } from "../../adapters/files/bundle.ts";
import { applyChanges } from "../../adapters/yaml/changes.ts";
import { InputError } from "../../engine/simulation/diagnostic.ts";
import type { Vector } from "../../plants/physics/geometry/space.ts";
import { useChoices } from "./choices.ts";
import { editFiles, inOrder, isEditable, notify, type Project, pathsOf, textOf, useProject } from "./project.ts";
import { isRunning, run, useFramePart } from "./run.ts";
import { glimpseOf, sketchFor } from "./sketch-link.ts";

/** A question that a click on a component answers, in the picture or in the tree. */
export interface Picking {
  /** Such as "Click the component that drives X003". */
  prompt: string;
  onPick(component: string): void;
}

interface Building {
  /** Of the files as they are edited. It stays until the next one comes. */
  sketch?: Sketch;
  /** Why there is no sketch of them. */
  failure?: string;
  /** What letting go of the pointer would do, or why it would do nothing. */
  trial?: Plan | string;
  /** What the picture shows in the place of the sketch: a trial, or an edit whose sketch is still to come. */
  preview?: Sketch;
  /** By a mechanism's name, where it was jogged to. */
  jogged: Record<string, number>;
  /** Whether the picture shows the twin that runs, and not the sketch. */
  showsRun: boolean;
  selection: string[];
  picking?: Picking;
  /** Where the latest edit without a pointer has put the selected component. That can be out of the picture. */
  attention?: Vector;
  /** Millimetres. */
  grid: number;
}

/** The type of the data that is dragged from the tree. The data is the name of a component. */
export const DRAGGED_COMPONENT = "application/x-fxtwin-component";

const FRESH = {
  sketch: undefined,
  failure: undefined,
  trial: undefined,
  preview: undefined,
  picking: undefined,
  attention: undefined,
};

export const useBuilding = create<Building>(() => ({ jogged: {}, showsRun: false, selection: [], grid: 10 }));

export const select = (selection: string[]): void => useBuilding.setState({ selection });

/** Esc, or `undefined`, takes the question back. */
export const pick = (picking: Picking | undefined): void => useBuilding.setState({ picking });

/** A click on a component, in the picture or in the tree. With `adds`, it joins the selection or leaves it. */
export function clickComponent(name: string | undefined, adds: boolean): void {
  const { picking, selection } = useBuilding.getState();
  if (picking) {
    if (name === undefined) return;
    pick(undefined);
    picking.onPick(name);
  } else if (name === undefined) select(adds ? selection : []);
  else if (!adds) select([name]);
  else select(selection.includes(name) ? selection.filter((each) => each !== name) : [...selection, name]);
}

function sketchOf(project: Project, text = textOf(project, project.entry)): Promise<Sketch> {
  return sketchFor(project, { text, jogged: useBuilding.getState().jogged });
}

/** Puts a text into the picture ahead of its sketch, where that is quicker. Returns whether it did. */
async function showEarly(project: Project, text: string): Promise<boolean> {
  const { sketch, jogged } = useBuilding.getState();
  // Whatever goes wrong with it shows in the whole sketch too.
  const preview = sketch && (await glimpseOf(project, { text, jogged }, sketch).catch(() => undefined));
  if (preview && useBuilding.getState().sketch === sketch) useBuilding.setState({ preview });
  return preview !== undefined;
}

let [viewers, isBusy, isBehind] = [0, false, false];

/** One sketch is made at a time, and always of the latest state, so a quick pointer leaves no queue behind it. */
async function refresh(): Promise<void> {
  isBehind = true;
  if (isBusy) return;
  isBusy = true;
  while (isBehind) {
    isBehind = false;
    const { project } = useProject.getState();
    const { trial } = useBuilding.getState();
    if (!project || viewers === 0 || !YAML_FILE.test(project.entry)) break;
    try {
      const tried = typeof trial === "object" && applyChanges(textOf(project, project.entry), trial.changes);
      const text = tried || textOf(project, project.entry);
      if ((await showEarly(project, text)) && isBehind) continue;
      const sketch = await sketchOf(project, text);
      if (useProject.getState().project?.key !== project.key) continue;
      useBuilding.setState(tried ? { preview: sketch } : { sketch, preview: undefined, failure: undefined });
    } catch (error) {
      useBuilding.setState(trial ? { trial: (error as Error).message } : { failure: (error as Error).message });
    }
  }
  isBusy = false;
}

/** Keeps the sketch up to date, until what this returns is called. */
export function watchSketch(): () => void {
  viewers++;
  void refresh();
  return () => void viewers--;
}

function standStill(): void {
  if (!useBuilding.getState().showsRun) return;
  run.send({ type: "pause" });
  useBuilding.setState({ showsRun: false });
}

/** Shows what an edit would do, without doing it. */
export function tryOut(trial: Building["trial"]): void {
  if (JSON.stringify(trial) === JSON.stringify(useBuilding.getState().trial)) return;
  if (trial) standStill();
  useBuilding.setState({ trial });
  void refresh();
}

/** Moves a mechanism by hand, or with `undefined` puts it back. The file is not changed. */
export function jog(name: string, position: number | undefined): void {
  const { [name]: _, ...others } = useBuilding.getState().jogged;
  standStill();
  useBuilding.setState({ jogged: position === undefined ? others : { ...others, [name]: position } });
  void refresh();
}

export function unjog(): void {
  useBuilding.setState({ jogged: {} });
  void refresh();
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
  const notice = [edit.notice, ...consequencesOf(sketch, after, edit.notice)].filter(Boolean).join(" ");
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

/** The X and Y that are on, and the components' outputs that are known to be: in the twin that runs, or else in the sketch. */
export function useLevels(): readonly string[] {
  const standing = useBuilding(({ showsRun, sketch }) => (showsRun ? undefined : sketch?.posture.on));
  const running = useFramePart(({ inputs, outputs }) => {
    const { layout } = run.getSnapshot().context;
    const on = [...inputs, ...outputs.map((each) => each.on || each.hertz > 0)];
    return layout ? [...layout.inputs, ...layout.outputs].flatMap(({ name }, at) => (on[at] ? name : [])) : [];
  });
  return standing ?? running ?? [];
}

useProject.subscribe(({ project }, before) => {
  if (project === before.project) return;
  if (project?.key !== before.project?.key) useBuilding.setState({ ...FRESH, jogged: {}, selection: [] });
  if (useChoices.getState().building) standStill();
  void refresh();
});

run.subscribe((snapshot) => {
  const { showsRun } = useBuilding.getState();
  const shows =
    useChoices.getState().building && snapshot.matches({ open: "ready" }) && (showsRun || isRunning(snapshot));
  if (shows !== showsRun) useBuilding.setState({ showsRun: shows });
});
