import type { Ray } from "../../adapters/builder/measures.ts";
import type { Aim } from "../../adapters/builder/placing/drop.ts";
import { hitBy } from "../../adapters/builder/placing/picking.ts";
import { useBuilding } from "../state/building.ts";
import { run } from "../state/run.ts";

export interface Pointer {
  clientX: number;
  clientY: number;
}

/** The 3D view of Build, while there is one. */
export const viewport: { canvas?: HTMLElement; rayAt?(pointer: Pointer): Ray } = {};

/** What a pointer is over: a place in the picture, or a row of the tree. It looks through the components in `except`. */
export function aimOf(pointer: Pointer, except: readonly string[] = []): Aim | undefined {
  const { sketch, grid, showsRun } = useBuilding.getState();
  const under = document.elementFromPoint(pointer.clientX, pointer.clientY);
  const row = under?.closest<HTMLElement>("[data-component]");
  if (row) return { component: row.dataset.component, grid };
  const isInView = under !== null && (under === viewport.canvas || under.closest(".handles") !== null);
  if (!sketch || !viewport.rayAt || !isInView) return undefined;
  const ray = viewport.rayAt(pointer);
  const { layout, frame } = run.getSnapshot().context;
  const hit =
    showsRun && layout && frame
      ? hitBy(ray, layout.scene, frame.moment, except)
      : hitBy(ray, sketch.scene, sketch.posture.moment, except);
  return { ...hit, ray, grid };
}
