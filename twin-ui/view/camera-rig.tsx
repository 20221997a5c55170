import { OrbitControls } from "@react-three/drei";
import { useThree } from "@react-three/fiber";
import { type ComponentRef, type ReactElement, useEffect, useEffectEvent, useLayoutEffect, useRef } from "react";
import { Box3, MathUtils, type PerspectiveCamera, Vector3 } from "three";
import { boundsOf } from "../../plants/physics/geometry/solid.ts";
import type { Vector } from "../../plants/physics/geometry/space.ts";
import type { Scene } from "../../plants/twin/scene/scene.ts";
import { cornersOfBox, frame, freeFloorOf, VIEWS } from "./drawing/framing.ts";
import { inMetres } from "./drawing/measuring.ts";
import { useDrawing } from "./studio.tsx";

/** The camera moves when this is a new one, and stays through a restart or an edit. */
export interface View {
  name: keyof typeof VIEWS;
}

/** Of the picture, leaving room for the buttons over it. */
const FILLED = 0.88;
const [TURN, ZOOM, PAN] = [MathUtils.degToRad(7.5), 1.2, 0.03];
/** In metres. */
const [NEAREST, FURTHEST] = [0.1, 400];

const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Record<string, number> = { "+": 1 / ZOOM, "=": 1 / ZOOM, "-": ZOOM };
const HELP = "3D view. Shift and an arrow key orbit, Ctrl+Shift and an arrow key pan, + and - zoom.";

/** Moves a camera, and the point that it looks at, as a key asks. Returns whether the key is one of the camera's. */
function steer(
  camera: PerspectiveCamera,
  target: Vector3,
  { key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent,
): boolean {
  const offset = camera.position.clone().sub(target);
  const [right, up] = (shiftKey && ARROWS[key]) || [];
  const isHeld = ctrlKey || metaKey;
  if (altKey || (right === undefined && (isHeld || !(key in ZOOMS)))) return false;
  if (right === undefined) offset.multiplyScalar(ZOOMS[key]);
  else if (isHeld)
    target.addScaledVector(new Vector3(right, up, 0).applyQuaternion(camera.quaternion), PAN * offset.length());
  else {
    const around = Math.atan2(offset.y, offset.x) + right * TURN;
    const above = MathUtils.clamp(Math.asin(offset.z / offset.length()) + up * TURN, 0.02, Math.PI / 2 - 0.01);
    offset.copy(new Vector3(Math.cos(around), Math.sin(around), Math.tan(above)).setLength(offset.length()));
  }
  camera.position.copy(target).add(offset);
  return true;
}

interface CameraProps {
  view: View;
  scene: Scene;
  /** A view takes these in too, such as the place on the floor to which a part fell. */
  places: Vector[];
  /** When this is another point, and out of the picture, the whole machine is framed again. */
  attention?: Vector;
}

/** Frames the whole machine, and lets the pointer and the keys move the camera. */
export function CameraRig({ view, scene, places, attention }: CameraProps): ReactElement {
  const { camera: anyCamera, gl, size, invalidate } = useThree();
  const camera = anyCamera as PerspectiveCamera;
  const drawing = useDrawing();
  const controls = useRef<ComponentRef<typeof OrbitControls>>(null);
  /** What was framed last, and where that put the camera. */
  const framed = useRef({ points: [] as Vector3[], from: new Vector3() });

  const aim = useEffectEvent((points: Vector3[]) => {
    camera.aspect = size.width / size.height || 1;
    const target = frame(camera, points, VIEWS[view.name], FILLED);
    controls.current?.target.copy(target);
    controls.current?.update();
    framed.current = { points, from: camera.position.clone() };
    invalidate();
  });
  const subject = useEffectEvent((): Vector3[] => {
    const modelled = boundsOf(scene.bodies.filter(({ look }) => look));
    return [
      ...drawing.bodies.corners(() => true),
      ...(modelled ? cornersOfBox(new Box3(inMetres(modelled.min), inMetres(modelled.max))) : []),
      ...freeFloorOf(scene),
      ...places.map(inMetres),
    ];
  });
  useLayoutEffect(() => void (view && aim(subject())), [view]);
  const point = JSON.stringify(attention);
  useEffect(() => {
    if (!point) return;
    camera.updateMatrixWorld();
    const onScreen = inMetres(JSON.parse(point)).project(camera);
    if (Math.max(Math.abs(onScreen.x), Math.abs(onScreen.y), onScreen.z) > 1) aim(subject());
  }, [point, camera]);
  // Until it is moved by hand, the camera keeps the same things in a view that changes its shape.
  useLayoutEffect(() => {
    const { points, from } = framed.current;
    if (size.width > 0 && camera.position.distanceTo(from) < 1e-4) aim(points);
  }, [size, camera]);

  useEffect(() => {
    const canvas = Object.assign(gl.domElement, { tabIndex: 0, role: "application", ariaLabel: HELP });
    const onKey = (event: KeyboardEvent): void => {
      if (!controls.current?.enabled || !steer(camera, controls.current.target, event)) return;
      event.preventDefault();
      event.stopPropagation();
      controls.current.update();
      invalidate();
    };
    canvas.addEventListener("keydown", onKey);
    return () => canvas.removeEventListener("keydown", onKey);
  }, [gl, camera, invalidate]);

  return (
    <OrbitControls
      ref={controls}
      makeDefault
      enableDamping={false}
      zoomToCursor
      minDistance={NEAREST}
      maxDistance={FURTHEST}
    />
  );
}
