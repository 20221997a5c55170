import { type ThreeElements, type ThreeEvent, useThree } from "@react-three/fiber";
import { type ReactElement, useRef } from "react";
import type { Group } from "three";
import type { Body } from "../../plants/twin/scene/scene.ts";
import { command, run } from "../state/run.ts";
import type { OperatorDevice } from "../worker/layout.ts";
import { ModelView } from "./model-view.tsx";
import { groupName } from "./selection.tsx";
import { SolidView } from "./solid-view.tsx";
import { useMoment } from "./use-moment.ts";

interface BodyProps {
  body: Body;
  devices?: OperatorDevice[];
  /** The GLB file of its look. */
  model?: Uint8Array;
  onClick?(event: ThreeEvent<MouseEvent>): void;
}

/** A component in its place, with buttons that can be pressed. */
export function BodyView({ body, devices, model, onClick }: BodyProps): ReactElement {
  const canvas = useThree(({ gl }) => gl.domElement);

  const group = useRef<Group>(null);
  useMoment(({ poses }) => {
    const pose = poses[body.poseSlot ?? -1];
    if (!pose) return;
    group.current?.position.set(...pose.at);
    group.current?.quaternion.set(...pose.rotation);
  });

  const pointerFor = (control: string, devices: OperatorDevice[]): ThreeElements["mesh"] => ({
    onPointerOver: () => canvas.classList.add("over-control"),
    onPointerOut: () => canvas.classList.remove("over-control"),
    onClick: (event) => event.stopPropagation(),
    onPointerDown(event) {
      event.stopPropagation();
      const at = devices.findIndex(({ name }) => name === control);
      if (["latching button", "switch"].includes(devices[at]?.kind)) {
        command({ type: "work", control, on: !run.getSnapshot().context.frame?.operatorDevices[at] });
        return;
      }
      command({ type: "work", control, on: true });
      const pressed = new AbortController();
      const release = (): void => {
        pressed.abort();
        command({ type: "work", control, on: false });
      };
      for (const ending of ["pointerup", "pointercancel"])
        window.addEventListener(ending, release, { signal: pressed.signal });
    },
  });

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it is an object of the 3D scene, and the keyboard selects from a list
    <group
      ref={group}
      name={groupName(body.name)}
      onClick={onClick}
      position={body.frame.at}
      quaternion={body.frame.rotation}
    >
      {model && <ModelView bytes={model} body={body} />}
      {(model ? [] : body.solids).map((solid, at) => (
        <SolidView
          key={at}
          solid={solid}
          body={body}
          pointer={solid.control && devices ? pointerFor(`${body.name}.${solid.control}`, devices) : undefined}
        />
      ))}
    </group>
  );
}
