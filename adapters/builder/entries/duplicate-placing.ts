import { alongLane } from "../../../plants/components/conveying/lanes.ts";
import { boundsOf } from "../../../plants/physics/geometry/solid.ts";
import {
  AXES,
  add,
  compose,
  headingOf,
  ORIGIN,
  type Pose,
  rotate,
  scale,
  upright,
  type Vector,
  within,
} from "../../../plants/physics/geometry/space.ts";
import { lengths, withUnit } from "../measures.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import { kindOf } from "../types/kinds.ts";
import { type Entries, sketchedIn, standingAlone } from "./standing.ts";

// Where copies go, so that they are clear of their originals, and of other things where there is room.

type Entry = Entries[string];
type Span = readonly [from: number, to: number];

const GAP = 20;
const GRID = 10;
const FLOOR_GAP = 200;
const FLOOR_GRID = 100;
const LEAST_SIZE = 20;
/** Where a part-source stands without a position. */
const SOURCE_POSITION = 200;

const roundedUp = (value: number, grid: number): number => Math.ceil(value / grid - 1e-6) * grid;
const meet = (a: Span, b: Span): boolean => a[0] < b[1] && b[0] < a[1];
const shifted = ([from, to]: Span, by: number): Span => [from + by, to + by];

/** How far some components reach along each axis of a frame. */
function spansOf({ scene }: Sketch, names: readonly string[], frame: Pose): Span[] {
  const bodies = scene.bodies.filter(({ name }) => names.includes(name));
  const bounds = boundsOf(bodies.map((body) => ({ solids: body.solids, frame: within(frame, body.frame) })));
  return [0, 1, 2].map((axis) => (bounds ? [bounds.min[axis], bounds.max[axis]] : [0, LEAST_SIZE]));
}

/** The least shift ahead, or else back, that brings `own` clear of all `others`, and stays within `room`. */
function freeShift(own: Span, others: readonly Span[], room: Span, gap: number, grid: number): number | undefined {
  const ahead = others.map(([, to]) => roundedUp(to + gap - own[0], grid)).filter((by) => by > 0);
  const back = others.map(([from]) => -roundedUp(own[1] + gap - from, grid)).filter((by) => by < 0);
  return [...ahead.sort((a, b) => a - b), ...back.sort((a, b) => b - a)].find(
    (by) => by >= room[0] && by <= room[1] && !others.some((other) => meet(shifted(own, by), other)),
  );
}

/** The keys that say where a component is along its host, with their values. */
function stationsOf({ numbers, type }: SketchComponent): [string, number][] {
  // It is meant for one part of the stroke, and on a crank that is not in the unit of the track.
  if (type === "process-force") return [];
  if (type === "part-source") return [["position", Number(numbers.position ?? SOURCE_POSITION)]];
  const has = (key: string): boolean => typeof numbers[key] === "number";
  const keys = has("position")
    ? ["position"]
    : has("from") && has("to")
      ? ["from", "to"]
      : ["above", "below"].filter(has);
  return keys.map((key) => [key, Number(numbers[key])]);
}

function spanAlong(sketch: Sketch, host: SketchComponent, component: SketchComponent): Span | undefined {
  const stations = stationsOf(component).map(([, value]) => value);
  if (stations.length === 0) return undefined;
  const [from, to] = [Math.min(...stations), Math.max(...stations)];
  if (!host.lane || to > from) return [from, to > from ? to : from + LEAST_SIZE];
  return shifted(
    spansOf(sketch, [component.name], compose(host.frame, alongLane(host.lane, upright([from, 0, 0]))))[0],
    from,
  );
}

/** Slides the copies of things on one conveyor or one travel along it, all by the same way, if there is room. */
function slid(sketch: Sketch, host: SketchComponent, group: SketchComponent[], entries: Entries): Entries | undefined {
  const { lane, track } = host;
  const ends: Span | undefined = lane ? [0, lane.length] : track && [track.from, track.to];
  const spans = group.map((each) => spanAlong(sketch, host, each)).filter((each) => each !== undefined);
  if (!ends || spans.length === 0) return undefined;
  const stations = group.flatMap(stationsOf).map(([, value]) => value);
  // A switch at the very end of a travel might never be reached.
  const margin = lane ? 0 : GRID;
  const room: Span = [ends[0] + margin - Math.min(...stations), ends[1] - margin - Math.max(...stations)];
  const own: Span = [Math.min(...spans.map(([from]) => from)), Math.max(...spans.map(([, to]) => to))];
  const neighbours = sketch.components.filter((each) => each.links.on === host.name && each.type !== "guide");
  const taken = neighbours.flatMap((each) => [spanAlong(sketch, host, each)]).filter((each) => each !== undefined);
  const by = freeShift(own, [own, ...taken], room, GAP, GRID) ?? freeShift(own, [own], room, GAP, GRID);
  if (by === undefined) return undefined;
  const unit = lane ? "mm" : (track?.unit ?? "mm");
  const moved = (each: SketchComponent): Entry => ({
    ...entries[each.name],
    ...Object.fromEntries(stationsOf(each).map(([key, value]) => [key, withUnit(value + by, unit)])),
  });
  return Object.fromEntries(group.map((each) => [each.name, moved(each)]));
}

