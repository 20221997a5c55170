import { useFrame } from "@react-three/fiber";
import { createContext, useContext } from "react";
import type { Moment } from "../../plants/twin/scene/scene.ts";

/** What moves in the scene that is drawn. */
export interface Moments {
  latest(): Moment | undefined;
  /** Calls back whenever the latest may be another. Returns what ends that. */
  subscribe(listener: () => void): () => void;
}

export const MomentsContext = createContext<Moments>({ latest: () => undefined, subscribe: () => () => undefined });

/** Calls `apply` with the latest moment ahead of each picture. Motion goes past React, straight to the three.js objects. */
export function useMoment(apply: (moment: Moment) => void): void {
  const moments = useContext(MomentsContext);
  useFrame(() => {
    const moment = moments.latest();
    if (moment) apply(moment);
  });
}
