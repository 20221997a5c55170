import { type ThreeEvent, useThree } from "@react-three/fiber";
import { type ReactElement, useRef } from "react";
import { BoxGeometry, Color, CylinderGeometry, type InstancedMesh, Object3D, SphereGeometry } from "three";
import { MOST_PARTS, type PartShape } from "../../plants/physics/parts/part.ts";
import type { DrawnPart } from "../../plants/twin/scene/scene.ts";
import { act } from "../state/run.ts";
import { drag, type Tool } from "./hand.ts";
import { useMoment } from "./use-moment.ts";

const placement = new Object3D();
const tint = new Color();

/** Each a millimetre across. */
const GEOMETRIES = {
  box: new BoxGeometry(),
  cylinder: new CylinderGeometry(0.5, 0.5, 1, 24).rotateX(Math.PI / 2),
  ball: new SphereGeometry(0.5, 20, 14),
};

/** All loose parts of one shape, as its instances. */
export function PartsView({ shape, tool }: { shape: PartShape; tool?: Tool }): ReactElement {
  const mesh = useRef<InstancedMesh>(null);
  const drawn = useRef<DrawnPart[]>([]);
  const three = useThree((state) => state.get);
  const take = (event: ThreeEvent<PointerEvent>): void => {
    const part = drawn.current[event.instanceId ?? -1];
    if (!part || event.button !== 0 || typeof tool !== "string") return;
    event.stopPropagation();
    if (tool === "remove") act({ type: "remove", part: part.handle });
    else drag(part, event, three());
  };
  useMoment((moment) => {
    const parts = moment.parts.filter((part) => part.shape === shape);
    drawn.current = parts;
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
    // It is worked out again when a pointer next looks for a part.
    instances.boundingSphere = null;
    instances.instanceMatrix.needsUpdate = true;
    if (instances.instanceColor) instances.instanceColor.needsUpdate = true;
  });
  return (
    <instancedMesh
      ref={mesh}
      args={[GEOMETRIES[shape], undefined, MOST_PARTS]}
      onPointerDown={take}
      frustumCulled={false}
      castShadow
      receiveShadow
    >
      <meshStandardMaterial roughness={0.85} />
    </instancedMesh>
  );
}
