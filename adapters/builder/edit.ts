import { applyChanges, type Change } from "../yaml/changes.ts";
import type { Sketch } from "./sketch.ts";

/** A twin as it is being built. */
export interface TwinTexts {
  /** The path of the twin file. */
  entry: string;
  /** By path: the twin file, and the test, tune and rehearsal files beside it. Those may be about another twin. */
  texts: Record<string, string>;
  /** Of these very texts. */
  sketch: Sketch;
}

/** What one action of the user does. It is undone as one. */
export interface Edit {
  /** By path, those that change. */
  texts: Record<string, string>;
  /** The components that are selected afterwards, if that changes. */
  selection?: string[];
  /** What else was done or is left to do, for the user. */
  notice?: string;
}

/** It refuses with an `InputError` what cannot be done, and then nothing changes. */
export type Editor = (twin: TwinTexts) => Edit;

export function changing(changes: readonly Change[]): Editor {
  return ({ entry, texts }) => ({ texts: { [entry]: applyChanges(texts[entry], changes) } });
}

/** The first of `stem1`, `stem2` and so on that is not taken. */
export function freeName(stem: string, taken: readonly string[]): string {
  let number = 1;
  while (taken.includes(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}
