import { useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useMemo, useRef } from "react";
import { BoxGeometry, CylinderGeometry, type InstancedMesh, Matrix4, Object3D } from "three";
import { poseOf } from "../../adapters/builder/placing/picking.ts";
import type { Axis } from "../../plants/physics/geometry/space.ts";
import type { Scene } from "../../plants/twin/scene/scene.ts";
import { METRES_PER_MILLIMETRE } from "../view/drawing/measuring.ts";
import { useMoment } from "../view/use-moment.ts";

const MOST_SOLIDS = 4000;
/** In millimetres, so that the tint lies outside the solid. */
const GROWTH = 3;
const GEOMETRIES = { box: new BoxGeometry(), cylinder: new CylinderGeometry(0.5, 0.5, 1, 24) };
/** A three.js cylinder stands along Y. */
const LYING: Record<Axis, Matrix4> = {
  x: new Matrix4().makeRotationZ(Math.PI / 2),
  y: new Matrix4(),
  z: new Matrix4().makeRotationX(Math.PI / 2),
};
const placement = new Object3D();

interface TintProps {
  scene: Scene;
  names: readonly string[];
  colour: string;
  opacity: number;
}

function Coat({ scene, names, colour, opacity, shape }: TintProps & { shape: keyof typeof GEOMETRIES }): ReactElement {
  const mesh = useRef<InstancedMesh>(null);
  const invalidate = useThree((state) => state.invalidate);
  const key = names.join(" ");
  const solids = useMemo(() => {
    const bodies = scene.bodies.filter(({ name }) => key.split(" ").includes(name));
    const all = bodies.flatMap((body) => body.solids.map((solid) => ({ body, solid })));
    return all
      .filter(({ solid }) => (solid.round ? "cylinder" : "box") === shape && solid.finish.opacity !== 0)
      .slice(0, MOST_SOLIDS);
  }, [scene, key, shape]);
  useEffect(() => solids && invalidate(), [solids, invalidate]);
  useMoment((moment) => {
    const instances = mesh.current;
    if (!instances) return;
    for (const [at, { body, solid }] of solids.entries()) {
      const pose = poseOf(solid, body, moment);
      placement.position.set(...pose.at);
      placement.quaternion.set(...pose.rotation);
      placement.scale.set(...solid.size).addScalar(GROWTH);
      placement.updateMatrix();
      instances.setMatrixAt(at, placement.matrix.multiply(LYING[solid.round ?? "y"]));
    }
    instances.count = solids.length;
    instances.instanceMatrix.clearUpdateRanges();
    instances.instanceMatrix.addUpdateRange(0, 16 * Math.max(1, solids.length));
    instances.instanceMatrix.needsUpdate = true;
  });
  return (
    <instancedMesh
      ref={mesh}
      args={[GEOMETRIES[shape], undefined, MOST_SOLIDS]}
      scale={METRES_PER_MILLIMETRE}
      frustumCulled={false}
    >
      <meshBasicMaterial color={colour} opacity={opacity} transparent depthWrite={false} toneMapped={false} />
    </instancedMesh>
  );
}

/** A coat of colour on some components. */
export function Tint(props: TintProps): ReactElement {
  return (
    <>
      <Coat {...props} shape="box" />
      <Coat {...props} shape="cylinder" />
    </>
  );
}
