import { PORT_NOUNS } from "../../../plants/components/definition/ports.ts";
import { AXES, rotate, toLocal, toWorld, type Vector } from "../../../plants/physics/geometry/space.ts";
import { clamp } from "../../../plants/physics/mechanisms/steps.ts";
import { WORKING_HEIGHT } from "../../../plants/twin/placing.ts";
import type { Change } from "../../yaml/changes.ts";
import { lengths, onGrid, onLane, onTrack, snapped, type Values, withUnit } from "../measures.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import type { Kind } from "../types/kinds.ts";

// What it means to put one component on another.

/** The component that is being placed: a new one, or one that is moved. */
export interface Subject {
  name: string;
  kind: Kind;
  tiltDegrees: number;
  numbers: SketchComponent["numbers"];
}

export interface Seat {
  values: Values;
  /** What changes elsewhere in the file. */
  changes?: Change[];
  /** What the user must know of those changes. */
  notice?: string;
  /** Such as "On conveyor1, at 900 mm". */
  says: string;
}

export interface Offer {
  subject: Subject;
  host: SketchComponent;
  sketch: Sketch;
  grid: number;
  /** In the world. Without one, a free place on the host is chosen. */
  point?: Vector;
}

/** Why something does not fit a host that has the right port. */
export type Misfit = string;

/** From a gripper's top to just below its jaws. */
const GRIPPER_REACH = 110;
/** Within this much of a conveyor's end, a bin goes to the end. Within it of a pusher, the bin goes opposite that. */
const NEAR = 200;
const SPACING = 300;
/** From the middle of a carriage to what hangs beside it. */
const OVERHANG = 160;
/** An upright axis stands beside a carriage, with its motor clear of the rails below. */
const COLUMN: Vector = [0, -120, 260];
const HANGING = ["gripper", "magnet-head", "vacuum-head", "spindle", "hopper"];
export const hangs = ({ kind, tiltDegrees }: Subject): boolean => HANGING.includes(kind.type) || tiltDegrees === -90;

const guestsOf = ({ sketch, host, subject }: Offer, link: string): SketchComponent[] =>
  sketch.components.filter(({ name, links }) => links[link] === host.name && name !== subject.name);

const positionOf = ({ numbers: { position } }: SketchComponent): number => Number(position ?? -Infinity);

function freePosition(offer: Offer, length: number): number {
  const { type } = offer.subject.kind;
  if (type === "part-source") return Math.min(200, length / 2);
  const guests = guestsOf(offer, "on");
  const hasEnd = guests.some((each) => each.type === type && positionOf(each) < 0) || guestsOf(offer, "after")[0];
  if (type === "part-sink" && !hasEnd) return length;
  const pusher = guests.findLast((each) => each.type === "pusher");
  if (type === "part-sink" && pusher) return positionOf(pusher);
  const places = Array.from({ length: Math.floor(length / SPACING) }, (_, at) => (at + 2) * SPACING);
  const isFree = (x: number): boolean =>
    x < length && guests.every((each) => Math.abs(positionOf(each) - x) >= SPACING);
  return places.find(isFree) ?? length / 2;
}

/** A bin's side and position, for a place along its lane and across it. */
export function binOn(offer: Offer, along: number, across: number, length: number): Values {
  if (along > length - NEAR && !guestsOf(offer, "after")[0]) return { side: undefined, position: undefined };
  const pusher = guestsOf(offer, "on").find(
    (each) => each.type === "pusher" && Math.abs(positionOf(each) - along) < NEAR,
  );
  if (!pusher) return { side: across > 0 ? "left" : "right", position: withUnit(clamp(along, 0, length)) };
  return { side: pusher.written.side === "right" ? "left" : "right", position: withUnit(positionOf(pusher)) };
}

