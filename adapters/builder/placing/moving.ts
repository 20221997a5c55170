import { alongLane } from "../../../plants/components/conveying/lanes.ts";
import {
  add,
  compose,
  headingOf,
  inverse,
  lengthOf,
  ORIGIN,
  type Quaternion,
  rotate,
  scale,
  subtract,
  turnedBy,
  UPRIGHT,
  upright,
  type Vector,
} from "../../../plants/physics/geometry/space.ts";
import { clamp } from "../../../plants/physics/mechanisms/steps.ts";
import type { Change } from "../../yaml/changes.ts";
import { lengths, onLane, onTrack, placing, snapped, type Values, withUnit } from "../measures.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import { kindOf } from "../types/kinds.ts";
import type { Plan } from "./drop.ts";
import { loosened, setting, subjectOf } from "./rehost.ts";
import { binOn, seatByLink } from "./seats.ts";

// Moving and turning components that stay on their hosts.

/** A conveyor whose tail is this near to the end of another joins it. */
const JOINING = 150;
const PLACES = ["position", "from", "to", "below", "above"];

type Step = Pick<Plan, "changes" | "says" | "notice">;

const hostOf = ({ host }: SketchComponent, { components }: Sketch): SketchComponent | undefined =>
  components.find(({ name }) => name === host);

/** Whether its place is a position along its host. */
export function slides(component: SketchComponent, sketch: Sketch): boolean {
  const { port } = kindOf(component.type, sketch).links.on ?? {};
  const hasPlace = kindOf(component.type, sketch).parameters.some((key) => PLACES.includes(key));
  return component.links.on !== undefined && hasPlace && (port === "lane" || port === "track");
}

/** The rotation of the axes along which its `at` is measured. */
function axesOf(component: SketchComponent, sketch: Sketch): Quaternion {
  const host = hostOf(component, sketch);
  if (!host) return UPRIGHT;
  if (component.links.mount) return host.mountingPoint.rotation;
  return kindOf(component.type, sketch).staysLevel ? headingOf(host.frame.rotation) : host.frame.rotation;
}

/** Slides it along its host, by millimetres or degrees. `across` is where a pointer is beside a lane. */
export function sliding(component: SketchComponent, sketch: Sketch, by: number, grid: number, across?: number): Step {
  const host = hostOf(component, sketch) as SketchComponent;
  const { type, numbers, written } = component;
  const onItsLane = kindOf(type, sketch).links.on.port === "lane";
  const { unit = "mm", min = 0, max = Math.floor(host.lane?.length ?? 0) } = (!onItsLane && host.track) || {};
  const usual = { "part-source": { position: 200 }, "part-sink": { position: max }, guide: { to: max } }[type];
  const places = Object.entries({ ...usual, ...numbers }).filter(([key]) => PLACES.includes(key)) as [string, number][];
  if (places.length === 0) return { changes: [], says: "" };
  const all = places.map(([, value]) => value);
  const [least, most] = [Math.min(...all), Math.max(...all)];
  const [low, high] = max === Infinity ? [-360, 360 + most - least] : [min, max];
  const shift = clamp(snapped(least + by, grid) - least, low - least, Math.max(0, high - most));
  let values: Values = Object.fromEntries(places.map(([key, value]) => [key, withUnit(value + shift, unit)]));
  const isBeyond = across !== undefined && Math.abs(across) > (host.lane?.width ?? 0) / 2;
  if (type === "part-sink") {
    const offer = { subject: subjectOf(component, sketch), host, sketch, grid };
    const side = isBeyond ? across : written.side === "left" ? 1 : -1;
    // Only a pointer is drawn to a pusher or to the end. A key moves by exactly one step.
    if (across !== undefined || least + shift === max) values = binOn(offer, least + shift, side, max);
    else values.side = side > 0 ? "left" : "right";
  } else if (isBeyond && ["pusher", "diverter"].includes(type)) {
    const side = across > 0 ? "left" : "right";
    if (side !== (written.side ?? "left")) values.side = side;
  }
  const says = `On ${host.name}, at ${values[places[0][0]] ?? "its end"}`;
  return {
    changes: shift === 0 && values.side === undefined && values[places[0][0]] ? [] : setting(component, values),
    says,
  };
}

function joining(
  component: SketchComponent,
  sketch: Sketch,
  tail: Vector,
  family: readonly string[],
): Step | undefined {
  const subject = subjectOf(component, sketch);
  if (!subject.kind.links.after || component.links.mount) return undefined;
  for (const host of sketch.components) {
    const end = host.lane && compose(host.frame, alongLane(host.lane, upright([host.lane.length, 0, 0])));
    if (!end || family.includes(host.name) || lengthOf(subtract(end.at, tail)) > JOINING) continue;
    const seat = seatByLink({ subject, host, sketch, grid: 1 }, "after");
    if (typeof seat !== "object") continue;
    const turn = component.host === host.name ? {} : { turn: undefined };
    const changes = [...setting(component, { at: undefined, ...turn, ...seat.values }), ...(seat.changes ?? [])];
    return { changes, says: seat.says, notice: seat.notice };
  }
  return undefined;
}

