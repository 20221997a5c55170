import { type ThreeElements, useThree } from "@react-three/fiber";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import type { Group, MeshStandardMaterial, Texture } from "three";
import type { Solid } from "../../plants/physics/geometry/solid.ts";
import type { Axis } from "../../plants/physics/geometry/space.ts";
import type { Body } from "../../plants/twin/scene/scene.ts";
import { figures } from "../state/figures.ts";
import { follow, swung } from "./follow.ts";
import { bandTexture, labelTexture } from "./textures.ts";
import { useMoment } from "./use-moment.ts";

const BAND_PITCH = 150;
/** A click goes through beams and panes. */
const UNTOUCHABLE = { raycast: () => undefined };
const UNLIT = 0.22;

/** A three.js cylinder stands along Y. */
const LYING: Record<Axis, [number, number, number]> = { x: [0, 0, -Math.PI / 2], y: [0, 0, 0], z: [Math.PI / 2, 0, 0] };

function useTexture(texture: Texture | undefined): void {
  useEffect(() => () => texture?.dispose(), [texture]);
}

function Label({ text, size: [width, depth, height] }: { text: string; size: Solid["size"] }): ReactElement {
  const texture = useMemo(() => labelTexture(text, width / height), [text, width, height]);
  useTexture(texture);
  return (
    <mesh position={[0, -depth / 2 - 0.6, 0]} rotation={[Math.PI / 2, 0, 0]}>
      <planeGeometry args={[width, height]} />
      <meshBasicMaterial map={texture} transparent />
    </mesh>
  );
}

/** The number of a probe or a dial, as a label. */
function Figures({ slot, size }: { slot: number; size: Solid["size"] }): ReactElement {
  const [text, setText] = useState("");
  const invalidate = useThree((state) => state.invalidate);
  useMoment(({ values }) => setText(figures(values[slot])));
  useEffect(() => void (text && invalidate()), [text, invalidate]);
  return <Label text={text} size={size} />;
}

function Geometry({ solid: { round, size, drawnAs, taper = 1 } }: { solid: Solid }): ReactElement {
  if (drawnAs === "ball") return <sphereGeometry args={[0.5, 24, 16]} />;
  if (!round) return <boxGeometry args={[...size]} />;
  const [radius, length] = [size[round === "x" ? 1 : 0] / 2, size["xyz".indexOf(round)]];
  if (drawnAs === "capsule") return <capsuleGeometry args={[radius, Math.max(0, length - 2 * radius), 8, 24]} />;
  return <cylinderGeometry args={[radius * taper, radius, length, radius > 100 ? 64 : 24]} />;
}

interface SolidProps {
  solid: Solid;
  body: Body;
  pointer?: ThreeElements["mesh"];
}

/** One solid, moved by its joint and lit by its glow. */
export function SolidView({ solid, body, pointer }: SolidProps): ReactElement {
  const { finish, at, size } = solid;
  const joint = solid.joint === undefined ? undefined : body.joints[solid.joint];
  const group = useRef<Group>(null);
  const material = useRef<MeshStandardMaterial>(null);
  const bands = useMemo(() => (joint?.kind === "surface" ? bandTexture() : undefined), [joint]);
  useTexture(bands);

  useMoment(({ values }) => {
    const value = joint ? values[joint.slot] : 0;
    const swing = solid.swing && body.joints[solid.swing.joint];
    const moved = joint ?? swing;
    const rest = swing ? swung(solid, swing, values[swing.slot]) : solid;
    if (moved && group.current) follow(group.current, moved, value, rest);
    bands?.repeat.setX(size[0] / BAND_PITCH);
    bands?.offset.setX(-(value / BAND_PITCH) % 1);
    if (solid.glow === undefined || !material.current) return;
    const lit = values[body.members[solid.glow]] === 1;
    material.current.emissiveIntensity = lit ? 1.6 : 0;
    material.current.color.set(finish.colour).multiplyScalar(lit || finish.opacity ? 1 : UNLIT);
  });

  const shine = finish.shine ?? 0;
  return (
    <group ref={group} position={at} quaternion={solid.rotation} visible={finish.opacity !== 0}>
      <mesh
        rotation={LYING[solid.drawnAs === "ball" ? "y" : (solid.round ?? "y")]}
        scale={solid.drawnAs === "ball" ? size : 1}
        castShadow={!finish.opacity}
        receiveShadow
        {...(finish.opacity === undefined ? {} : UNTOUCHABLE)}
        {...pointer}
      >
        <Geometry solid={solid} />
        <meshStandardMaterial
          ref={material}
          color={finish.colour}
          emissive={finish.colour}
          emissiveIntensity={0}
          map={bands}
          metalness={shine}
          roughness={0.8 - 0.6 * shine}
          transparent={finish.opacity !== undefined || solid.drawnAs === "mesh"}
          opacity={finish.opacity ?? (solid.drawnAs === "mesh" ? 0.3 : 1)}
        />
      </mesh>
      {solid.label !== undefined && <Label text={solid.label} size={size} />}
      {solid.shows !== undefined && <Figures slot={body.members[solid.shows]} size={size} />}
    </group>
  );
}
