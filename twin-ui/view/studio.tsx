import { OrbitControls } from "@react-three/drei";
import { useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useLayoutEffect, useMemo } from "react";
import { Box3, Object3D, type PerspectiveCamera, PMREMGenerator, Vector3 } from "three";
import { RoomEnvironment } from "three/examples/jsm/environments/RoomEnvironment.js";

const BACKDROP = "#dde2e8";
const VIEW_DIRECTION = new Vector3(0.34, -1, 0.5).normalize();
const SUN_DIRECTION = new Vector3(-0.35, -0.5, 1).normalize();
const MARGIN = 1.06;

/** The nearest place along the view direction from which all of `box` is in the picture. */
function fitCamera(camera: PerspectiveCamera, box: Box3): void {
  const centre = box.getCenter(new Vector3());
  camera.position.copy(centre).add(VIEW_DIRECTION);
  camera.lookAt(centre);
  const slope = Math.tan((camera.fov * Math.PI) / 360) / MARGIN;
  const toCamera = camera.quaternion.clone().invert();
  const distances = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => {
    const [x, y, z] = [1, 2, 4].map((axis) => (corner & axis ? box.max : box.min));
    const point = new Vector3(x.x, y.y, z.z).sub(centre).applyQuaternion(toCamera);
    return point.z + Math.max(Math.abs(point.x) / camera.aspect, Math.abs(point.y)) / slope;
  });
  camera.position.copy(centre).addScaledVector(VIEW_DIRECTION, Math.max(...distances));
}

/** Metal needs something to mirror. The room is generated, so nothing is downloaded. */
function useReflections(): void {
  const { gl, scene } = useThree();
  useEffect(() => {
    const generator = new PMREMGenerator(gl);
    const room = new RoomEnvironment();
    const reflections = generator.fromScene(room, 0.04, 0.1, 100, { size: 64 });
    Object.assign(scene, { environment: reflections.texture, environmentIntensity: 0.55 });
    scene.environmentRotation.set(Math.PI / 2, 0, 0);
    return () => {
      for (const each of [generator, room, reflections]) each.dispose();
    };
  }, [gl, scene]);
}

/** Floor, light and camera around a machine that fills `box`, in metres. */
export function Studio({ box, workingHeight }: { box: Box3; workingHeight: number }): ReactElement {
  const { camera, invalidate } = useThree();
  const centre = useMemo(() => box.getCenter(new Vector3()), [box]);
  const subject = useMemo(() => new Box3(box.min.clone().setZ(workingHeight), box.max), [box, workingHeight]);
  const subjectCentre = useMemo(() => subject.getCenter(new Vector3()), [subject]);
  const sunTarget = useMemo(() => new Object3D(), []);
  const reach = box.getSize(new Vector3()).length() / 2 + 0.3;
  const floor = 2 * Math.ceil(3 * reach);
  const floorLevel = Math.min(0, box.min.z);
  useReflections();
  useLayoutEffect(() => {
    fitCamera(camera as PerspectiveCamera, subject);
    invalidate();
  }, [camera, subject, invalidate]);

  return (
    <>
      <color attach="background" args={[BACKDROP]} />
      <primitive object={sunTarget} position={centre} />
      <directionalLight
        castShadow
        intensity={1.9}
        position={centre.clone().addScaledVector(SUN_DIRECTION, 2 * reach)}
        target={sunTarget}
        shadow-mapSize={[2048, 2048]}
        shadow-normalBias={0.002 * reach}
        shadow-radius={3}
      >
        <orthographicCamera attach="shadow-camera" args={[-reach, reach, reach, -reach, 0.1, 5 * reach]} />
      </directionalLight>
      <mesh position={[centre.x, centre.y, floorLevel]} receiveShadow>
        <planeGeometry args={[floor, floor]} />
        <shadowMaterial opacity={0.2} />
      </mesh>
      <gridHelper
        args={[floor, 2 * floor, "#c3cad3", "#c3cad3"]}
        position={[centre.x, centre.y, floorLevel - 0.002]}
        rotation={[Math.PI / 2, 0, 0]}
      />
      <OrbitControls target={subjectCentre} enableDamping={false} zoomToCursor />
    </>
  );
}
