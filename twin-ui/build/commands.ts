import { useEffect } from "react";
import { changing, type Editor } from "../../adapters/builder/edit.ts";
import { duplicating } from "../../adapters/builder/entries/duplicate.ts";
import { removing } from "../../adapters/builder/entries/remove.ts";
import type { Plan } from "../../adapters/builder/placing/drop.ts";
import { turnStepFor } from "../../adapters/builder/placing/handles.ts";
import { planNudge, planTurn } from "../../adapters/builder/placing/moving.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import type { Vector } from "../../plants/physics/geometry/space.ts";
import { pick, select, useBuilding } from "../state/building.ts";
import { build } from "../state/editing.ts";

// What is done to the selected components, by a button or a key.

/** It is the selection of the moment when the edits before it are done. A PLC is not a component of the file. */
function onSelection(editor: (names: string[], sketch: Sketch) => Editor, how?: "as shown"): void {
  void build((twin) => {
    const names = useBuilding
      .getState()
      .selection.filter((name) => twin.sketch.components.some((each) => each.name === name));
    return names.length > 0 ? editor(names, twin.sketch)(twin) : { texts: {} };
  }, how);
}

export function applyPlan(plan: (names: string[], sketch: Sketch, grid: number) => Plan | undefined): void {
  onSelection(
    (names, sketch) => (twin) => {
      const { changes = [], says } = plan(names, sketch, useBuilding.getState().grid) ?? {};
      return { ...changing(changes)(twin), notice: says || undefined };
    },
    "as shown",
  );
}

export const removeSelection = (): void => onSelection((names) => removing(names));
export const duplicateSelection = (): void => onSelection((names) => duplicating(names));

const nudge = (way: Vector) => (): void => applyPlan((names, sketch, grid) => planNudge(names, sketch, way, grid));
const turn = (way: number) => (): void =>
  applyPlan((names, sketch, grid) => planTurn(names, sketch, way * turnStepFor(grid), turnStepFor(grid)));
const focus = (selector: string) => (): void => document.querySelector<HTMLElement>(selector)?.focus();

export function focusView(): void {
  const view = document.querySelector<HTMLElement>(".build-view");
  (view?.querySelector("canvas") ?? view)?.focus();
}

/** These work anywhere. */
const ALWAYS: Record<string, () => void> = {
  "Alt+v": focusView,
  "Alt+t": focus('.tree [tabindex="0"]'),
  "Alt+i": focus('[aria-label="I/O map"] :is(input, button)'),
  "Alt+n": focus(".selection :is(input, select, button)"),
};

/** These leave typing alone. */
const OUTSIDE_TEXT: Record<string, () => void> = {
  escape: () => (useBuilding.getState().picking ? pick(undefined) : select([])),
  delete: removeSelection,
  "Ctrl+d": duplicateSelection,
  "Ctrl+a": () => select(useBuilding.getState().sketch?.components.map(({ name }) => name) ?? []),
  f2: ALWAYS["Alt+n"],
  t: turn(1),
  "Shift+t": turn(-1),
};

/** Elsewhere these move through a list. */
const IN_VIEW: Record<string, () => void> = {
  arrowleft: nudge([-1, 0, 0]),
  arrowright: nudge([1, 0, 0]),
  arrowdown: nudge([0, -1, 0]),
  arrowup: nudge([0, 1, 0]),
  pagedown: nudge([0, 0, -1]),
  pageup: nudge([0, 0, 1]),
};

function onKey(event: KeyboardEvent): void {
  const { ctrlKey, metaKey, altKey, shiftKey, key, target, defaultPrevented } = event;
  const name = `${ctrlKey || metaKey ? "Ctrl+" : ""}${altKey ? "Alt+" : ""}${shiftKey ? "Shift+" : ""}${key.toLowerCase()}`;
  const within = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
  const isTyping = within('input:not([type="range"], [type="checkbox"]), textarea, select');
  const outside = OUTSIDE_TEXT[name] ?? (within(".build-view") ? IN_VIEW[name] : undefined);
  // Among wires and fields, Delete would seem to be about those.
  const isElsewhere =
    name !== "escape" && within('[aria-label="I/O map"], [aria-label="Terminals"], .selection fieldset');
  const action = ALWAYS[name] ?? (isTyping || isElsewhere ? undefined : outside);
  if (!action || defaultPrevented) return;
  event.preventDefault();
  action();
}

export function useBuildKeys(): void {
  useEffect(() => {
    window.addEventListener("keydown", onKey);
    return () => window.removeEventListener("keydown", onKey);
  }, []);
}
