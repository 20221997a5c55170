import { createContext, useRef, useState } from "react";
import type { Editor } from "../../adapters/builder/edit.ts";
import type { FormAction } from "../../adapters/builder/forms/actions.ts";
import { build } from "../state/editing.ts";

/** The edit that an action makes, in the form that a field is in. */
export const Editing = createContext<(action: FormAction) => Editor>(() => () => ({ texts: {} }));

/** What a control shows from an edit until its sketch comes, so that it does not flash back to its old value. */
export function useHeld<T>(): [held: T | undefined, send: (shown: T, editor: Editor) => Promise<string | undefined>] {
  const [held, setHeld] = useState<T>();
  const latest = useRef(0);
  const send = async (shown: T, editor: Editor): Promise<string | undefined> => {
    const number = ++latest.current;
    setHeld(shown);
    const refusal = await build(editor);
    if (number === latest.current) setHeld(undefined);
    return refusal;
  };
  return [held, send];
}
