import type { Line, Signal } from "../../engine/signals/signal.ts";
import type { Nanoseconds } from "../../engine/simulation/time.ts";
import type { Behaviour, Site } from "../components/definition/component.ts";
import type { Solid } from "../physics/geometry/solid.ts";
import { ORIGIN, toWorld, type Vector } from "../physics/geometry/space.ts";
import type { Frame } from "../physics/mechanisms/frame.ts";
import { displacement, isHard } from "../physics/mechanisms/joint.ts";
import type { Level } from "../physics/mechanisms/level.ts";
import type { PhysicsOptions } from "../physics/options.ts";
import type { ComponentSpec } from "./spec.ts";

/** A component of a running twin. */
export interface Component {
  spec: ComponentSpec;
  frame: Frame;
  solids: Solid[];
  /** @internal What only the picture adds to them. */
  trim(site: Site): Solid[];
  behaviour: Behaviour<string>;
  inputs: Record<string, Line>;
  outputs: Record<string, Line>;
  switches: Record<string, Signal>;
  levels: Record<string, Level>;
}

/** Where a component is in the world: its mounting point or its working point if it has one, and else its origin. */
export function placeOf({ frame, behaviour: { ports, joints, workingPoint } }: Component, time: Nanoseconds): Vector {
  const { at = ORIGIN, joint: name } = ports?.mount ?? workingPoint ?? {};
  const joint = name === undefined ? undefined : joints?.[name];
  return toWorld(frame.at(time), joint ? toWorld(displacement(joint, joint.at(time)), at) : at);
}

/** The solids of a component that are in the way of anything. Without contacts, those are the ones with a friction. */
export function hardSolidsOf(
  spec: ComponentSpec,
  solids: Solid[],
  { joints = {} }: Behaviour<string>,
  { contacts }: PhysicsOptions,
): Solid[] {
  const { drawnOnly, place } = spec.definition;
  if (!contacts || drawnOnly || place !== "floor") return solids.filter(({ friction }) => friction !== undefined);
  return solids.filter((solid) => isHard(solid, joints));
}
