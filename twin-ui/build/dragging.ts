import { changing, type Editor } from "../../adapters/builder/edit.ts";
import { type Aim, dropping, familyOf, type Plan, planDrop } from "../../adapters/builder/placing/drop.ts";
import type { Handle } from "../../adapters/builder/placing/handles.ts";
import type { Item } from "../../adapters/builder/placing/palette.ts";
import { attaching, planMove } from "../../adapters/builder/placing/rehost.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { kindOf } from "../../adapters/builder/types/kinds.ts";
import { useBuilding } from "../state/building.ts";
import { build } from "../state/editing.ts";
import { tryOut } from "../state/sketching.ts";
import { CLICK } from "../view/machine-view.tsx";
import { aimOf, type Pointer, viewport } from "./viewport.ts";

// What is done with a pointer that is held down. Each drag shows its result as it goes, and is one edit when it ends.

interface Drag {
  move(pointer: Pointer): void;
  end(pointer: Pointer): void;
  /** The button was let go without a move. */
  click?(): void;
}

let cancelLatest: (() => void) | undefined;

/** Follows the pointer until its button is let go. Without `from`, that is at the end of the next click. Esc cancels. */
function follow(from: Pointer | undefined, drag: Drag): void {
  cancelLatest?.();
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let hasMoved = !from;
  const stop = (): void => {
    listening.abort();
    cancelLatest = undefined;
    document.body.classList.remove("dragging");
  };
  const cancel = (): void => {
    stop();
    tryOut(undefined);
  };
  cancelLatest = cancel;
  const onMove = (event: PointerEvent): void => {
    hasMoved ||= !from || Math.hypot(event.clientX - from.clientX, event.clientY - from.clientY) > CLICK;
    document.body.classList.toggle("dragging", hasMoved);
    if (hasMoved) drag.move(event);
  };
  const onUp = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    stop();
    if (hasMoved) drag.end(event);
    else drag.click?.();
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== "Escape") return;
    event.stopPropagation();
    cancel();
  };
  // The click that puts something down must neither orbit nor select.
  const onDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    if (aimOf(event)) event.stopPropagation();
    else cancel();
  };
  window.addEventListener("pointermove", onMove, options);
  window.addEventListener("pointerdown", onDown, options);
  window.addEventListener("pointerup", onUp, options);
  window.addEventListener("pointercancel", cancel, options);
  window.addEventListener("keydown", onKey, options);
}

export const cancelDrag = (): void => cancelLatest?.();

function carrying(
  plan: (sketch: Sketch, aim: Aim) => Plan | string,
  editor: (aim: Aim) => Editor,
  except?: string[],
): Drag {
  return {
    move(pointer) {
      const [{ sketch }, aim] = [useBuilding.getState(), aimOf(pointer, except)];
      tryOut(sketch && aim ? plan(sketch, aim) : "Move it into the picture. Esc cancels.");
    },
    end(pointer) {
      const aim = aimOf(pointer, except);
      // What is dropped on a row of the tree can land anywhere, and the camera is to follow it.
      if (!aim?.ray) tryOut(undefined);
      if (aim) void build(editor(aim), "as shown");
    },
  };
}

/** Adds an item without a pointer: on the selected component if it fits there, and else wherever there is room. */
export function addItem(item: Item): void {
  const { selection, grid } = useBuilding.getState();
  void build(dropping(item, { component: selection[0], isLoose: true, grid }));
}

/** An item is dragged into the picture. Or it is clicked, follows the pointer, and is put down by the next click. */
export function takeItem(item: Item, from: Pointer): void {
  const drag = carrying(
    (sketch, aim) => planDrop(item, sketch, aim),
    (aim) => dropping(item, aim),
  );
  const click = (): void => {
    const { sketch } = useBuilding.getState();
    const kind = sketch && kindOf(Object.values(item.members)[0].type, sketch);
    const hasPlace =
      kind?.place === "floor" ||
      ["contactor", "transmitter"].includes(kind?.type ?? "") ||
      Object.values(kind?.links ?? {}).some(({ port }) => port !== "plc");
    if (viewport.rayAt && hasPlace) {
      follow(undefined, drag);
      tryOut(`Click where you want the ${item.title.toLowerCase()}. Esc cancels.`);
    } else addItem(item);
  };
  follow(from, { ...drag, click });
}

/** Takes a component off its host, to put it on another. */
export function takeComponent(name: string, from: Pointer): void {
  const { sketch: before } = useBuilding.getState();
  const drag = carrying(
    (sketch, aim) => planMove(name, sketch, aim),
    (aim) => attaching(name, aim),
    before && familyOf(before, [name]),
  );
  follow(from, drag);
}

export function takeHandle(handle: Handle, from: Pointer, click?: () => void): void {
  const { rayAt } = viewport;
  if (!rayAt) return;
  const first = rayAt(from);
  let plan: Plan | undefined;
  const move = (pointer: Pointer): void => {
    plan = handle.drag(first, rayAt(pointer), useBuilding.getState().grid) ?? plan;
    tryOut(plan);
  };
  const end = (pointer: Pointer): void => {
    move(pointer);
    void build((twin) => ({ ...changing(plan?.changes ?? [])(twin), notice: plan?.notice }));
  };
  follow(from, { move, end, click });
}
