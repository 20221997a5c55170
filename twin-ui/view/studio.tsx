import { OrbitControls } from "@react-three/drei";
import { useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import { Box3, Object3D, type PerspectiveCamera, PMREMGenerator, Vector3 } from "three";
import { RoomEnvironment } from "three/examples/jsm/environments/RoomEnvironment.js";
import { colourOf, useTheme } from "../state/theme.ts";

/** From the machine towards the camera. */
export const VIEWS = { Fit: [0.34, -1, 0.5], Front: [0, -1, 0.02], Side: [1, 0, 0.02], Top: [0, -0.01, 1] } as const;

const SUN_DIRECTION = new Vector3(-0.35, -0.5, 1).normalize();
const MARGIN = 1.06;

/** The nearest place along the view direction from which all of `box` is in the picture. */
function fitCamera(camera: PerspectiveCamera, box: Box3, direction: Vector3): void {
  const centre = box.getCenter(new Vector3());
  camera.position.copy(centre).add(direction);
  camera.lookAt(centre);
  const slope = Math.tan((camera.fov * Math.PI) / 360) / MARGIN;
  const toCamera = camera.quaternion.clone().invert();
  const distances = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => {
    const [x, y, z] = [1, 2, 4].map((axis) => (corner & axis ? box.max : box.min));
    const point = new Vector3(x.x, y.y, z.z).sub(centre).applyQuaternion(toCamera);
    return point.z + Math.max(Math.abs(point.x) / camera.aspect, Math.abs(point.y)) / slope;
  });
  camera.position.copy(centre).addScaledVector(direction, Math.max(...distances));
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

interface StudioProps {
  box: Box3;
  workingHeight: number;
  /** A view takes these in too, such as the place on the floor to which a part fell. */
  places: Vector3[];
  /** The camera moves when this is a new one, and stays through a restart. */
  view: { name: keyof typeof VIEWS };
}

/** Floor, light and camera around a machine that fills `box`, in metres. */
export function Studio({ box, workingHeight, places, view }: StudioProps): ReactElement {
  const { camera, invalidate } = useThree();
  const { theme } = useTheme();
  const [backdrop, lines] = useMemo(() => (theme ? ["backdrop", "floor"].map(colourOf) : []), [theme]);
  const centre = useMemo(() => box.getCenter(new Vector3()), [box]);
  const subject = useRef(box);
  subject.current = new Box3(box.min.clone().setZ(workingHeight), box.max.clone());
  for (const place of places) subject.current.expandByPoint(place);
  const [target, setTarget] = useState<Vector3>();
  const sunTarget = useMemo(() => new Object3D(), []);
  const reach = box.getSize(new Vector3()).length() / 2 + 0.3;
  const floor = 2 * Math.ceil(3 * reach);
  const floorLevel = Math.min(0, box.min.z);
  useReflections();
  useLayoutEffect(() => {
    fitCamera(camera as PerspectiveCamera, subject.current, new Vector3(...VIEWS[view.name]).normalize());
    setTarget(subject.current.getCenter(new Vector3()));
    invalidate();
  }, [camera, view, invalidate]);

  return (
    <>
      <color attach="background" args={[backdrop]} />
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
        args={[floor, 2 * floor, lines, lines]}
        position={[centre.x, centre.y, floorLevel - 0.002]}
        rotation={[Math.PI / 2, 0, 0]}
      />
      {target && <OrbitControls makeDefault target={target} enableDamping={false} zoomToCursor />}
    </>
  );
}
