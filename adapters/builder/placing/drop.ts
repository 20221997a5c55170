import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { boundsOf } from "../../../plants/physics/geometry/solid.ts";
import { add, scale, toWorld, UPRIGHT, type Vector } from "../../../plants/physics/geometry/space.ts";
import { WORKING_HEIGHT } from "../../../plants/twin/placing.ts";
import { applyChanges, type Change, type Value } from "../../yaml/changes.ts";
import { type Editor, freeName } from "../edit.ts";
import { lengths, onLane, onLevel, placing, type Ray, snapped, type Values, withUnit } from "../measures.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import { HOST_LINKS, kindOf } from "../types/kinds.ts";
import { seatAsContactor, seatAsMeter, seatAsSupplier } from "./feeding.ts";
import type { Entry, Group } from "./groups.ts";
import {
  hangs,
  type Misfit,
  neededHost,
  type Offer,
  type Seat,
  type Subject,
  seatByLink,
  seatOnMount,
} from "./seats.ts";

/** Where something is dropped: under a pointer, on a component as a whole, or with neither wherever there is room. */
export interface Aim {
  ray?: Ray;
  /** What the ray meets first, and where. */
  component?: string;
  point?: Vector;
  /** Without a ray, `component` is the one that must take it. With this it is only tried first. */
  isLoose?: boolean;
  grid: number;
}

/** What dropping would do. */
export interface Plan {
  changes: Change[];
  /** Of what is placed. */
  names: string[];
  says: string;
  notice?: string;
}

/** How far beside a conveyor, or past its end, a drop still finds it. */
const REACH = 450;
const GAP = 700;
const HANGS_AT = 1200;
/** The height of the origin of what stands by itself, where that is not the working height. */
// biome-ignore format: a table
const STANDS_AT: Record<string, number> = { block: 0, oven: 0, tank: 400, fence: 750, "guard-door": 750, "light-curtain": 900, person: 900 };
/** These are part of the building, and are never mounted by a drop. */
const STANDS_ALONE = ["tank", "oven", "fence", "guard-door", "light-curtain", "person", "hazard-zone", "roll-feeder"];
const HEADS = ["gripper", "magnet-head", "vacuum-head"];

const isSeat = (each: Seat | Misfit | undefined): each is Seat => typeof each === "object";

/** A component with all that it carries. */
export function familyOf({ components }: Sketch, names: readonly string[]): string[] {
  const family = new Set(names);
  for (const name of family) for (const each of components) if (each.host === name) family.add(each.name);
  return [...family];
}

/** What was hit, and then what that stands on or drives, and so on, and then their motors. */
function hostsBehind({ components }: Sketch, name: string | undefined): SketchComponent[] {
  const found = new Set<SketchComponent>();
  for (let next = name; next; ) {
    const component = components.find((each) => each.name === next);
    if (!component || found.has(component)) break;
    found.add(component);
    next = component.links.on ?? component.links.through ?? component.links.drives;
  }
  const motors = components.filter(({ links }) => [...found].some((each) => each.name === links.drives));
  return [...new Set([...found, ...motors])];
}

function seatOn(offer: Offer): Seat | Misfit | undefined {
  const { subject, host, sketch } = offer;
  const { kind } = subject;
  const tried = Object.keys(kind.links).map((link) => (link === "other" ? undefined : seatByLink(offer, link)));
  tried.push(seatAsSupplier(offer, kindOf(host.type, sketch)), seatAsContactor(offer), seatAsMeter(offer));
  const carries = host.ports.includes("mount") || (host.type === "block" && host.place === "floor");
  if (carries && kind.place === "floor" && !neededHost(kind) && !STANDS_ALONE.includes(kind.type))
    tried.push(seatOnMount(offer));
  return tried.find(isSeat) ?? tried.find(Boolean);
}

