import { useFrame, useThree } from "@react-three/fiber";
import { createContext, type ReactElement, type ReactNode, useContext, useEffect, useMemo } from "react";
import type { PerspectiveCamera, Vector3 } from "three";
import { Drawing } from "./drawing/drawing.ts";
import type { Level } from "./drawing/levels.ts";
import { SUN_DIRECTION } from "./drawing/lighting.ts";
import { Pace } from "./pace.ts";
import { lowerQuality } from "./quality.ts";

const DrawingContext = createContext<Drawing | undefined>(undefined);

/** Only within a `Studio`. */
export const useDrawing = (): Drawing => useContext(DrawingContext) as Drawing;

/** Makes each picture, after its children have moved what they draw, and lowers the quality if that takes too long. */
export function Studio({ level, children }: { level: Level; children: ReactNode }): ReactElement {
  const invalidate = useThree((state) => state.invalidate);
  const { drawing, pace } = useMemo(() => ({ drawing: new Drawing(level), pace: new Pace() }), [level]);
  useEffect(() => {
    invalidate();
    return () => drawing.dispose();
  }, [drawing, invalidate]);
  useFrame(({ gl, scene, camera, controls }) => {
    const start = performance.now();
    const { target = drawing.position } = (controls ?? {}) as { target?: Vector3 };
    drawing.render(gl, scene, camera as PerspectiveCamera, camera.position.distanceTo(target));
    // The browser holds the next frame back while the graphics card is behind.
    requestAnimationFrame(() => pace.isTooSlowAfter(performance.now() - start) && lowerQuality());
  }, 1);
  return (
    <DrawingContext value={drawing}>
      <primitive object={drawing} />
      {/* The solids have their light in their shader. These are for models and for handles. */}
      <directionalLight intensity={2.2} position={SUN_DIRECTION} />
      <hemisphereLight intensity={1} position={[0, 0, 1]} groundColor="#a0a0a0" />
      {children}
    </DrawingContext>
  );
}