function shifting(component: SketchComponent, sketch: Sketch, by: Vector, grid: number): Step {
  const local = rotate(inverse(axesOf(component, sketch)), by);
  const from = component.host ? ((component.numbers.at ?? ORIGIN) as Vector) : component.frame.at;
  // An axis along which it has hardly moved keeps its exact value.
  const at = from.map((value, axis) => (Math.abs(local[axis]) < grid / 2 ? value : snapped(value + local[axis], grid)));
  const written = lengths(at.map((value) => clamp(value, -100_000, 100_000)));
  const says = `${component.host ? `From ${component.host}: ` : "At "}X ${written[0]}, Y ${written[1]}, Z ${written[2]}`;
  if (at.every((value, axis) => value === from[axis])) return { changes: [], says };
  const isSeated = component.host && at.every((value) => value === 0);
  return { changes: setting(component, { at: isSeated ? undefined : written }), says };
}

/** Those of some components that none of the others carries, and that have a place of their own. */
export function rootsOf(names: readonly string[], sketch: Sketch): SketchComponent[] {
  const isCarried = (component: SketchComponent, depth = 0): boolean => {
    const host = depth < 100 ? hostOf(component, sketch) : undefined;
    return host !== undefined && (names.includes(host.name) || isCarried(host, depth + 1));
  };
  return sketch.components.filter((each) => names.includes(each.name) && each.place === "floor" && !isCarried(each));
}

function together(names: readonly string[], steps: Step[]): Plan {
  return {
    changes: steps.flatMap(({ changes }): Change[] => changes),
    names: [...names],
    says: steps[0]?.says ?? "",
    notice: steps[0]?.notice,
  };
}

/** A drag from one point of the world to another. One conveyor alone leaves the end that it follows, and joins one that it comes near. */
export function planDrag(
  names: readonly string[],
  sketch: Sketch,
  [from, to]: Vector[],
  grid: number,
  family: readonly string[],
): Plan {
  const roots = rootsOf(names, sketch);
  const by = subtract(to, from);
  const steps = roots.map((component): Step => {
    const host = hostOf(component, sketch);
    if (host && slides(component, sketch)) {
      if (kindOf(component.type, sketch).links.on.port === "lane") {
        const [before, after] = [from, to].map((point) => onLane(host, point));
        const across = roots.length === 1 ? after[1] : undefined;
        return sliding(component, sketch, after[0] - before[0], grid, across);
      }
      const { frame, track } = host;
      const [before, after] = [ORIGIN, by].map((way) =>
        track ? onTrack(frame, track, add(component.frame.at, way)) : 0,
      );
      return sliding(component, sketch, after - before, track?.unit === "deg" ? 1 : grid);
    }
    const tail = add(component.frame.at, by);
    const joined = roots.length === 1 && joining(component, sketch, tail, family);
    if (joined) return joined;
    if (!component.links.after || roots.length > 1) return shifting(component, sketch, by, grid);
    const at: Vector = [snapped(tail[0], grid), snapped(tail[1], grid), tail[2]];
    const values = { ...loosened(component), ...placing({ ...component.frame, at }) };
    return { changes: setting(component, values), says: `Apart from ${component.host}` };
  });
  return together(names, steps);
}

/** By steps of the grid along the axes of the world. What slides along its host goes forward for +X and for +Y. */
export function planNudge(names: readonly string[], sketch: Sketch, [x, y, z]: Vector, grid: number): Plan {
  const steps = rootsOf(names, sketch).map((component): Step => {
    if (!slides(component, sketch)) return shifting(component, sketch, [x * grid, y * grid, z * grid], grid);
    if (z === 0) return sliding(component, sketch, (x + y) * grid, grid);
    const { height } = component.numbers;
    if (typeof height !== "number") return { changes: [], says: "" };
    const value = withUnit(Math.max(1, snapped(height + z * grid, grid)));
    return { changes: setting(component, { height: value }), says: `Height ${value}` };
  });
  return together(names, steps);
}

/** One turns about its origin. Several that stand by themselves turn together, about the middle of their origins. */
export function planTurn(names: readonly string[], sketch: Sketch, degrees: number, step: number): Plan {
  const roots = rootsOf(names, sketch);
  const free = roots.filter(({ host }) => !host);
  const middle = scale(free.map(({ frame }) => frame.at).reduce(add, ORIGIN), 1 / (free.length || 1));
  const steps = roots.flatMap((component): Step[] => {
    const isOfSeveral = free.length > 1 && free.includes(component);
    if (slides(component, sketch)) return [];
    const turned = snapped(Number(component.numbers.turn ?? 0) + degrees, isOfSeveral ? 0.001 : step);
    const turn = 180 - ((((180 - turned) % 360) + 360) % 360);
    const value = turn === 0 ? undefined : withUnit(turn, "deg");
    const at = add(middle, rotate(turnedBy(degrees), subtract(component.frame.at, middle)));
    return [
      {
        changes: setting(component, { turn: value, ...(isOfSeveral && { at: lengths(at) }) }),
        says: `Turned by ${withUnit(turn, "deg")}`,
      },
    ];
  });
  return together(names, steps);
}