/** The lane that a ray passes close by, if it meets nothing. */
function seatBesideLane(
  subject: Subject,
  sketch: Sketch,
  { ray, grid }: Aim,
  hosts: SketchComponent[],
): Seat | undefined {
  const link = ["on", "after"].find((each) => subject.kind.links[each]?.port === "lane");
  const near = hosts.flatMap((host) => {
    const point = link && ray && host.lane && onLevel(ray, host.frame.at);
    if (!point || !host.lane) return [];
    const [along, across] = onLane(host, point);
    const past = Math.max(along - host.lane.length, link === "on" ? -along : host.lane.length - along, 0);
    const distance = Math.hypot(past, Math.max(0, Math.abs(across) - host.lane.width / 2));
    const seat = distance < REACH && seatByLink({ subject, host, sketch, grid, point }, link);
    return seat && isSeat(seat) ? { seat, distance } : [];
  });
  return near.sort((a, b) => a.distance - b.distance)[0]?.seat;
}

/** In front of all that stands in the machine. */
function freeSpot({ scene, components }: Sketch): Vector {
  const standing = new Set(components.filter(({ place }) => place === "floor").map(({ name }) => name));
  const bounds = boundsOf(scene.bodies.filter(({ name }) => standing.has(name)));
  return [0, bounds ? Math.floor((bounds.min[1] - GAP) / 100) * 100 : 0, 0];
}

const heightOf = (subject: Subject): number =>
  hangs(subject) ? HANGS_AT : (STANDS_AT[subject.kind.type] ?? WORKING_HEIGHT);

function seatOnFloor(subject: Subject, sketch: Sketch, { ray, point, grid }: Aim): Seat | Misfit {
  const { type } = subject.kind;
  // A block stands on whatever it is dropped on.
  const height = type === "block" && point ? Math.round(point[2]) : heightOf(subject);
  // Seen edge on, it gets the depth of what is under the pointer, or else that of the middle of the machine.
  const [x, y] = point ?? scale(add(sketch.scene.bounds.min, sketch.scene.bounds.max), 0.5);
  const spot = ray ? onLevel(ray, [x, y, height]) : freeSpot(sketch);
  if (!spot || spot.some((each) => Math.abs(each) > 100_000)) return "Look down on the floor to drop it there.";
  const at = lengths([snapped(spot[0], grid), snapped(spot[1], grid), height]);
  const needsWay = type === "person" && !("distance" in subject.numbers);
  return { values: needsWay ? { at, distance: "1000 mm" } : { at }, says: `At X ${at[0]}, Y ${at[1]}` };
}

/** A link to a zone or to a valve gives no place. A new component then stands in front of that zone, or where there is room. */
function withPlace(seat: Seat, subject: Subject, sketch: Sketch): Seat {
  const { kind, numbers } = subject;
  const isPlaced = "at" in numbers || [...HOST_LINKS, "mount"].some((key) => seat.values[key]);
  if (isPlaced || kind.place !== "floor") return seat;
  const zone = sketch.components.find(({ name }) => name === (seat.values.guards ?? seat.values.into));
  const [, depth = 0] = [zone?.numbers.size ?? []].flat();
  const [x, y] = zone ? toWorld(zone.frame, [0, -depth / 2 - GAP, 0]) : freeSpot(sketch);
  const values = {
    ...seat.values,
    ...placing({ at: [x, y, heightOf(subject)], rotation: zone?.frame.rotation ?? UPRIGHT }),
  };
  return {
    ...seat,
    values: { ...values, tilt: subject.tiltDegrees ? withUnit(subject.tiltDegrees, "deg") : undefined },
  };
}

