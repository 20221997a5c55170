import { bracket } from "../../components/common/stands.ts";
import { COLOURS } from "../../physics/geometry/finishes.ts";
import { type Bounds, boundsOf, type Solid } from "../../physics/geometry/solid.ts";
import { compose, ORIGIN, type Pose, toLocal, upright, type Vector } from "../../physics/geometry/space.ts";
import { Frame } from "../../physics/mechanisms/frame.ts";
import { carries, displacement, type JointKind } from "../../physics/mechanisms/joint.ts";
import type { PartShape } from "../../physics/parts/part.ts";
import type { Component } from "../component.ts";
import { givenPose, isEnclosed } from "../placing.ts";
import type { Twin } from "../twin.ts";
import { controlCabinet, type Enclosure, operatorPanel } from "./enclosures.ts";

/** A group of solids. What moves or changes finds its value at its slot in a `Moment`. */
export interface Body {
  /** Its component's, or that of the operator panel or the cabinet. */
  name: string;
  /** At time 0. */
  frame: Pose;
  /** In `Moment.poses`, if something carries it. */
  poseSlot?: number;
  solids: Solid[];
  /** The path of a model that is drawn in place of the solids. */
  look?: string;
  joints: Record<string, JointKind & { slot: number }>;
  /** The slots of the members that its solids glow with or show. */
  members: Record<string, number>;
}

/** What a twin looks like, as plain data. */
export interface Scene {
  bodies: Body[];
  bounds: Bounds;
  /** The height above which something happens. Below it there are only legs. */
  workingHeight: number;
}

export interface DrawnPart {
  handle: number;
  shape: PartShape;
  size: Vector;
  colour: string;
  pose: Pose;
}

/** Whatever in a scene moves, at one instant. */
export interface Moment {
  values: number[];
  poses: Pose[];
  parts: DrawnPart[];
}

const BELOW_ORIGIN = 250;
const NO_MACHINE: Bounds = { min: ORIGIN, max: ORIGIN };

/** All but a drive's motor, and with what holds it to its mount. */
function ownSolids({ spec, solids }: Component): Solid[] {
  const own = solids.filter(({ atShaft }) => !atShaft);
  return spec.mount === undefined ? own : [...own, ...bracket(toLocal(givenPose(spec), ORIGIN), own)];
}

/** Where the bodies are at time 0, with their joints as they stand then. */
function boundsAtStart(bodies: Body[], values: number[]): Bounds {
  const placed = bodies.flatMap(({ frame, solids, joints }) =>
    solids.map((solid) => {
      const joint = solid.joint === undefined ? undefined : joints[solid.joint];
      const moved = joint && carries(joint) ? compose(frame, displacement(joint, values[joint.slot])) : frame;
      return { frame: moved, solids: [solid] };
    }),
  );
  return boundsOf(placed) ?? NO_MACHINE;
}

/** Stands the panel and the cabinet around the machine, and returns the scene with a way to take its moments. */
export function stage(twin: Twin): { scene: Scene; capture(): Moment } {
  const { components, world } = twin.plant;
  const readers: (() => number)[] = [];
  const carried: Frame[] = [];
  const slotFor = (read: () => number): number => readers.push(read) - 1;
  const bodyOf = (component: Component, frame: Frame, solids = ownSolids(component)): Body => {
    const { name, look } = component.spec;
    const joints = Object.entries(component.behaviour.joints ?? {}).map(([joint, { kind, axis, at }]) => [
      joint,
      { kind, axis, slot: slotFor(() => at(twin.time)) },
    ]);
    const members = solids
      .flatMap(({ glow, shows }) => [glow, shows].filter((member) => member !== undefined))
      .map((member) => [member, slotFor(twin.watch(`${name}.${member}`).read)]);
    return {
      name,
      frame: frame.start,
      poseSlot: frame.moves ? carried.push(frame) - 1 : undefined,
      solids,
      look: solids.some(({ atShaft }) => atShaft) ? undefined : look,
      joints: Object.fromEntries(joints),
      members: Object.fromEntries(members),
    };
  };
  const motorOf = (component: Component): Body[] => {
    const solids = component.solids.filter(({ atShaft }) => atShaft);
    const mechanism = components.find(({ spec }) => spec.name === component.spec.links.drives);
    const flange = mechanism?.behaviour.ports?.shaft?.flange;
    return flange && solids.length > 0 ? [bodyOf(component, new Frame(flange, mechanism.frame), solids)] : [];
  };
  const values = (): number[] => readers.map((read) => read());

  const bodies = [
    ...components.filter(({ spec }) => !isEnclosed(spec)).map((each) => bodyOf(each, each.frame)),
    ...components.flatMap(motorOf),
  ];
  const machine = boundsAtStart(bodies, values());
  const enclose = (name: string, place: string, build: (things: Bounds[], machine: Bounds) => Enclosure): void => {
    const inside = components.filter(({ spec }) => isEnclosed(spec) && spec.definition.place === place);
    if (inside.length === 0) return;
    const sizes = inside.map((each) => boundsOf([{ frame: upright(ORIGIN), solids: ownSolids(each) }]) ?? NO_MACHINE);
    const { solids, places } = build(sizes, machine);
    bodies.push(
      { name, frame: upright(ORIGIN), solids, joints: {}, members: {} },
      ...inside.map((component, at) => bodyOf(component, new Frame(upright(places[at])))),
    );
  };
  enclose("control cabinet", "cabinet", controlCabinet);
  enclose("operator panel", "panel", operatorPanel);

  const origins = bodies.filter(({ frame }) => frame.at !== ORIGIN).map(({ frame }) => frame.at[2]);
  const workingHeight = Math.max(0, Math.min(...origins) - BELOW_ORIGIN);

  return {
    scene: { bodies, bounds: boundsAtStart(bodies, values()), workingHeight },
    capture: () => ({
      values: values(),
      poses: carried.map((frame) => frame.at(twin.time)),
      parts:
        world?.parts.map((part) => ({
          handle: part.handle,
          shape: part.shape,
          size: part.size,
          colour: COLOURS[part.colour],
          pose: world.presentPose(part),
        })) ?? [],
    }),
  };
}