/** Moves a copy that cannot slide. Most move by their `at`, which is measured from its usual place on its host. */
function offsetOnHost(
  sketch: Sketch,
  host: SketchComponent,
  component: SketchComponent,
  entry: Entry,
  load: string[],
): Entry {
  // Beside a bin at the end, a second one would catch nothing.
  if (component.type === "part-sink" && host.lane && component.numbers.position === undefined) {
    const position = Math.max(0, host.lane.length - Number(component.numbers.length) / 2 - FLOOR_GAP);
    return { ...entry, side: "right", position: withUnit(roundedUp(position, GRID), "mm") };
  }
  const level = { ...host.frame, rotation: headingOf(host.frame.rotation) };
  const frame = entry.mount ? host.mountingPoint : kindOf(component.type, sketch).staysLevel ? level : host.frame;
  // A person goes along +Y, so the copy stands beside that way.
  const axis = entry.through ? 0 : 1;
  const [from, to] = spansOf(sketch, load, frame)[axis];
  const way = scale(axis === 0 ? AXES.x : AXES.y, roundedUp(to - from + GAP, GRID));
  return { ...entry, at: lengths(add(component.numbers.at as Vector, way)) };
}

/** One way for all that stand on the floor, so that they stay as they are to each other. */
function wayOnFloor(sketch: Sketch, roots: SketchComponent[], moving: string[], copied: readonly string[]): Vector {
  const staysWith = (key: string) =>
    roots.find(({ links }) => links[key] !== undefined && !copied.includes(links[key]));
  // A guard must keep its zone behind it, and a person must still walk into theirs.
  const [guard, person] = [staysWith("guards"), staysWith("into")];
  const frame = (guard ?? person)?.frame ?? upright(ORIGIN);
  const own = spansOf(sketch, moving, frame);
  if (person && !guard) return rotate(frame.rotation, scale(AXES.y, -roundedUp(own[1][1] - own[1][0] + GAP, GRID)));
  const [axis, across] = guard ? [0, 1] : [1, 0];
  const others = [...new Set(sketch.scene.bodies.map(({ name }) => name))].filter((name) =>
    sketch.components.some((each) => each.name === name && each.place === "floor"),
  );
  const inTheWay = others
    .map((name) => spansOf(sketch, [name], frame))
    .filter((spans) => meet(spans[across], own[across]) && meet(spans[2], own[2]));
  const gap = Math.min(FLOOR_GAP, own[axis][1] - own[axis][0] + GAP);
  const by = freeShift(
    own[axis],
    [own[axis], ...inTheWay.map((spans) => spans[axis])],
    [0, Infinity],
    gap,
    gap < FLOOR_GAP ? GRID : FLOOR_GRID,
  );
  return rotate(frame.rotation, scale(guard ? AXES.x : AXES.y, by ?? FLOOR_GAP));
}

/** The entries of the originals, changed to where their copies are to be. What stands on another copy moves with that. */
export function movedAside(entries: Entries, sketch: Sketch): Entries {
  const copied = Object.keys(entries);
  const sketched = copied.flatMap((name) => sketchedIn(sketch, name) ?? []).filter(({ place }) => place === "floor");
  const roots = sketched.filter(({ host }) => host === undefined || !copied.includes(host));
  const loadOf = (name: string): string[] => [
    name,
    ...sketched.filter(({ host }) => host === name).flatMap((each) => loadOf(each.name)),
  ];
  const moved = { ...entries };

  const free = roots.filter(({ host, links }) => host === undefined || host === links.after);
  const way =
    free.length > 0
      ? wayOnFloor(
          sketch,
          free,
          free.flatMap(({ name }) => loadOf(name)),
          copied,
        )
      : ORIGIN;
  for (const { name, host, frame, links, numbers } of free) {
    const at = add(frame.at, way);
    moved[name] = host ? standingAlone(entries[name], { ...frame, at }) : { ...entries[name], at: lengths(at) };
    if (links.into && !copied.includes(links.into) && numbers.distance)
      moved[name].distance = withUnit(Number(numbers.distance) + Math.hypot(...way), "mm");
  }

  const hosted = roots.filter((each) => !free.includes(each));
  for (const host of sketch.components.filter(({ name }) => hosted.some((each) => each.host === name))) {
    const guests = hosted.filter((each) => each.host === host.name);
    const sliding = guests.filter((each) => each.links.on && stationsOf(each).length > 0);
    const done = slid(sketch, host, sliding, entries) ?? {};
    for (const each of guests)
      moved[each.name] = done[each.name] ?? offsetOnHost(sketch, host, each, entries[each.name], loadOf(each.name));
  }
  return moved;
}
