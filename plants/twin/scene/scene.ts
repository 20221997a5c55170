import { bracket } from "../../components/common/stands.ts";
import { COLOURS } from "../../physics/geometry/finishes.ts";
import { type Bounds, boundsOf, drawnOnly, type Solid } from "../../physics/geometry/solid.ts";
import { compose, ORIGIN, type Pose, toLocal, upright, type Vector } from "../../physics/geometry/space.ts";
import { Frame } from "../../physics/mechanisms/frame.ts";
import { carries, displacement, type JointKind } from "../../physics/mechanisms/joint.ts";
import type { Material, PartShape } from "../../physics/parts/part.ts";
import type { Component } from "../component.ts";
import { givenPose, isEnclosed } from "../placing.ts";
import type { Twin } from "../twin.ts";
import { controlCabinet, type Enclosure, fieldBox, footOf, operatorPanel, type Thing } from "./enclosures.ts";
import { Sites, union } from "./sites.ts";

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
}

export interface DrawnPart {
  handle: number;
  shape: PartShape;
  size: Vector;
  colour: string;
  material: Material;
  pose: Pose;
}

/** Whatever in a scene moves, at one instant. */
export interface Moment {
  values: number[];
  poses: Pose[];
  parts: DrawnPart[];
}

const NO_MACHINE: Bounds = { min: ORIGIN, max: ORIGIN };
/** What is kept free for a machine that has nothing on the floor yet. */
const EMPTY_FLOOR: Bounds = { min: [-900, -500, 0], max: [900, 700, 0] };

const standsOnTop = ({ spec }: Component): boolean => spec.definition.type === "tower-light";

const extentOf = (solids: Solid[]): Bounds => boundsOf([{ frame: upright(ORIGIN), solids }]) ?? NO_MACHINE;

/** Its shape and its trim, with what holds it to its mount. */
function drawnSolids(component: Component, sites: Sites): Solid[] {
  const { spec, solids } = component;
  const site = sites.of(component);
  const drawn = [...solids, ...drawnOnly(component.trim(site))];
  const own = solids.filter(({ atShaft }) => !atShaft);
  if (spec.mount !== undefined)
    return sites.restsOnSibling(component) ? drawn : [...drawn, ...bracket(toLocal(givenPose(spec), ORIGIN), own)];
  if (spec.definition.place === "floor" || isEnclosed(spec)) return drawn;
  const holder = standsOnTop(component)
    ? site.hold(footOf(extentOf(own)), 20)
    : [fieldBox(extentOf(own)), ...site.hold([0, 25, 0])];
  return [...drawn, ...drawnOnly(holder)];
}

/** Where the bodies are at time 0, with their joints as they stand then. */
function boundsAtStart(bodies: Body[], values: number[]): Bounds | undefined {
  const placed = bodies.flatMap(({ frame, solids, joints }) =>
    solids.map((solid) => {
      const joint = solid.joint === undefined ? undefined : joints[solid.joint];
      const moved = joint && carries(joint) ? compose(frame, displacement(joint, values[joint.slot])) : frame;
      return { frame: moved, solids: [solid] };
    }),
  );
  return boundsOf(placed);
}

/** Stands the panel and the cabinet around the machine, and returns the scene with a way to take its moments. */
export function stage(twin: Twin): { scene: Scene; capture(): Moment } {
  const { components, world } = twin.plant;
  const readers: (() => number)[] = [];
  const carried: Frame[] = [];
  const slotFor = (read: () => number): number => readers.push(read) - 1;
  const placed = components.filter(({ spec }) => !isEnclosed(spec));
  const sites = new Sites(placed);
  const drawn = new Map(components.map((component) => [component, drawnSolids(component, sites)]));
  const solidsOf = (component: Component, isMotor = false): Solid[] =>
    drawn.get(component)?.filter(({ atShaft = false }) => atShaft === isMotor) ?? [];
  const bodyOf = (component: Component, frame: Frame, solids = solidsOf(component)): Body => {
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
    const solids = solidsOf(component, true);
    if (solids.length === 0) return [];
    const mechanism = components.find(({ spec }) => spec.name === component.spec.links.drives);
    const flange = mechanism?.behaviour.ports?.shaft?.flange;
    return flange ? [bodyOf(component, new Frame(flange, mechanism.frame), solids)] : [];
  };
  const values = (): number[] => readers.map((read) => read());

  const bodies = [...placed.map((each) => bodyOf(each, each.frame)), ...components.flatMap(motorOf)];
  const machine = boundsAtStart(bodies, values());
  const counted = bodies.length;
  const enclose = (name: string, place: string, build: (things: Thing[], machine: Bounds) => Enclosure): void => {
    const inside = components.filter(({ spec }) => isEnclosed(spec) && spec.definition.place === place);
    if (inside.length === 0) return;
    const sizes = inside.map((each) => ({
      ...extentOf(solidsOf(each)),
      onTop: standsOnTop(each),
    }));
    const { solids, places } = build(sizes, machine ?? EMPTY_FLOOR);
    bodies.push(
      { name, frame: upright(ORIGIN), solids, joints: {}, members: {} },
      ...inside.map((component, at) => bodyOf(component, new Frame(places[at]))),
    );
  };
  enclose("control cabinet", "cabinet", controlCabinet);
  enclose("operator panel", "panel", operatorPanel);

  const all = [machine, boundsAtStart(bodies.slice(counted), values())].filter((bounds) => bounds !== undefined);

  return {
    scene: { bodies, bounds: all.length > 0 ? union(all) : NO_MACHINE },
    capture: () => ({
      values: values(),
      poses: carried.map((frame) => frame.at(twin.time)),
      parts:
        world?.parts.map((part) => ({
          handle: part.handle,
          shape: part.shape,
          size: part.size,
          colour: COLOURS[part.colour],
          material: part.material,
          pose: world.presentPose(part),
        })) ?? [],
    }),
  };
}
