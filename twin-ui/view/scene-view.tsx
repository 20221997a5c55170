import { Canvas, type ThreeEvent, useThree } from "@react-three/fiber";
import { type ReactElement, type ReactNode, useEffect, useMemo, useState } from "react";
import { Box3, NeutralToneMapping } from "three";
import type { Vector } from "../../plants/physics/geometry/space.ts";
import { PART_SHAPES } from "../../plants/physics/parts/part.ts";
import type { Scene } from "../../plants/twin/scene/scene.ts";
import type { OperatorDevice } from "../worker/layout.ts";
import { BodyView } from "./body-view.tsx";
import type { Tool } from "./hand.ts";
import { IncidentMarks } from "./incident-marks.tsx";
import { PartsView } from "./parts-view.tsx";
import { inMetres, METRES_PER_MILLIMETRE } from "./selection.tsx";
import { Studio, VIEWS } from "./studio.tsx";
import { type Moments, MomentsContext } from "./use-moment.ts";

/** Asks for a picture when something has moved. A machine at rest costs nothing to show. */
function Redraw({ moments }: { moments: Moments }): null {
  const invalidate = useThree((state) => state.invalidate);
  useEffect(() => {
    let drawn = "";
    const look = (): void => {
      const latest = JSON.stringify(moments.latest()) ?? "";
      if (latest !== drawn) invalidate();
      drawn = latest;
    };
    look();
    return moments.subscribe(look);
  }, [moments, invalidate]);
  return null;
}

/** Without WebGL, as over some remote desktops, the rest of the workbench still works. */
function WithWebGl({ children }: { children: ReactNode }): ReactNode {
  const [able] = useState(() => document.createElement("canvas").getContext("webgl2") !== null);
  if (able) return children;
  return (
    <p className="notice hint">
      This browser cannot draw in 3D. Turn on its hardware acceleration, and reload. Everything else still works.
    </p>
  );
}

interface SceneViewProps {
  scene: Scene;
  moments: Moments;
  /** The GLB files that bodies are drawn from, by path. */
  looks?: Record<string, Uint8Array>;
  /** Without them, no button in the picture can be pressed. */
  devices?: OperatorDevice[];
  /** Of incidents. */
  places?: Vector[];
  /** What a click on a loose part does. Without one, nothing. */
  tool?: Tool;
  onClick?(body: string, event: ThreeEvent<MouseEvent>): void;
  /** The controls at the top left. */
  tools: ReactNode;
  /** Drawn in the scene, in metres. */
  children?: ReactNode;
}

/** A scene in 3D, with the buttons that move the camera. It fills the element around it. */
export function SceneView(props: SceneViewProps): ReactElement {
  const { scene, moments, looks, devices, places = [], tool, onClick, tools, children } = props;
  const [view, setView] = useState<{ name: keyof typeof VIEWS }>({ name: "Fit" });
  const box = useMemo(() => new Box3(inMetres(scene.bounds.min), inMetres(scene.bounds.max)), [scene]);
  return (
    <WithWebGl>
      <Canvas
        shadows="percentage"
        frameloop="demand"
        camera={{ up: [0, 0, 1], fov: 28, near: 0.05, far: 500 }}
        gl={{ toneMapping: NeutralToneMapping }}
      >
        <MomentsContext value={moments}>
          <Studio
            view={view}
            box={box}
            workingHeight={scene.workingHeight * METRES_PER_MILLIMETRE}
            places={places.map(inMetres)}
          />
          <Redraw moments={moments} />
          <IncidentMarks places={places} />
          {children}
          <group scale={METRES_PER_MILLIMETRE}>
            {scene.bodies.map((body, at) => (
              <BodyView
                key={at}
                body={body}
                devices={devices}
                model={looks?.[body.look ?? ""]}
                onClick={onClick && ((event) => onClick(body.name, event))}
              />
            ))}
            {PART_SHAPES.map((shape) => (
              <PartsView key={shape} shape={shape} tool={tool} />
            ))}
          </group>
        </MomentsContext>
      </Canvas>
      <div className="view-tools">
        <span>{tools}</span>
        {(Object.keys(VIEWS) as (keyof typeof VIEWS)[]).map((name) => (
          <button key={name} type="button" onClick={() => setView({ name })}>
            {name}
          </button>
        ))}
      </div>
    </WithWebGl>
  );
}
