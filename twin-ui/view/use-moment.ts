import { useFrame } from "@react-three/fiber";
import type { Moment } from "../../plants/twin/scene/scene.ts";
import { run } from "../state/run.ts";

/** Calls `apply` with the latest moment ahead of each picture. Motion goes past React, straight to the three.js objects. */
export function useMoment(apply: (moment: Moment) => void): void {
  useFrame(() => {
    const moment = run.getSnapshot().context.frame?.moment;
    if (moment) apply(moment);
  });
}
