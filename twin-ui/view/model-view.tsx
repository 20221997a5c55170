import { type ThreeEvent, useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { Box3, Group, type Material, Mesh, PMREMGenerator, Texture, Vector3 } from "three";
import { RoomEnvironment } from "three/examples/jsm/environments/RoomEnvironment.js";
import { GLTFLoader } from "three/examples/jsm/loaders/GLTFLoader.js";
import type { Solid } from "../../plants/physics/geometry/solid.ts";
import { carries } from "../../plants/physics/mechanisms/joint.ts";
import type { Body } from "../../plants/twin/scene/scene.ts";
import { run } from "../state/run.ts";
import { followed } from "./drawing/follow.ts";
import { Layer } from "./drawing/lighting.ts";
import { METRES_PER_MILLIMETRE } from "./drawing/measuring.ts";
import { groupName } from "./selection.tsx";
import { useDrawing } from "./studio.tsx";
import { useMoment } from "./use-moment.ts";

/** A model in the component's frame, with a group for each joint that one of its nodes is named after. */
interface Rig {
  root: Group;
  limbs: { group: Group; joint: string; rest: Pick<Solid, "at" | "size"> }[];
}

/** `joints` says for each joint whether it carries its solids. */
async function rig(bytes: Uint8Array, joints: [string, boolean][]): Promise<Rig> {
  const { scene } = await new GLTFLoader().parseAsync(bytes.slice().buffer, "");
  // glTF is in metres, with Y up.
  scene.rotateX(Math.PI / 2).scale.setScalar(1 / METRES_PER_MILLIMETRE);
  const root = new Group().add(scene);
  root.updateMatrixWorld(true);
  const limbs = joints.flatMap(([joint, isCarrier]) => {
    const node = scene.getObjectByName(joint);
    if (!node) return [];
    const bounds = new Box3().setFromObject(node);
    const group = new Group();
    if (!isCarrier) bounds.getCenter(group.position);
    root.add(group);
    group.attach(node);
    return { group, joint, rest: { at: group.position.toArray(), size: bounds.getSize(new Vector3()).toArray() } };
  });
  return { root, limbs };
}

function dispose({ root }: Rig): void {
  root.traverse((node) => {
    if (!(node instanceof Mesh) || !node.layers.isEnabled(Layer.seen)) return;
    const materials: Material[] = [node.material].flat();
    const textures = materials.flatMap(Object.values).filter((value) => value instanceof Texture);
    for (const each of [node.geometry, ...materials, ...textures]) each.dispose();
  });
}

/** The metal of a model needs something to mirror. The room is generated, so nothing is downloaded. */
export function Reflections(): null {
  const { gl, scene } = useThree();
  useEffect(() => {
    const generator = new PMREMGenerator(gl);
    const room = new RoomEnvironment();
    const reflections = generator.fromScene(room, 0.04, 0.1, 100, { size: 64 });
    Object.assign(scene, { environment: reflections.texture, environmentIntensity: 0.3 });
    scene.environmentRotation.set(Math.PI / 2, 0, 0);
    return () => {
      scene.environment = null;
      for (const each of [generator, room, reflections]) each.dispose();
    };
  }, [gl, scene]);
  return null;
}

/** The first copy that was given of these contents. */
function useSameBytes(given: Uint8Array): Uint8Array {
  const first = useRef(given);
  return useMemo(() => {
    const kept = first.current;
    const isSame = given === kept || (given.length === kept.length && given.every((byte, at) => byte === kept[at]));
    if (!isSame) first.current = given;
    return first.current;
  }, [given]);
}

interface ModelProps {
  bytes: Uint8Array;
  body: Body;
  onClick?(event: ThreeEvent<MouseEvent>): void;
}

/** A user's GLB model as the look of a component. */
export function ModelView({ bytes: given, body, onClick }: ModelProps): ReactElement {
  const [model, setModel] = useState<Rig>();
  const drawing = useDrawing();
  const invalidate = useThree((state) => state.invalidate);
  const group = useRef<Group>(null);
  // Each scene brings a new copy of the file and of the joints. Only other contents need the model read again.
  const bytes = useSameBytes(given);
  const joints = JSON.stringify(Object.entries(body.joints).map(([name, joint]) => [name, carries(joint)]));
  const { look } = body;
  useEffect(() => {
    let isWanted = true;
    const rigged = rig(bytes, JSON.parse(joints));
    rigged.then(
      (made) => {
        drawing.light(made.root);
        if (isWanted) setModel(made);
      },
      (error: unknown) => {
        const message = `This model cannot be drawn (${error}). Export it again as binary glTF 2.0, or remove look.`;
        run.send({ type: "failed", diagnostics: [{ severity: "error", file: look, message }] });
      },
    );
    return () => {
      isWanted = false;
      setModel(undefined);
      rigged.then(dispose, () => undefined);
    };
  }, [bytes, joints, look, drawing]);
  useEffect(() => model && invalidate(), [model, invalidate]);
  useMoment(({ values, poses }) => {
    const frame = poses[body.poseSlot ?? -1] ?? body.frame;
    group.current?.position.set(...frame.at);
    group.current?.quaternion.set(...frame.rotation);
    for (const { group, joint: name, rest } of model?.limbs ?? []) {
      const joint = body.joints[name];
      const { at, rotation, size } = followed(rest, joint, values[joint?.slot]);
      group.position.set(...at);
      group.quaternion.set(...rotation);
      group.scale.fromArray(size.map((length, axis) => length / rest.size[axis] || 1));
    }
  });
  return (
    <group scale={METRES_PER_MILLIMETRE}>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: it is an object of the 3D scene, and the keyboard selects from a list */}
      <group
        ref={group}
        name={groupName(body.name)}
        onClick={onClick}
        position={body.frame.at}
        quaternion={body.frame.rotation}
      >
        {model && <primitive object={model.root} />}
      </group>
    </group>
  );
}
