import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from "react";
import type { Editor } from "../../adapters/builder/edit.ts";
import { useHeld } from "./held.ts";

/** What ties a control to its label, its help and its mistakes. */
export interface Labelling {
  id?: string;
  "aria-label": string;
  "aria-describedby"?: string;
  "aria-invalid"?: boolean;
}

interface Props {
  labelling: Labelling;
  text: string;
  placeholder?: string;
  /** What stands at its right while it has a text. */
  unitFor?(text: string, isTyped: boolean): string | undefined;
  /** An edit that writes what the file has already changes nothing. */
  editorFor(text: string): Editor;
}

/** Text that is written on Enter, or on leaving the field. Esc takes back what was typed. */
export function TextBox({ labelling, text, placeholder, unitFor, editorFor }: Props): ReactElement {
  const [typed, setTyped] = useState<string>();
  const [held, send] = useHeld<string>();
  const shown = typed ?? held ?? text;
  const commit = async (): Promise<void> => {
    setTyped(undefined);
    if (await send(shown, editorFor(shown))) setTyped((newer) => newer ?? shown);
  };
  const leave = (): void => void (typed !== undefined && commit());
  // A click in the picture can take the form away before the field has lost its focus.
  const atEnd = useRef(leave);
  atEnd.current = leave;
  useEffect(() => () => atEnd.current(), []);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    // Without any typing, Enter still supplies a unit that the file lacks.
    if (event.key === "Enter" && (typed !== undefined || labelling["aria-invalid"])) void commit();
    if (event.key !== "Escape" || typed === undefined) return;
    event.stopPropagation();
    setTyped(undefined);
  };
  const unit = unitFor?.(shown, (typed ?? held) !== undefined);
  return (
    <span className="form-box">
      <input
        {...labelling}
        autoComplete="off"
        spellCheck={false}
        placeholder={placeholder}
        value={shown}
        onChange={({ target }) => setTyped(target.value)}
        onFocus={({ target }) => target.select()}
        onBlur={leave}
        onKeyDown={onKeyDown}
      />
      {unit && <span className="form-unit">{unit}</span>}
    </span>
  );
}
