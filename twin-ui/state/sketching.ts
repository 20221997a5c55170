import type { Sketch } from "../../adapters/builder/sketch.ts";
import { YAML_FILE } from "../../adapters/files/bundle.ts";
import { applyChanges } from "../../adapters/yaml/changes.ts";
import { type Building, useBuilding } from "./building.ts";
import { useChoices } from "./choices.ts";
import { isStale, type Project, textOf, useProject } from "./project.ts";
import { run } from "./run.ts";
import { glimpseOf, sketchFor } from "./sketch-link.ts";

// Keeps the sketch in step with the files, a drag and the jogs.

const FRESH = {
  sketch: undefined,
  failure: undefined,
  trial: undefined,
  preview: undefined,
  picking: undefined,
  attention: undefined,
};

export function sketchOf(project: Project, text = textOf(project, project.entry)): Promise<Sketch> {
  return sketchFor(project, { text, jogged: useBuilding.getState().jogged });
}

/** Puts a text into the picture ahead of its sketch, where that is quicker. Returns whether it did. */
export async function showEarly(project: Project, text: string): Promise<boolean> {
  const { sketch, jogged } = useBuilding.getState();
  // Whatever goes wrong with it shows in the whole sketch too.
  const preview = sketch && (await glimpseOf(project, { text, jogged }, sketch).catch(() => undefined));
  if (preview && useBuilding.getState().sketch === sketch) useBuilding.setState({ preview });
  return preview !== undefined;
}

let [viewers, isBusy, isBehind] = [0, false, false];

/** One sketch is made at a time, and always of the latest state, so a quick pointer leaves no queue behind it. */
export async function refresh(): Promise<void> {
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

useProject.subscribe(({ project }, before) => {
  if (project === before.project) return;
  if (project?.key !== before.project?.key) useBuilding.setState({ ...FRESH, jogged: {}, selection: [] });
  if (useChoices.getState().building && isStale(useProject.getState())) standStill();
  void refresh();
});
