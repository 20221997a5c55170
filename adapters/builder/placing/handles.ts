import { boundsOf } from "../../../plants/physics/geometry/solid.ts";
import {
  AXES,
  type Axis,
  add,
  dot,
  ORIGIN,
  rotate,
  scale,
  subtract,
  toWorld,
  upright,
  type Vector,
} from "../../../plants/physics/geometry/space.ts";
import { clamp } from "../../../plants/physics/mechanisms/steps.ts";
import {
  alongLine,
  bearingOf,
  isEdgeOn,
  lengths,
  onLevel,
  onTrack,
  type Ray,
  seatOnTrack,
  snapped,
  withUnit,
} from "../measures.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import { familyOf, type Plan } from "./drop.ts";
import { planDrag, planNudge, planTurn, slides } from "./moving.ts";
import { setting } from "./rehost.ts";

/** Something of a selected component that is dragged in the picture. */
export interface Handle {
  label: string;
  kind: "move" | "raise" | "turn" | "size";
  /** In the world. */
  at: Vector;
  /** Undefined where the pointer says nothing, such as above the horizon. */
  drag(from: Ray, to: Ray, grid: number): Plan | undefined;
  /** For the arrow keys: by so many steps to the right, and upwards. */
  nudge(right: number, up: number, grid: number): Plan;
}

/** A parameter, the axis along which it grows, and the share of it that lies on that side of the origin. */
type Size = [parameter: string, label: string, axis: Axis, share: number];

const LANE: Size[] = [
  ["length", "Length", "x", 1],
  ["width", "Width", "y", -0.5],
];
const OPENING: Size[] = [
  ["length", "Length", "x", 0.5],
  ["width", "Width", "y", -0.5],
  ["depth", "Depth", "z", -1],
];
const GUARD: Size[] = [
  ["width", "Width", "x", 0.5],
  ["height", "Height", "z", 0.5],
];
const STROKE: Size = ["stroke", "Stroke", "x", 1];
const DIAMETER: Size = ["diameter", "Diameter", "y", -0.5];
const BOX = (up: number): Size[] => [
  ["size.0", "Length", "x", 0.5],
  ["size.1", "Width", "y", -0.5],
  ["size.2", "Height", "z", up],
];

// biome-ignore format: a table
const SIZES: Record<string, Size[]> = {
  "belt-conveyor": LANE, "roller-conveyor": LANE, plate: LANE, chute: LANE,
  "curved-conveyor": [LANE[1], ["radius", "Radius", "x", 1]],
  "part-sink": OPENING, hopper: OPENING,
  fence: GUARD, "guard-door": GUARD, "light-curtain": GUARD,
  "linear-axis": [STROKE], cylinder: [STROKE],
  pusher: [STROKE, ["plateWidth", "Plate width", "y", 0.5]],
  diverter: [["length", "Length", "x", 1]],
  pivot: [["armLength", "Arm length", "x", 1]],
  gripper: [["opening", "Opening", "x", 0.5], ["jawLength", "Jaw length", "z", -1]],
  "rotary-table": [DIAMETER], tank: [DIAMETER, ["height", "Height", "z", 1]],
  "colour-sensor": [["range", "Range", "x", 1]],
  block: BOX(1), "hazard-zone": BOX(0.5),
};

const TURN_STEP = 15;
const DEGREES_A_RADIAN = 180 / Math.PI;

/** The finest grid is for exact work, and turns by single degrees. */
export const turnStepFor = (grid: number): number => (grid <= 1 ? 1 : TURN_STEP);

function along(line: Ray, label: string, kind: Handle["kind"], plan: (way: number, grid: number) => Plan): Handle {
  return {
    ...{ label, kind, at: line.origin },
    drag(from, to, grid) {
      const [before, after] = [from, to].map((ray) => alongLine(ray, line));
      return before === undefined || after === undefined ? undefined : plan(after - before, grid);
    },
    nudge: (right, up, grid) => plan((right + up) * grid, grid),
  };
}

/** A switch at the far end of an axis stays there when the stroke changes, and the carriage stays within it. */
function followingStroke(axis: SketchComponent, sketch: Sketch, stroke: number): Plan["changes"] {
  const change = stroke - Number(axis.numbers.stroke);
  const switches = sketch.components.filter(({ links, numbers }) => links.on === axis.name && "above" in numbers);
  return [
    ...switches.flatMap((each) => setting(each, { above: withUnit(Math.max(0, Number(each.numbers.above) + change)) })),
    ...(Number(axis.numbers.start) > stroke ? setting(axis, { start: withUnit(stroke) }) : []),
  ];
}

function sizeHandle(component: SketchComponent, sketch: Sketch, [key, label, axis, share]: Size): Handle[] {
  const { name, frame, numbers, written } = component;
  const [parameter, index] = key.split(".");
  const all = [numbers[parameter]].flat();
  const value = all[Number(index ?? 0)];
  if (value === undefined) return [];
  // The handle of a conveyor's width is half-way along it.
  const middle: Vector = [axis === "y" && !component.lane?.bend ? (component.lane?.length ?? 0) / 2 : 0, 0, 0];
  const origin = toWorld(frame, add(middle, scale(AXES[axis], value * share)));
  const direction = rotate(frame.rotation, scale(AXES[axis], Math.sign(share)));
  const plan = (way: number, grid: number): Plan => {
    const size = Math.max(grid, snapped(value + way / Math.abs(share), grid));
    const isRound = written.shape === "cylinder" && index !== "2";
    const sizes = all.map((each, at) => (at === Number(index) || (isRound && at < 2) ? size : each));
    const changes = setting(component, { [parameter]: index === undefined ? withUnit(size) : lengths(sizes) });
    if (parameter === "stroke") changes.push(...followingStroke(component, sketch, size));
    return { changes: size === value ? [] : changes, names: [name], says: `${label} ${withUnit(size)}` };
  };
  const handle = along({ origin, direction }, label, "size", plan);
  return [{ ...handle, nudge: (right, up, grid) => plan((right + up) * grid * Math.abs(share), grid) }];
}

