import { useFrame, useThree } from "@react-three/fiber";
import { type KeyboardEvent, type ReactElement, useEffect } from "react";
import { Raycaster, Vector2, Vector3 } from "three";
import { type Handle, handlesOf } from "../../adapters/builder/placing/handles.ts";
import { attaching } from "../../adapters/builder/placing/rehost.ts";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { scale } from "../../plants/physics/geometry/space.ts";
import { pick, useBuilding } from "../state/building.ts";
import { build } from "../state/editing.ts";
import { inMetres, METRES_PER_MILLIMETRE } from "../view/drawing/measuring.ts";
import { applyPlan } from "./commands.ts";
import { takeComponent, takeHandle } from "./dragging.ts";
import { viewport } from "./viewport.ts";

// Handles are buttons that lie over the picture, so that the keyboard reaches them too.

/** Pixels. Handles that would cover each other are moved this far apart. */
const PITCH = 26;

/** Each in a square of 16. */
const ICONS: Record<Handle["kind"] | "attach", string> = {
  move: "M8 1v14M1 8h14M6 3l2-2 2 2M6 13l2 2 2-2M3 6L1 8l2 2M13 6l2 2-2 2",
  raise: "M8 2v12M5 5l3-3 3 3M5 11l3 3 3-3",
  turn: "M13 8a5 5 0 1 1-2-4M11 1v3.5H7.5",
  size: "",
  attach: "M6.5 9.5l3-3M7 4.5l1.5-1.5a3 3 0 0 1 4.5 4.5L11.5 9M9 11.5L7.5 13A3 3 0 0 1 3 8.5L4.5 7",
};

/** Inside the scene: it gives lines of sight to Build, and keeps each handle over its point. */
export function Projector({ revision }: { revision: unknown }): null {
  const { camera, gl, invalidate } = useThree();
  useEffect(() => {
    const caster = new Raycaster();
    viewport.canvas = gl.domElement;
    viewport.rayAt = ({ clientX, clientY }) => {
      const { left, top, width, height } = gl.domElement.getBoundingClientRect();
      camera.updateMatrixWorld();
      caster.setFromCamera(new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height), camera);
      const { origin, direction } = caster.ray;
      const facing = camera.getWorldDirection(new Vector3()).toArray();
      return { origin: scale(origin.toArray(), 1 / METRES_PER_MILLIMETRE), direction: direction.toArray(), facing };
    };
    return () => void Object.assign(viewport, { canvas: undefined, rayAt: undefined });
  }, [camera, gl]);
  useEffect(() => void (revision && invalidate()), [revision, invalidate]);
  useFrame(({ size }) => {
    const taken: number[][] = [];
    camera.updateMatrixWorld();
    for (const button of document.querySelectorAll<HTMLElement>(".handles > [data-at]")) {
      const point = inMetres(JSON.parse(button.dataset.at as string)).project(camera);
      let [x, y] = [((point.x + 1) * size.width) / 2, ((1 - point.y) * size.height) / 2];
      const isCovered = (): boolean => taken.some(([a, b]) => Math.hypot(a - x, b - y) < PITCH - 2);
      while (isCovered()) [x, y] = button.dataset.kind === "attach" ? [x - PITCH, y] : [x, y - PITCH];
      taken.push([x, y]);
      button.style.translate = `${x}px ${y}px`;
      button.style.visibility = point.z < 1 ? "visible" : "hidden";
    }
  });
  return null;
}

function nudge(label: string, event: KeyboardEvent): void {
  const [right, up] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key] ?? [];
  if (right === undefined || event.shiftKey) return;
  event.preventDefault();
  applyPlan((names, sketch, grid) =>
    handlesOf(names, sketch)
      .find((each) => each.label === label)
      ?.nudge(right, up, grid),
  );
}

function Icon({ kind }: { kind: keyof typeof ICONS }): ReactElement {
  return (
    <svg viewBox="0 0 16 16" aria-hidden>
      <path d={ICONS[kind]} />
    </svg>
  );
}

export function Handles({ names, sketch }: { names: string[]; sketch: Sketch }): ReactElement {
  const handles = handlesOf(names, sketch);
  const [name] = names;
  const askForHost = (): void =>
    pick({
      prompt: `Click the component that ${name} is to go on.`,
      onPick: (component) => void build(attaching(name, { component, grid: useBuilding.getState().grid })),
    });
  return (
    <div className="handles">
      {handles.map((handle) => (
        <button
          key={handle.label}
          type="button"
          aria-label={`${handle.label} handle`}
          title={`${handle.label}: drag it, or use the arrow keys`}
          data-kind={handle.kind}
          data-at={JSON.stringify(handle.at)}
          onPointerDown={(event) => event.button === 0 && takeHandle(handle, event)}
          onKeyDown={(event) => nudge(handle.label, event)}
        >
          <Icon kind={handle.kind} />
        </button>
      ))}
      {names.length === 1 && handles.length > 0 && (
        <button
          type="button"
          aria-label="Attach handle"
          title="Attach: drag it on to another component, or on to the floor"
          data-kind="attach"
          data-at={JSON.stringify(handles[0].at)}
          onPointerDown={(event) => event.button === 0 && takeComponent(name, event)}
          onClick={({ detail }) => detail === 0 && askForHost()}
        >
          <Icon kind="attach" />
        </button>
      )}
    </div>
  );
}
