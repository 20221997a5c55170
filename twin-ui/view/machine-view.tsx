import type { ThreeEvent } from "@react-three/fiber";
import { type ReactElement, useState } from "react";
import { choose, useChoices } from "../state/choices.ts";
import { act, run, useFramePart } from "../state/run.ts";
import type { Layout } from "../worker/layout.ts";
import { inMillimetres, type Tool } from "./hand.ts";
import { SceneView } from "./scene-view.tsx";
import { Outline } from "./selection.tsx";
import type { Moments } from "./use-moment.ts";

/** A pointer that has moved by more pixels than this has orbited, and not clicked. */
export const CLICK = 3;

export const RUN_MOMENTS: Moments = {
  latest: () => run.getSnapshot().context.frame?.moment,
  subscribe: (listener) => run.subscribe(listener).unsubscribe,
};

function helpFor(tool: Tool, hasParts: boolean): string {
  if (tool === "remove") return "Click a part to remove it";
  if (tool !== "select") return "Click where you want to drop the part";
  return `Drag to orbit · right-drag to pan · ${hasParts ? "drag a part" : "click a component"}`;
}

/** The twin that runs. */
export function MachineView({ layout: { scene, operatorDevices, looks, samples } }: { layout: Layout }): ReactElement {
  const [tool, setTool] = useState<Tool>("select");
  const selected = useChoices((choices) => choices.selected);
  const places = useFramePart(({ incidents }) => incidents.map(({ at }) => at));
  const click = (name: string, event: ThreeEvent<MouseEvent>): void => {
    if (event.delta > CLICK) return;
    event.stopPropagation();
    if (typeof tool === "number") act({ type: "drop", sample: tool, at: inMillimetres(event.point) });
    else if (tool !== "remove") choose({ selected: name });
  };
  const tools = samples.length > 0 && (
    <select
      aria-label="Tool"
      value={tool}
      onChange={({ target: { value } }) => setTool(/^\d/.test(value) ? Number(value) : (value as Tool))}
    >
      <option value="select">Select</option>
      {samples.map((kind, at) => (
        <option key={at} value={at}>
          Drop a part: {kind}
        </option>
      ))}
      <option value="remove">Remove parts</option>
    </select>
  );
  return (
    <section className="view" aria-label="Machine">
      <SceneView
        {...{ scene, looks, places, tool, tools }}
        moments={RUN_MOMENTS}
        devices={operatorDevices}
        onClick={click}
      >
        {selected && <Outline name={selected} />}
      </SceneView>
      <p className="view-help">{helpFor(tool, samples.length > 0)}</p>
    </section>
  );
}
