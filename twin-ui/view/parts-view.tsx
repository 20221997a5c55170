import { type ReactElement, useRef } from "react";
import { Color, type InstancedMesh, Object3D } from "three";
import { MOST_PARTS } from "../../plants/parts/part.ts";
import { useMoment } from "./use-moment.ts";

const placement = new Object3D();
const tint = new Color();

/** All loose parts, as instances of one box. */
export function PartsView(): ReactElement {
  const mesh = useRef<InstancedMesh>(null);
  useMoment(({ parts }) => {
    const instances = mesh.current;
    if (!instances) return;
    // The colour buffer must exist before the first picture, even if there is no part yet.
    if (!instances.instanceColor) instances.setColorAt(0, tint);
    for (const [at, { pose, size, colour }] of parts.entries()) {
      placement.position.set(...pose.at);
      placement.quaternion.set(...pose.rotation);
      placement.scale.set(...size);
      placement.updateMatrix();
      instances.setMatrixAt(at, placement.matrix);
      instances.setColorAt(at, tint.set(colour));
    }
    instances.count = parts.length;
    instances.instanceMatrix.needsUpdate = true;
    if (instances.instanceColor) instances.instanceColor.needsUpdate = true;
  });
  return (
    <instancedMesh ref={mesh} args={[undefined, undefined, MOST_PARTS]} frustumCulled={false} castShadow receiveShadow>
      <boxGeometry />
      <meshStandardMaterial roughness={0.85} />
    </instancedMesh>
  );
}
