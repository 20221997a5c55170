import { Canvas, type ThreeEvent, useThree } from "@react-three/fiber";
import { type ReactElement, type ReactNode, useEffect, useMemo, useState } from "react";
import { Box3, NeutralToneMapping } from "three";
import { PART_SHAPES } from "../../plants/physics/parts/part.ts";
import { choose, useChoices } from "../state/choices.ts";
import { act, useFramePart } from "../state/run.ts";
import type { Layout } from "../worker/layout.ts";
import { BodyView } from "./body-view.tsx";
import { inMillimetres, type Tool } from "./hand.ts";
import { IncidentMarks } from "./incident-marks.tsx";
import { PartsView } from "./parts-view.tsx";
import { Gizmo, inMetres, METRES_PER_MILLIMETRE, Outline } from "./selection.tsx";
import { Studio, VIEWS } from "./studio.tsx";

/** A pointer that has moved by more pixels than this has orbited, and not clicked. */
const CLICK = 3;

/** Asks for a picture when something has moved. A machine at rest costs nothing to show. */
function Redraw(): null {
  const invalidate = useThree((state) => state.invalidate);
  const moment = useFramePart((frame) => frame.moment);
  useEffect(() => moment && invalidate(), [moment, invalidate]);
  return null;
}

/** Without WebGL, as over some remote desktops, the rest of the workbench still works. */
function WithWebGl({ children }: { children: ReactNode }): ReactNode {
  const [able] = useState(() => document.createElement("canvas").getContext("webgl2") !== null);
  if (able) return children;
  return (
    <p className="notice hint">
      This browser cannot draw in 3D. Turn on its hardware acceleration, and reload. The twin still runs.
    </p>
  );
}

function helpFor(tool: Tool, canMove: boolean | undefined, hasParts: boolean): string {
  if (tool === "remove") return "Click a part to remove it";
  if (tool === "select")
    return `Drag to orbit${hasParts ? ", or drag a part" : ""} · right-drag to pan · click a component`;
  if (tool !== "move") return "Click where you want to drop the part";
  return canMove === false
    ? "This component is placed by its host or its cabinet. Set its at parameter to move it"
    : "Click a component, and drag its arrows";
}

export function MachineView({
  layout: { scene, operatorDevices, looks, components, samples },
}: {
  layout: Layout;
}): ReactElement {
  const [view, setView] = useState<{ name: keyof typeof VIEWS }>({ name: "Fit" });
  const [tool, setTool] = useState<Tool>("select");
  const selected = useChoices((choices) => components.find(({ name }) => name === choices.selected));
  const places = useFramePart(({ incidents }) => incidents.map(({ at }) => at)) ?? [];
  const moved =
    tool === "move" && selected?.standsFree ? scene.bodies.find(({ name }) => name === selected.name) : undefined;
  const click = (name: string, event: ThreeEvent<MouseEvent>): void => {
    if (event.delta > CLICK) return;
    event.stopPropagation();
    if (typeof tool === "number") act({ type: "drop", sample: tool, at: inMillimetres(event.point) });
    else if (tool !== "remove") choose({ selected: name });
  };
  const box = useMemo(() => new Box3(inMetres(scene.bounds.min), inMetres(scene.bounds.max)), [scene]);
  return (
    <section className="view" aria-label="Machine">
      <WithWebGl>
        <Canvas
          shadows="percentage"
          frameloop="demand"
          camera={{ up: [0, 0, 1], fov: 28, near: 0.05, far: 500 }}
          gl={{ toneMapping: NeutralToneMapping }}
        >
          <Studio
            view={view}
            box={box}
            workingHeight={scene.workingHeight * METRES_PER_MILLIMETRE}
            places={places.map(inMetres)}
          />
          <Redraw />
          <IncidentMarks places={places} />
          {selected && <Outline name={selected.name} />}
          {moved && <Gizmo body={moved} />}
          <group scale={METRES_PER_MILLIMETRE}>
            {scene.bodies.map((body, at) => (
              <BodyView
                key={at}
                body={body}
                devices={operatorDevices}
                model={looks?.[body.look ?? ""]}
                onClick={(event) => click(body.name, event)}
              />
            ))}
            {PART_SHAPES.map((shape) => (
              <PartsView key={shape} shape={shape} tool={tool} />
            ))}
          </group>
        </Canvas>
        <div className="view-tools">
          <select
            aria-label="Tool"
            value={tool}
            onChange={({ target: { value } }) => setTool(/^\d/.test(value) ? Number(value) : (value as Tool))}
          >
            <option value="select">Select</option>
            <option value="move">Move a component</option>
            {samples.map((kind, at) => (
              <option key={at} value={at}>
                Drop a part: {kind}
              </option>
            ))}
            {samples.length > 0 && <option value="remove">Remove parts</option>}
          </select>
          {(Object.keys(VIEWS) as (keyof typeof VIEWS)[]).map((name) => (
            <button key={name} type="button" onClick={() => setView({ name })}>
              {name}
            </button>
          ))}
        </div>
        <p className="view-help">{helpFor(tool, selected?.standsFree, samples.length > 0)}</p>
      </WithWebGl>
    </section>
  );
}