function seatOnLane(offer: Offer): Seat | Misfit {
  const { subject, host, point, grid } = offer;
  const { type, parameters } = subject.kind;
  const { length: exact, width, bend } = host.lane as NonNullable<SketchComponent["lane"]>;
  if (bend && ["guide", "diverter"].includes(type)) return `A ${type} is straight, and does not fit a curve.`;
  const length = Math.floor(exact);
  const [along, across] = point ? onLane(host, point) : [freePosition(offer, length), 0];
  const position = clamp(snapped(along, grid), 0, length);
  const on = host.name;
  if (type === "part-sink") {
    const values = binOn(offer, position, across, length);
    const says = values.side ? `On the ${values.side} of ${on}, at ${values.position}` : `At the end of ${on}`;
    return { values: { on, ...values }, says };
  }
  if (type === "guide") return { values: { on, from: undefined, to: undefined }, says: `Along ${on}` };
  const values: Values = { on, position: parameters.includes("position") ? withUnit(position) : undefined };
  // The middle third of the lane leaves the side as the type has it.
  const side = Math.abs(across) < width / 6 ? undefined : across > 0 ? "left" : "right";
  const usual = ["pusher", "diverter"].includes(type) ? "left" : "right";
  if (parameters.includes("side") && side) values.side = side === usual ? undefined : side;
  if (type === "pusher") values.stroke = withUnit(width + 20);
  return { values, says: values.position ? `On ${on}, at ${values.position}` : `On ${on}` };
}

function seatOnTrack(offer: Offer): Seat | Misfit {
  const {
    subject: { kind },
    host,
    point,
    grid,
  } = offer;
  const track = host.track as NonNullable<SketchComponent["track"]>;
  const { unit, from, to, max } = track;
  const on = host.name;
  if (["proximity-sensor", "limit-switch"].includes(kind.type) && max === Infinity)
    return `${on} has no end of travel. Use ${host.lane ? "a photo-eye" : "a cam switch"} there.`;
  const isLoad = ["counterweight", "process-force"].includes(kind.type);
  if (isLoad && !(host.ports.includes("mount") && (max < Infinity || ["crank", "cam"].includes(host.type))))
    return `A ${kind.type} does not fit ${on}. Put it on an axis, a cylinder or a pivot.`;
  if (kind.type === "counterweight" && unit === "mm" && rotate(host.frame.rotation, AXES.x)[2] === 0)
    return `${on} is level, so it has no weight to balance.`;
  if (kind.type === "cam-switch" && unit !== "deg") return `${on} does not rotate. Use a limit switch there.`;
  const hasLowLimit = guestsOf(offer, "on").some(({ type, numbers }) => type === kind.type && "below" in numbers);
  const usualShare = hasLowLimit ? 0.9 : 0.1;
  const step = unit === "deg" ? Math.min(grid, 5) : grid;
  const position = clamp(
    snapped(point ? onTrack(host.frame, track, point) : from + (to - from) * usualShare, step),
    from,
    to,
  );
  const says = `On ${on}, at ${withUnit(position, unit)}`;
  if (kind.parameters.includes("below")) {
    const key = position < (from + to) / 2 ? "below" : "above";
    return { values: { on, below: undefined, above: undefined, [key]: withUnit(position, unit) }, says };
  }
  if (!kind.parameters.includes("from")) return { values: { on }, says: `On ${on}` };
  const span = Math.min(unit === "deg" ? 10 : 20, (to - from) / 2);
  const start = clamp(position - span / 2, from, to - span);
  const range = { on, from: withUnit(start, unit), to: withUnit(start + span, unit) };
  const isTorque = kind.type === "process-force" && unit === "deg";
  if (isTorque && max === Infinity) return { values: { on, from: "0 mm", to: "20 mm" }, says: `On ${on}` };
  return { values: isTorque && !("force" in offer.subject.numbers) ? { ...range, force: "1 Nm" } : range, says };
}

function seatAfter(offer: Offer): Seat | Misfit {
  const { subject, host } = offer;
  const [follower] = guestsOf(offer, "after");
  if (follower) return `${follower.name} already follows ${host.name}.`;
  const isOwn = "width" in subject.numbers || !subject.kind.parameters.includes("width");
  const usual = subject.kind.type === "chute" ? undefined : 400;
  const width = host.lane?.width === usual ? undefined : (host.lane?.width ?? 0) + (usual ? 0 : 20);
  // A bin at the end moves on to the new end.
  const bins = guestsOf(offer, "on").filter((each) => each.type === "part-sink" && positionOf(each) < 0);
  return {
    values: { after: host.name, ...(!isOwn && width !== undefined && { width: withUnit(width) }) },
    changes: bins.map(({ name }) => ({ path: ["components", name, "on"], value: subject.name })),
    notice: bins.map(({ name }) => `${name} moves on to the new end.`).join(" ") || undefined,
    says: `Joined to the end of ${host.name}`,
  };
}

