import { useEffect } from "react";
import { choose, TABS, useChoices } from "./choices.ts";
import { redo, restart, undo } from "./project.ts";
import { pauseFor, togglePause } from "./run.ts";
import { save } from "./saving.ts";

export function step(by: "scan" | "rung"): void {
  pauseFor({ type: "step", by, plc: useChoices.getState().plc });
}

function findInLadder(): void {
  choose({ tab: "Ladder" });
  requestAnimationFrame(() => document.querySelector<HTMLElement>("#find")?.focus());
}

/** These work anywhere. */
const ALWAYS: Record<string, () => void> = {
  "Ctrl+s": () => void save(),
  "Ctrl+enter": () => restart(),
  ...Object.fromEntries(TABS.map((tab, at) => [`Alt+${at + 1}`, () => choose({ tab })])),
};

/** These leave typing alone. */
const OUTSIDE_TEXT: Record<string, () => void> = {
  p: togglePause,
  s: () => step("scan"),
  r: () => step("rung"),
  escape: () => choose({ selected: undefined, device: undefined, why: undefined }),
  "Ctrl+f": findInLadder,
  "Ctrl+z": undo,
  "Ctrl+y": redo,
};

function onKey(event: KeyboardEvent): void {
  const name = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.altKey ? "Alt+" : ""}${event.key.toLowerCase()}`;
  const isTyping = (event.target as Element).closest(
    'input:not([type="range"], [type="checkbox"]), select, .cm-editor',
  );
  const action = ALWAYS[name] ?? (isTyping ? undefined : OUTSIDE_TEXT[name]);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

export function useKeys(): void {
  useEffect(() => {
    window.addEventListener("keydown", onKey, true);
    return () => window.removeEventListener("keydown", onKey, true);
  }, []);
}
