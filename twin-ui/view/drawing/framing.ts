import { Box3, type PerspectiveCamera, Vector3 } from "three";
import type { Scene } from "../../../plants/twin/scene/scene.ts";
import { inMetres } from "./measuring.ts";

/** From the machine towards the camera. */
export const VIEWS = { Fit: [0.46, -1, 0.5], Front: [0, -1, 0.02], Side: [1, 0, 0.02], Top: [0, -0.01, 1] } as const;

export const LENS = { up: [0, 0, 1] as [number, number, number], fov: 28 };

const ENCLOSURES = ["control cabinet", "operator panel"];

/** The floor that a twin without a machine gets to build on, in metres. */
const FREE_FLOOR = new Box3(new Vector3(-1.5, -1.5, 0), new Vector3(3, 1, 0));

export function cornersOfBox({ min, max }: Box3): Vector3[] {
  return [min.x, max.x].flatMap((x) => [min.y, max.y].flatMap((y) => [min.z, max.z].map((z) => new Vector3(x, y, z))));
}

/** The free floor of a scene that has no machine yet. The machine's bodies come ahead of the enclosures. */
export function freeFloorOf({ bodies: [first] }: Scene): Vector3[] {
  return !first || ENCLOSURES.includes(first.name) ? cornersOfBox(FREE_FLOOR) : [];
}

/** What the hall stands around, in metres. */
export function spaceOf(scene: Scene): Box3 {
  return new Box3().setFromPoints([inMetres(scene.bounds.min), inMetres(scene.bounds.max), ...freeFloorOf(scene)]);
}

/**
 * Puts a camera at the nearest place from which it sees all the points, in the middle of its picture and within a
 * share of it. Returns the point that it then looks at, which is as far away as their middle.
 */
export function frame(camera: PerspectiveCamera, points: Vector3[], from: readonly number[], share: number): Vector3 {
  camera.position.fromArray(from);
  camera.lookAt(0, 0, 0);
  const toCamera = camera.quaternion.clone().invert();
  const seen = points.map((point) => point.clone().applyQuaternion(toCamera));
  const upwards = share * Math.tan((camera.fov * Math.PI) / 360);
  const slopes = { x: upwards * camera.aspect, y: upwards };
  /** Where the edges of the picture that touch the points on either side meet. */
  const apex = (axis: "x" | "y", slope: number): { middle: number; back: number } => {
    const [high, low] = [1, -1].map((side) =>
      seen.reduce((most, point) => Math.max(most, side * point[axis] + slope * point.z), -Infinity),
    );
    return { middle: (high - low) / 2, back: (high + low) / (2 * slope) };
  };
  const back = Math.max(apex("x", slopes.x).back, apex("y", slopes.y).back);
  const [x, y] = (["x", "y"] as const).map((axis) => {
    // Along the axis that has room to spare, the edges that touch the points are less steep.
    let [gentle, steep] = [0, slopes[axis]];
    for (let step = 0; step < 12; step++) {
      const slope = (gentle + steep) / 2;
      if (apex(axis, slope).back > back) gentle = slope;
      else steep = slope;
    }
    return apex(axis, steep).middle;
  });
  camera.position.set(x, y, back).applyQuaternion(camera.quaternion);
  camera.updateMatrixWorld();
  return new Vector3(x, y, new Box3().setFromPoints(seen).getCenter(new Vector3()).z).applyQuaternion(
    camera.quaternion,
  );
}
