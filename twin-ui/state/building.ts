import { create } from "zustand";
import type { Plan } from "../../adapters/builder/placing/drop.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import type { Vector } from "../../plants/physics/geometry/space.ts";
import { useChoices } from "./choices.ts";
import { isRunning, run, useFramePart } from "./run.ts";

/** A question that a click on a component answers, in the picture or in the tree. */
export interface Picking {
  /** Such as "Click the component that drives X003". */
  prompt: string;
  onPick(component: string): void;
}

export interface Building {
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

/** The X and Y that are on, and the selected component's terminals that are: in the twin that runs, or else in the sketch. */
export function useLevels(): readonly string[] {
  const standing = useBuilding(({ showsRun, sketch }) => (showsRun ? undefined : sketch?.posture.on));
  const running = useFramePart(({ inputs, outputs, members }) => {
    const { layout } = run.getSnapshot().context;
    const on = [...inputs, ...outputs.map((each) => each.on || each.hertz > 0)];
    const points = layout ? [...layout.inputs, ...layout.outputs].flatMap(({ name }, at) => (on[at] ? name : [])) : [];
    const { selected } = useChoices.getState();
    return [...points, ...Object.keys(members).flatMap((name) => (members[name] === 1 ? `${selected}.${name}` : []))];
  });
  return standing ?? running ?? [];
}

run.subscribe((snapshot) => {
  const { showsRun } = useBuilding.getState();
  const shows =
    useChoices.getState().building && snapshot.matches({ open: "ready" }) && (showsRun || isRunning(snapshot));
  if (shows !== showsRun) useBuilding.setState({ showsRun: shows });
});