/** The wires of a built-in drive or valve go. The first goes on to the real one, if that has such a terminal free. */
export function handingOver(
  { wires }: Sketch,
  from: string[],
  to: string | undefined,
): Pick<Seat, "changes" | "notice"> {
  const old = wires.filter(({ input }) => from.includes(input));
  const changes: Change[] = old.map(({ input }) => ({ path: ["wiring", input] }));
  // On a conveyor, reverse only chooses the way. On a motor it would also start it.
  const [{ input: after = "", expression = "" } = {}] = old;
  if (to && old.length === 1 && after === from[0] && !wires.some(({ input }) => input === to))
    return {
      changes: [{ path: ["wiring", to], value: expression, after }, ...changes],
      notice: `The wire from ${expression} now goes to ${to}.`,
    };
  const lost = old.map((wire) => `The wire from ${wire.expression} to ${wire.input} no longer fits, and is removed.`);
  return { changes, notice: lost.join(" ") || undefined };
}

/** By one of the subject's links. Undefined if the host has not got that link's port. */
export function seatByLink(offer: Offer, link: string): Seat | Misfit | undefined {
  const { subject, host, sketch } = offer;
  const { port, takes } = subject.kind.links[link];
  if (!host.ports.includes(port)) return undefined;
  if (link === "after") return seatAfter(offer);
  if (link === "on" && port === "lane") return seatOnLane(offer);
  if (link === "on" && port === "track") return seatOnTrack(offer);
  const [taker] = takes ? guestsOf(offer, link) : [];
  if (taker) return `${taker.name} already has the ${takes} of ${host.name}. Delete ${taker.name} first.`;
  const values = { [link]: host.name };
  if (link === "motor") {
    const direct = ["forward", "reverse", "slow"].map((terminal) => `${host.name}.${terminal}`);
    return { values, ...handingOver(sketch, direct, undefined), says: `Feeds ${host.name}` };
  }
  if (link !== "drives") return { values, says: `${link === "on" ? "On" : "Connected to"} ${host.name}` };
  const isFed = sketch.components.some(({ links }) => links.motor === subject.name);
  const terminal = subject.kind.type === "induction-motor" && !isFed ? `${subject.name}.forward` : undefined;
  const builtIn = host.lane || host.type === "spindle" ? [`${host.name}.run`, `${host.name}.reverse`] : [];
  return { values, ...handingOver(sketch, builtIn, terminal), says: `Drives ${host.name}` };
}

function offsetOnCarriage({ subject, host }: Offer): Vector {
  const { mountingPoint, frame } = host;
  if (Math.abs(rotate(frame.rotation, AXES.x)[2]) > 0.7) {
    const outwards = toLocal(
      mountingPoint,
      toWorld({ ...mountingPoint, rotation: frame.rotation }, [0, 0, subject.kind.type === "linear-axis" ? 120 : 90]),
    );
    return onGrid(outwards, 10);
  }
  if (subject.kind.type === "linear-axis" && subject.tiltDegrees === 90) return COLUMN;
  if (!hangs(subject)) return [0, 0, 0];
  if (subject.kind.type !== "cylinder") return [0, -OVERHANG, 0];
  // At the end of its stroke, a gripper on it just clears the usual working height.
  const top = WORKING_HEIGHT + GRIPPER_REACH + Number(subject.numbers.stroke ?? 100) - mountingPoint.at[2];
  return [0, -OVERHANG, Math.abs(top) < 500 ? Math.round(top) : 0];
}

export function seatOnMount(offer: Offer): Seat {
  const { subject, host, point, grid } = offer;
  const [x, y, z] = point ? toLocal(host.mountingPoint, point) : [0, 0, 0];
  let at: Vector = [snapped(x, grid), snapped(y, grid), Math.round(z)];
  if (host.type === "linear-axis") at = offsetOnCarriage(offer);
  else if (host.ports.includes("mount"))
    at = host.track?.unit === "deg" && !hangs(subject) ? [at[0], at[1], 0] : [0, 0, 0];
  const isCross = host.type === "linear-axis" && subject.kind.type === host.type && subject.tiltDegrees >= 0;
  const values = {
    mount: host.name,
    at: at.some((each) => each !== 0) ? lengths(at) : undefined,
    turn: isCross ? "90 deg" : undefined,
  };
  return { values, says: `Mounted on ${host.name}` };
}

/** What a type cannot do without, as the thing to drop it on. */
export function neededHost({ links }: Kind): string | undefined {
  const link = Object.values(links).find(({ optional, usual }) => !optional && !usual);
  return link && PORT_NOUNS[link.port];
}
