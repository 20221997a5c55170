import { useFrame, useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useMemo } from "react";
import { Box3, Box3Helper, Color, Vector3 } from "three";
import type { Vector } from "../../plants/physics/geometry/space.ts";

export const METRES_PER_MILLIMETRE = 0.001;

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
