import { useFrame, useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useMemo } from "react";
import { Box3, Box3Helper, Color } from "three";
import { useDrawing } from "./studio.tsx";

/** The name of the group that draws a body from a user's model. */
export const groupName = (component: string): string => `body ${component}`;

/** A box around the selected component, which follows it. */
export function Outline({ name }: { name: string }): ReactElement {
  const { scene, invalidate } = useThree();
  const drawing = useDrawing();
  const helper = useMemo(() => new Box3Helper(new Box3(), new Color("#f08a1c")), []);
  useFrame(() => {
    const model = scene.getObjectByName(groupName(name));
    helper.box.setFromPoints(drawing.bodies.corners((body) => body.name === name));
    if (model) helper.box.expandByObject(model);
    helper.visible = !helper.box.expandByScalar(0.004).isEmpty();
  }, 0.5);
  useEffect(() => {
    if (name) invalidate();
    return invalidate;
  }, [name, invalidate]);
  useEffect(() => () => helper.dispose(), [helper]);
  return <primitive object={helper} />;
}
