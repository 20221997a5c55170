import { create } from "zustand";
import type { Editor } from "../../adapters/builder/edit.ts";
import type { Posture, Sketch } from "../../adapters/builder/sketch.ts";

/** A question that a click on a component answers, in the picture or in the tree. */
export interface Picking {
  /** Such as "Click the component that drives X003". */
  prompt: string;
  onPick(component: string): void;
}

interface Building {
  /** Of the files as they are edited. It stays until the next one comes. */
  sketch?: Sketch;
  posture?: Posture;
  /** By a mechanism's name, where it was jogged to. */
  jogged: Record<string, number>;
  selection: string[];
  picking?: Picking;
}

/** The type of the data that is dragged from the tree. The data is the name of a component. */
export const DRAGGED_COMPONENT = "application/x-fxtwin-component";

export const useBuilding = create<Building>(() => ({ jogged: {}, selection: [] }));

export const select = (selection: string[]): void => useBuilding.setState({ selection });

/** Esc, or `undefined`, takes the question back. */
export const pick = (picking: Picking | undefined): void => useBuilding.setState({ picking });

/** Makes one edit, after those that were asked for before. Returns why it was refused, which is also shown as a notice. */
export async function build(_editor: Editor): Promise<string | undefined> {
  return undefined;
}

/** The X and Y that are on, and the components' outputs that are known to be: in the twin that runs, or else in the sketch. */
export function useLevels(): readonly string[] {
  return useBuilding((state) => state.posture?.on) ?? [];
}
