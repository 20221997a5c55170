import { createContext, useRef, useState } from "react";
import type { Editor } from "../../adapters/builder/edit.ts";
import type { FormAction } from "../../adapters/builder/form-actions.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { build, useBuilding } from "../state/building.ts";

/** The edit that an action makes, in the form that a field is in. */
export const Editing = createContext<(action: FormAction) => Editor>(() => () => ({ texts: {} }));

function sketchAfter(old: Sketch): Promise<void> {
  return new Promise((resolve) => {
    if (useBuilding.getState().sketch !== old) return resolve();
    const stop = useBuilding.subscribe(({ sketch }) => {
      if (sketch === old) return;
      stop();
      resolve();
    });
  });
}

/** Makes an edit, and waits for the sketch that has it. Returns why it was refused. */
export async function built(editor: Editor): Promise<string | undefined> {
  let outdated: Sketch | undefined;
  const refusal = await build((twin) => {
    const edit = editor(twin);
    if (Object.entries(edit.texts).some(([path, text]) => text !== twin.texts[path])) outdated = twin.sketch;
    return edit;
  });
  if (!refusal && outdated) await sketchAfter(outdated);
  return refusal;
}

/** What a control shows from an edit until its sketch comes, so that it does not flash back to its old value. */
export function useHeld<T>(): [held: T | undefined, send: (shown: T, editor: Editor) => Promise<string | undefined>] {
  const [held, setHeld] = useState<T>();
  const latest = useRef(0);
  const send = async (shown: T, editor: Editor): Promise<string | undefined> => {
    const number = ++latest.current;
    setHeld(shown);
    const refusal = await built(editor);
    if (number === latest.current) setHeld(undefined);
    return refusal;
  };
  return [held, send];
}
