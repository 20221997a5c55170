import type { Core } from "../../engine/core/core.ts";
import type { Nanoseconds } from "../../engine/simulation/time.ts";
import type { Travel } from "../mechanisms/travel.ts";

/** What a motor turns. */
export interface Shaft {
  /** The load's, in kg m². */
  readonly inertia: number;
  readonly revolutions: number;
  /** Revolutions a second; 0 when the load is against a stop. */
  readonly speed: number;
  turn(revolutionsPerSecond: number, nextWithin: Nanoseconds): void;
}

/** What a switch is set along. The travel runs along the host's X, and switches sit at this Y and Z. */
export interface Track {
  travel: Travel;
  y: number;
  z: number;
}

/** What carries loose parts. It runs along the host's X from its origin, with its surface at Z = 0. */
export interface Lane {
  length: number;
  width: number;
}

/** What one component can offer to others that name it. */
export interface Ports {
  shaft: Shaft;
  track: Track;
  lane: Lane;
  displaySocket: Core;
}

export const PORT_NOUNS: Record<keyof Ports, string> = {
  shaft: "a mechanism with a motor shaft, such as a linear-axis",
  track: "a mechanism with a travel, such as a linear-axis",
  lane: "a conveyor, such as a belt-conveyor",
  displaySocket: "a PLC",
};
