import { useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useMemo } from "react";
import type { PerspectiveCamera } from "three";
import type { Vector } from "../../plants/physics/geometry/space.ts";
import { inMetres } from "./drawing/measuring.ts";
import { markTexture } from "./textures.ts";

const MARK_PIXELS = 84;

function Mark({ at, number }: { at: Vector; number: number }): ReactElement {
  const { camera, size, invalidate } = useThree();
  const texture = useMemo(() => markTexture(number), [number]);
  useEffect(() => {
    invalidate();
    return () => {
      texture.dispose();
      invalidate();
    };
  }, [texture, invalidate]);
  const viewHeight = 2 * Math.tan(((camera as PerspectiveCamera).fov * Math.PI) / 360);
  return (
    <sprite position={inMetres(at)} scale={(viewHeight * MARK_PIXELS) / size.height} renderOrder={number}>
      <spriteMaterial map={texture} depthTest={false} depthWrite={false} sizeAttenuation={false} toneMapped={false} />
    </sprite>
  );
}

/** A ring around each place. It is drawn over every solid, and keeps its size at any zoom. */
export function IncidentMarks({ places }: { places: Vector[] }): ReactElement[] {
  return places.map((at, index) => <Mark key={index} at={at} number={index + 1} />);
}
