import type { Component } from "../../twin/component.ts";
import type { Twin } from "../../twin/twin.ts";

/** What a twin does not check, and could matter to a verdict on it. */
export interface BlindSpots {
  /** The twin's file. */
  file: string;
  /** It has version 1, and something that could collide, carry a load or have an incident. */
  version1: boolean;
  /** It has version 1, and a person, whom only its guards see. */
  unseenPeople: boolean;
  /** The pairs of components that overlap at time 0. */
  overlapping: [string, string][];
}

function moves({ spec: { definition }, behaviour: { ports = {} } }: Component): boolean {
  return Boolean(definition.looseParts || ports.shaft || ports.mount || (ports.track && !ports.vessel));
}

export const isPerson = ({ spec }: Component): boolean => spec.definition.type === "person";

export function blindSpotsOf({ spec, plant }: Twin): BlindSpots {
  return {
    file: spec.plcs[0].source.file ?? spec.name,
    version1: !spec.physics.incidentsFail && plant.components.some(moves),
    unseenPeople: !spec.physics.contacts && plant.components.some(isPerson),
    overlapping: plant.overlappingPairs,
  };
}
