import { TransformControls } from "@react-three/drei";
import { useFrame, useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useMemo } from "react";
import { Box3, Box3Helper, Color, Object3D, Vector3 } from "three";
import type { Vector } from "../../plants/physics/geometry/space.ts";
import type { Body } from "../../plants/twin/scene/scene.ts";

export const METRES_PER_MILLIMETRE = 0.001;
const SNAP_METRES = 0.005;

export const inMetres = (at: Vector): Vector3 => new Vector3(...at).multiplyScalar(METRES_PER_MILLIMETRE);

/** The name of the group that draws a body. */
export const groupName = (component: string): string => `body ${component}`;

/** A box around the selected component, which follows it. */
export function Outline({ name }: { name: string }): ReactElement {
  const { scene, invalidate } = useThree();
  const helper = useMemo(() => new Box3Helper(new Box3(), new Color("#f08a1c")), []);
  useFrame(() => {
    const group = scene.getObjectByName(groupName(name));
    if (group) helper.box.setFromObject(group).expandByScalar(0.004);
  });
  useEffect(() => {
    if (name) invalidate();
    return invalidate;
  }, [name, invalidate]);
  return <primitive object={helper} />;
}

/** Arrows that drag a component which stands on the floor. Letting go writes its `at`. */
export function Gizmo({ body: { name, frame } }: { body: Body }): ReactElement {
  const { scene, invalidate } = useThree();
  const handle = useMemo(() => {
    const made = new Object3D();
    made.position.set(...frame.at).multiplyScalar(METRES_PER_MILLIMETRE);
    return made;
  }, [frame]);
  const place = (): number[] => handle.position.toArray().map((metres) => Math.round(metres / METRES_PER_MILLIMETRE));
  const follow = (): void => {
    scene.getObjectByName(groupName(name))?.position.fromArray(place());
    invalidate();
  };
  const letGo = async (): Promise<void> => {
    if (place().every((millimetres, axis) => Math.abs(millimetres - frame.at[axis]) < 1)) return;
    (await import("../state/yaml-edits.ts")).setParameter(
      name,
      "at",
      `[${place()
        .map((millimetres) => `${millimetres} mm`)
        .join(", ")}]`,
    );
  };
  return (
    <>
      <primitive object={handle} />
      <TransformControls object={handle} translationSnap={SNAP_METRES} onObjectChange={follow} onMouseUp={letGo} />
    </>
  );
}
