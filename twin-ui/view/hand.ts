import type { RootState, ThreeEvent } from "@react-three/fiber";
import { Plane, Raycaster, Vector2, Vector3 } from "three";
import type { Vector } from "../../plants/physics/geometry/space.ts";
import type { DrawnPart } from "../../plants/twin/scene/scene.ts";
import { act } from "../state/run.ts";
import { METRES_PER_MILLIMETRE } from "./drawing/measuring.ts";

/** A dragged part is lifted by this many millimetres, so that it clears what it lay on. */
const LIFT = 60;

/** What a click in the picture does. A number drops a part of that kind. */
export type Tool = "select" | "remove" | number;

export function inMillimetres({ x, y, z }: Vector3): Vector {
  return [x, y, z].map((metres) => Math.round(metres / METRES_PER_MILLIMETRE)) as unknown as Vector;
}

/** Takes a part along with the pointer, on the level, until the button is let go. */
export function drag(
  { handle: part, pose }: DrawnPart,
  event: ThreeEvent<PointerEvent>,
  { camera, gl, controls }: RootState,
): void {
  const level = new Plane(new Vector3(0, 0, 1), -event.point.z);
  const offset = new Vector3(...pose.at)
    .add(new Vector3(0, 0, LIFT))
    .multiplyScalar(METRES_PER_MILLIMETRE)
    .sub(event.point);
  const [ray, dragging] = [new Raycaster(), new AbortController()];
  Object.assign(controls ?? {}, { enabled: false });
  const move = ({ clientX, clientY }: PointerEvent): void => {
    const { left, top, width, height } = gl.domElement.getBoundingClientRect();
    ray.setFromCamera(new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height), camera);
    const point = ray.ray.intersectPlane(level, new Vector3());
    if (point) act({ type: "hold", part, at: inMillimetres(point.add(offset)) });
  };
  const letGo = (): void => {
    dragging.abort();
    Object.assign(controls ?? {}, { enabled: true });
    act({ type: "hold", part });
  };
  window.addEventListener("pointermove", move, dragging);
  for (const ending of ["pointerup", "pointercancel"]) window.addEventListener(ending, letGo, dragging);
}