/** Where a subject goes, or why it does not go there. It is never put on what it carries itself. */
export function seatFor(subject: Subject, sketch: Sketch, aim: Aim): Seat | Misfit {
  const { kind } = subject;
  const family = familyOf(sketch, [subject.name]);
  const others = (all: SketchComponent[]): SketchComponent[] => all.filter(({ name }) => !family.includes(name));
  const offerOf = (host: SketchComponent): Offer => ({ subject, host, sketch, grid: aim.grid, point: aim.point });
  const tried = others(hostsBehind(sketch, aim.component)).map((host) => seatOn(offerOf(host)));
  const needed = neededHost(kind) ?? (HEADS.includes(kind.type) ? "a carriage, or the rod of a cylinder" : undefined);
  const seat = tried.find(isSeat) ?? seatBesideLane(subject, sketch, aim, others(sketch.components));
  if (seat) return withPlace(seat, subject, sketch);
  const misfit = tried.find(Boolean);
  const isMeant = !aim.ray && !aim.isLoose && aim.component !== undefined;
  if (misfit && (needed || aim.ray || isMeant)) return misfit;
  if (isMeant && (needed || kind.place === "floor" || "at" in subject.numbers))
    return `It does not go on ${aim.component}.${needed ? ` Drop it on ${needed}.` : ""}`;
  // Without a pointer, what belongs on something goes on the latest that fits.
  const belongs = needed !== undefined || kind.links.on !== undefined;
  const hosts = others(sketch.components).filter(({ ports }) => needed || ports.includes(kind.links.on?.port));
  const chosen = !aim.ray && belongs && hosts.map((host) => seatOn(offerOf(host))).findLast(isSeat);
  if (chosen) return chosen;
  if (needed) return `${aim.ray ? "Drop it on" : "It needs"} ${needed}.`;
  if (kind.place === "floor") return seatOnFloor(subject, sketch, aim);
  const notice = kind.type === "transmitter" ? "It measures nothing until you wire its input." : undefined;
  return { values: {}, says: kind.place === "panel" ? "On the operator panel" : "In the control cabinet", notice };
}

/** Members of a group share a number, such as axis2, amp2 and dog2. */
function namesFor(stems: string[], { components, plcs }: Sketch): Record<string, string> {
  const taken = [...components, ...plcs].map(({ name }) => name);
  const number = freeName(
    "",
    taken.flatMap((name) => stems.flatMap((stem) => (name.startsWith(stem) ? name.slice(stem.length) : []))),
  );
  return Object.fromEntries(stems.map((stem) => [stem, stem + number]));
}

/** As people write it: the type, then what it stands on and where, then the rest. */
function inOrder({ type, ...own }: Entry, placed: Values): Value {
  const first = [...HOST_LINKS, "mount", "drives", "side", "position", "at", "turn"].map((key) => [key, placed[key]]);
  const all = { type, ...Object.fromEntries(first), ...own, ...placed };
  return Object.fromEntries(Object.entries<Value | undefined>(all).filter(([, value]) => value !== undefined)) as Value;
}

export function planDrop({ members, wires = {} }: Group, sketch: Sketch, aim: Aim): Plan | Misfit {
  if (Object.values(members).some(({ type }) => (kindOf(type, sketch).since ?? 0) > sketch.version))
    return "This needs a twin of version 2. Click beside the machine, and press Upgrade.";
  const names = namesFor(Object.keys(members), sketch);
  const named = <T>(value: T): T =>
    JSON.parse(JSON.stringify(value).replace(/\$(\w+)/g, (all, stem) => names[stem] ?? all));
  const [[stem, main], ...rest] = Object.entries(named(members));
  const numberOf = (value: Value | undefined): number => Number.parseFloat(String(value ?? 0));
  const numbers: Subject["numbers"] = main.stroke ? { stroke: numberOf(main.stroke) } : {};
  const subject = { name: names[stem], kind: kindOf(main.type, sketch), tiltDegrees: numberOf(main.tilt), numbers };
  const seat = seatFor(subject, sketch, aim);
  if (!isSeat(seat)) return seat;
  const changes: Change[] = [
    { path: ["components", subject.name], value: inOrder(main, seat.values) },
    ...rest.map(([each, value]) => ({ path: ["components", names[each]], value })),
    ...Object.entries(named(wires)).map(([input, value]) => ({ path: ["wiring", input], value })),
    ...(seat.changes ?? []),
  ];
  return { changes, names: Object.values(names), says: seat.says, notice: seat.notice };
}

export function dropping(group: Group, aim: Aim): Editor {
  return ({ entry, texts, sketch }) => {
    const plan = planDrop(group, sketch, aim);
    if (typeof plan === "string") refuse(`${group.title}: ${plan}`);
    // Without a pointer, no hint has said where it goes.
    const notice =
      [aim.ray ? "" : `${plan.names[0]}: ${plan.says}.`, plan.notice].filter(Boolean).join(" ") || undefined;
    return { texts: { [entry]: applyChanges(texts[entry], plan.changes) }, selection: [plan.names[0]], notice };
  };
}
