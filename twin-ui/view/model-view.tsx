import { useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useState } from "react";
import { Box3, Group, Vector3 } from "three";
import { GLTFLoader } from "three/examples/jsm/loaders/GLTFLoader.js";
import type { Solid } from "../../plants/physics/geometry/solid.ts";
import { carries } from "../../plants/physics/mechanisms/joint.ts";
import type { Body } from "../../plants/twin/scene/scene.ts";
import { run } from "../state/run.ts";
import { follow } from "./follow.ts";
import { useMoment } from "./use-moment.ts";

const MILLIMETRES_A_METRE = 1000;

/** A model in the component's frame, with a group for each joint that one of its nodes is named after. */
interface Rig {
  root: Group;
  limbs: { group: Group; joint: Body["joints"][string]; rest: Pick<Solid, "at" | "size"> }[];
}

async function rig(bytes: Uint8Array, { joints }: Body): Promise<Rig> {
  const { scene } = await new GLTFLoader().parseAsync(bytes.slice().buffer, "");
  // glTF is in metres, with Y up.
  scene.rotateX(Math.PI / 2).scale.setScalar(MILLIMETRES_A_METRE);
  scene.traverse((node) => Object.assign(node, { castShadow: true, receiveShadow: true }));
  const root = new Group().add(scene);
  root.updateMatrixWorld(true);
  const limbs = Object.entries(joints).flatMap(([name, joint]) => {
    const node = scene.getObjectByName(name);
    if (!node) return [];
    const bounds = new Box3().setFromObject(node);
    const group = new Group();
    if (!carries(joint)) bounds.getCenter(group.position);
    root.add(group);
    group.attach(node);
    return { group, joint, rest: { at: group.position.toArray(), size: bounds.getSize(new Vector3()).toArray() } };
  });
  return { root, limbs };
}

/** A user's GLB model as the look of a component. */
export function ModelView({ bytes, body }: { bytes: Uint8Array; body: Body }): ReactElement | null {
  const [model, setModel] = useState<Rig>();
  const invalidate = useThree((state) => state.invalidate);
  useEffect(() => {
    rig(bytes, body).then(setModel, (error: unknown) => {
      const message = `This model cannot be drawn (${error}). Export it again as binary glTF 2.0, or remove look.`;
      run.send({ type: "failed", diagnostics: [{ severity: "error", file: body.look, message }] });
    });
  }, [bytes, body]);
  useEffect(() => model && invalidate(), [model, invalidate]);
  useMoment(({ values }) => {
    for (const { group, joint, rest } of model?.limbs ?? []) follow(group, joint, values[joint.slot], rest);
  });
  return model ? <primitive object={model.root} /> : null;
}
