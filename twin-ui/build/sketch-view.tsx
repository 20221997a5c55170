import { type ReactElement, useEffect, useMemo } from "react";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { useBuilding } from "../state/building.ts";
import { watchSketch } from "../state/sketching.ts";
import { SceneView } from "../view/scene-view.tsx";
import type { Moments } from "../view/use-moment.ts";
import { Tint } from "./tints.tsx";

export const RED = "#ff1f3d";

export function useMomentsOf({ posture }: Sketch): Moments {
  return useMemo(() => ({ latest: () => posture.moment, subscribe: () => () => undefined }), [posture]);
}

export function faultyIn({ mistakes }: Sketch): string[] {
  return mistakes.flatMap(({ path, severity }) =>
    severity === "error" && path[0] === "components" ? path.slice(1, 2) : [],
  );
}

function Picture({ sketch }: { sketch: Sketch }): ReactElement {
  return (
    <SceneView scene={sketch.scene} moments={useMomentsOf(sketch)} looks={sketch.looks} tools={null}>
      <Tint scene={sketch.scene} names={faultyIn(sketch)} colour={RED} opacity={0.55} />
    </SceneView>
  );
}

/** All that can be drawn of a twin that cannot run. */
export function SketchView(): ReactElement {
  const sketch = useBuilding((state) => state.sketch);
  useEffect(watchSketch, []);
  return (
    <section className="view" aria-label="Machine">
      {sketch && <Picture sketch={sketch} />}
    </section>
  );
}
