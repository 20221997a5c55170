import { type Bounds, boundsOf, type Solid } from "../geometry/solid.ts";
import { ORIGIN, type Pose, UPRIGHT, type Vector } from "../geometry/space.ts";
import type { JointKind } from "../mechanisms/joint.ts";
import type { Component } from "../twin/plant.ts";
import type { Twin } from "../twin/twin.ts";
import { controlCabinet, operatorPanel } from "./furniture.ts";

/** A group of solids. A joint or a glow finds its value at its `slot` in `Moment.values`. */
export interface Body {
  name: string;
  frame: Pose;
  solids: Solid[];
  joints: Record<string, JointKind & { slot: number }>;
  glows: Record<string, number>;
}

/** What a twin looks like, as plain data. */
export interface Scene {
  bodies: Body[];
  bounds: Bounds;
  /** The height above which something happens. Below it there are only legs. */
  workingHeight: number;
}

export interface DrawnPart {
  size: Vector;
  colour: string;
  pose: Pose;
}

/** Whatever in a scene moves, at one instant. */
export interface Moment {
  values: number[];
  parts: DrawnPart[];
}

const BELOW_ORIGIN = 250;
const NO_MACHINE: Bounds = { min: ORIGIN, max: ORIGIN };

const upright = (at: Vector): Pose => ({ at, rotation: UPRIGHT });

/** Stands the panel and the cabinet around the machine, and returns the scene with a way to take its moments. */
export function stage(twin: Twin): { scene: Scene; capture(): Moment } {
  const readers: (() => number)[] = [];
  const slotFor = (read: () => number): number => readers.push(read) - 1;
  const bodyOf = ({ spec: { name }, solids, behaviour }: Component, frame: Pose): Body => {
    const joints = Object.entries(behaviour.joints ?? {}).map(([joint, { kind, axis, at }]) => [
      joint,
      { kind, axis, slot: slotFor(() => at(twin.time)) },
    ]);
    const glows = solids.flatMap(({ glow }) => (glow ? [[glow, slotFor(twin.watch(`${name}.${glow}`).read)]] : []));
    return { name, frame, solids, joints: Object.fromEntries(joints), glows: Object.fromEntries(glows) };
  };

  const { components, world } = twin.plant;
  const inside = (place: string): Component[] =>
    components.filter(({ spec }) => spec.definition.place === place && !spec.at);
  const [onPanel, inCabinet] = [inside("panel"), inside("cabinet")];
  const bodies = components
    .filter((each) => !onPanel.includes(each) && !inCabinet.includes(each))
    .map((each) => bodyOf(each, each.frame));
  const machine = boundsOf(bodies) ?? NO_MACHINE;
  const still = (name: string, solids: Solid[]): Body => ({
    name,
    frame: upright(ORIGIN),
    solids,
    joints: {},
    glows: {},
  });

  const cabinet = controlCabinet(inCabinet.length, machine);
  bodies.push(
    still("control cabinet", cabinet.solids),
    ...inCabinet.map((component, at) => bodyOf(component, upright(cabinet.places[at]))),
  );
  if (onPanel.length > 0) {
    const panel = operatorPanel(onPanel.length, machine);
    bodies.push(
      still("operator panel", panel.solids),
      ...onPanel.map((component, at) => bodyOf(component, upright(panel.places[at]))),
    );
  }

  const origins = bodies.filter(({ frame }) => frame.at !== ORIGIN).map(({ frame }) => frame.at[2]);
  const workingHeight = Math.min(...origins) - BELOW_ORIGIN;

  return {
    scene: { bodies, bounds: boundsOf(bodies) ?? NO_MACHINE, workingHeight },
    capture: () => ({
      values: readers.map((read) => read()),
      parts:
        world?.parts.map((part) => ({ size: part.size, colour: part.colour, pose: world.presentPose(part) })) ?? [],
    }),
  };
}
