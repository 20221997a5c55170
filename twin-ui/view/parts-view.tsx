import { type ThreeEvent, useThree } from "@react-three/fiber";
import { type ReactElement, useMemo } from "react";
import { act } from "../state/run.ts";
import { drag, type Tool } from "./hand.ts";
import { useDrawing } from "./studio.tsx";
import { Target } from "./target.ts";

/** Lets the pointer drag or remove a loose part. */
export function PartsView({ tool }: { tool?: Tool }): ReactElement | null {
  const { parts } = useDrawing();
  const three = useThree((state) => state.get);
  const target = useMemo(() => new Target((ray) => parts.hit(ray)), [parts]);
  const take = (event: ThreeEvent<PointerEvent>): void => {
    if (event.button !== 0) return;
    const { part } = target.foundBy(event);
    event.stopPropagation();
    if (tool === "remove") act({ type: "remove", part: part.handle });
    else drag(part, event, three());
  };
  return typeof tool === "string" ? <primitive object={target} onPointerDown={take} /> : null;
}