/** The two ends of a sensing range or of a rail. */
function endHandles(component: SketchComponent, host: SketchComponent | undefined): Handle[] {
  const { name, numbers } = component;
  if (!host || !("from" in numbers)) return [];
  const length = host.lane?.length ?? 0;
  const straight = { unit: "mm", min: 0, max: length, start: 0, from: 0, to: length } as const;
  const track = host.track ?? { ...straight, seats: [ORIGIN, [length, 0, 0]] };
  const [from, to] = [Number(numbers.from), Number(numbers.to ?? track.to)];
  const { unit } = track;
  return Object.entries({ from, to }).map(([key, value]): Handle => {
    const label = key === "from" ? "Start of its range" : "End of its range";
    const plan = (way: number, grid: number): Plan => {
      const [least, most] = key === "from" ? [Math.max(track.min, -360), to - 1] : [from + 1, track.to];
      const place = withUnit(clamp(snapped(value + way, unit === "deg" ? 1 : grid), least, most), unit);
      return { changes: setting(component, { [key]: place }), names: [name], says: `${label}: ${place}` };
    };
    return {
      ...{ label, kind: "size", at: seatOnTrack(host.frame, track, value) },
      drag: (before, after, grid) => plan(onTrack(host.frame, track, after) - onTrack(host.frame, track, before), grid),
      nudge: (right, up, grid) => plan((right + up) * (unit === "deg" ? 1 : grid), grid),
    };
  });
}

/** Drags components by a point of theirs: on the level, or up and down a track that stands upright. */
export function moveHandle(names: readonly string[], sketch: Sketch, at: Vector): Handle {
  const first = sketch.components.find(({ name }) => name === names[0]);
  const sliding = names.length === 1 && first !== undefined && slides(first, sketch);
  const seats = sketch.components.find(({ name, lane }) => sliding && name === first.host && !lane);
  const family = familyOf(sketch, names);
  return {
    ...{ label: sliding ? "Slide" : "Move", kind: "move", at },
    drag(from, to, grid) {
      const points = [from, to].map((ray) =>
        seats?.track ? seatOnTrack(seats.frame, seats.track, onTrack(seats.frame, seats.track, ray)) : onLevel(ray, at),
      );
      return points.includes(undefined) ? undefined : planDrag(names, sketch, points as Vector[], grid, family);
    },
    nudge: (right, up, grid) => planNudge(names, sketch, [right, up, 0], grid),
  };
}

function turnHandle({ name, frame }: SketchComponent, sketch: Sketch, reach: number): Handle {
  const [x, y] = rotate(frame.rotation, AXES.y);
  const at = add(frame.at, [x * reach, y * reach, 0]);
  return {
    ...{ label: "Turn", kind: "turn", at },
    drag(from, to, grid) {
      const [before, after] = [from, to].map((ray) => onLevel(ray, at));
      if (!before || !after) return undefined;
      const [across, along] = from.facing ?? from.direction;
      // Seen edge on, the handle rolls: a drag to the right takes the near side to the right.
      const degrees = isEdgeOn(from)
        ? (DEGREES_A_RADIAN * dot(subtract(after, before), [along, -across, 0])) / reach
        : bearingOf(subtract(after, frame.at)) - bearingOf(subtract(before, frame.at));
      return planTurn([name], sketch, degrees, turnStepFor(grid));
    },
    nudge: (right, up, grid) => planTurn([name], sketch, (up - right) * turnStepFor(grid), turnStepFor(grid)),
  };
}

export function handlesOf(names: readonly string[], sketch: Sketch): Handle[] {
  const component = sketch.components.find(({ name, place }) => names.includes(name) && place === "floor");
  if (!component) return [];
  const { name, frame, type, numbers } = component;
  const move = moveHandle(names, sketch, frame.at);
  const raise = along({ origin: frame.at, direction: AXES.z }, "Raise", "raise", (way, grid) =>
    planNudge(names, sketch, [0, 0, way / grid], grid),
  );
  if (names.length > 1) return [move, raise];
  const sizes = (SIZES[type] ?? []).flatMap((size) => sizeHandle(component, sketch, size));
  if (slides(component, sketch)) {
    const host = sketch.components.find((each) => each.name === component.host);
    return [move, ...("height" in numbers ? [raise] : []), ...sizes, ...endHandles(component, host)];
  }
  const solids = sketch.scene.bodies.find((body) => body.name === name)?.solids ?? [];
  const reach = (boundsOf([{ frame: upright(ORIGIN), solids }])?.max[1] ?? 0) + 150;
  return [move, raise, turnHandle(component, sketch, reach), ...sizes];
}
