import { useFrame } from "@react-three/fiber";
import type { Moment } from "../../plants/scene/scene.ts";
import { Run } from "../state/run-context.ts";

/** Calls `apply` with the latest moment ahead of each picture. Motion goes past React, straight to the three.js objects. */
export function useMoment(apply: (moment: Moment) => void): void {
  const actor = Run.useActorRef();
  useFrame(() => {
    const moment = actor.getSnapshot().context.frame?.moment;
    if (moment) apply(moment);
  });
}
