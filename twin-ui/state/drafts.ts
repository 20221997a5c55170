import { del, get, keys, set } from "idb-keyval";
import { notify, type Project } from "./project.ts";

// Unsaved work, and projects that were dropped on the page, in the browser's own store.

const VERSION = 1;
const PREFIX = "fxtwin ";

/** `files` has all of a dropped project. Of any other it has those that the edits began from. */
export interface Draft extends Pick<Project, "entry" | "files" | "edits" | "created"> {
  version: number;
}

const unavailable = (): undefined =>
  void notify("This browser does not let the workbench store data, so unsaved work would be lost on a reload.");

export async function readDraft(key: string): Promise<Draft | undefined> {
  const draft = await get<Draft>(PREFIX + key).catch(unavailable);
  if (!draft || draft.version === VERSION) return draft;
  throw new Error("Work on this twin was stored by a later version of fxtwin. Open it with that version.");
}

export function holdsWork({ edits, created }: Pick<Project, "edits" | "created">): boolean {
  return Object.entries(edits).some(([path, text]) => text !== created[path]);
}

export function keepDraft({ key, origin, entry, files, edits, created }: Project): void {
  const kept =
    origin === "dropped" ? files : Object.fromEntries(Object.entries(files).filter(([path]) => path in edits));
  const draft: Draft = { version: VERSION, entry, files: kept, edits, created };
  (holdsWork(draft) || origin === "dropped" ? set(PREFIX + key, draft) : forgetDraft(key)).catch(unavailable);
}

export function forgetDraft(key: string): Promise<void> {
  return del(PREFIX + key);
}

export async function draftKeys(): Promise<string[]> {
  const all = (await keys<string>().catch(() => [])).map(String);
  return all.flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
}
