import { refuse } from "../../../engine/simulation/diagnostic.ts";
import type { Change } from "../../yaml/changes.ts";
import { changing, type Editor } from "../edit.ts";
import { onLane, placing, type Values } from "../measures.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import { HOST_LINKS, kindOf } from "../types/kinds.ts";
import { type Aim, familyOf, type Plan, seatFor } from "./drop.ts";
import { type Misfit, type Seat, type Subject, seatByLink, seatOnMount } from "./seats.ts";

const GRID = 10;

export function componentOf({ components }: Sketch, name: string): SketchComponent {
  return components.find((each) => each.name === name) ?? refuse(`There is no component ${name} any more.`);
}

export function subjectOf({ name, type, numbers }: SketchComponent, sketch: Sketch): Subject {
  return { name, numbers, kind: kindOf(type, sketch), tiltDegrees: Number(numbers.tilt ?? 0) };
}

/** The changes that give a component these values. What it has already is left as it is written. */
export function setting({ name, written }: SketchComponent, values: Values): Change[] {
  return Object.entries(values).flatMap(([key, value]) =>
    JSON.stringify(written[key]) === JSON.stringify(value)
      ? []
      : { path: ["components", name, key], value, ...(!(key in written) && isHost(key) && { after: "type" }) },
  );
}

const isHost = (key: string): boolean => key === "mount" || HOST_LINKS.includes(key);

/** Without all that ties it to its host. */
export function loosened({ type, links, written }: SketchComponent): Values {
  const keys = ["at", ...Object.keys(written).filter(isHost)];
  if (links.on) keys.push("position", ...(type === "part-sink" ? ["side"] : []));
  return Object.fromEntries(keys.map((key) => [key, undefined]));
}

function reseating(component: SketchComponent, { values, changes = [] }: Seat): Change[] {
  const isFree = !Object.keys(values).some(isHost);
  if (isFree && !values.at) return [...setting(component, values), ...changes];
  const { turn, tilt } = placing(component.frame);
  const upright = values.on || values.through ? { turn: undefined, tilt: undefined } : { turn: undefined, tilt };
  // A pusher that is there already keeps its stroke.
  const { stroke: _, ...placed } = values;
  return [
    ...setting(component, { ...loosened(component), ...(isFree ? { turn, tilt } : upright), ...placed }),
    ...changes,
  ];
}

/** What dropping a component that is in the twin would do. */
export function planMove(name: string, sketch: Sketch, aim: Aim): Plan | Misfit {
  const component = componentOf(sketch, name);
  const seat = seatFor(subjectOf(component, sketch), sketch, aim);
  if (typeof seat === "string") return seat;
  return { changes: reseating(component, seat), names: [name], says: seat.says, notice: seat.notice };
}

/** Puts a component on another, in the way that a drop would. */
export function attaching(name: string, aim: Aim): Editor {
  return (twin) => {
    const plan = planMove(name, twin.sketch, aim);
    if (typeof plan === "string") refuse(`${name}: ${plan}`);
    return { ...changing(plan.changes)(twin), notice: plan.notice };
  };
}

/** Gives a component a host by `mount`, `on`, `after` or `through`. Without a host, it stays where it is in the world. */
export function rehosting(name: string, link: string, hostName: string | undefined): Editor {
  return (twin) => {
    const { sketch } = twin;
    const component = componentOf(sketch, name);
    const subject = subjectOf(component, sketch);
    if (hostName === undefined) {
      const place = subject.kind.place === "floor" ? placing(component.frame) : {};
      const values =
        component.host && component.host !== component.links[link] ? {} : { ...loosened(component), ...place };
      return changing(setting(component, { ...values, [link]: undefined }))(twin);
    }
    if (familyOf(sketch, [name]).includes(hostName)) refuse(`${hostName} stands on ${name}. Choose another component.`);
    const host = componentOf(sketch, hostName);
    const [along, across] = onLane(host, component.frame.at);
    const isBeside = host.lane && along > 0 && along < host.lane.length && Math.abs(across) < host.lane.width + 500;
    const offer = { subject, host, sketch, grid: GRID, point: isBeside ? component.frame.at : undefined };
    const seat = link === "mount" ? seatOnMount(offer) : seatByLink(offer, link);
    if (typeof seat === "string") refuse(seat);
    return changing(reseating(component, seat ?? { values: { [link]: hostName }, says: "" }))(twin);
  };
}

/**
 * Components without `at` stand in rows, in the order of the file. So an edit of one can shift the others. These changes
 * keep them where they were.
 */
export function keepingRows(before: Sketch, after: Sketch): Change[] {
  const rowsOf = ({ components }: Sketch): SketchComponent[] =>
    components.filter(({ place, host, written, type }) => place === "floor" && !host && !written.at && type);
  const isFaulty = [before, after].some(({ mistakes }) =>
    mistakes.some(({ path, severity }) => severity === "error" && path[0] === "components"),
  );
  const earlier = new Map(rowsOf(before).map(({ name, frame }) => [name, frame]));
  return (isFaulty ? [] : rowsOf(after)).flatMap((component) => {
    const frame = earlier.get(component.name);
    return frame && frame.at[1] !== component.frame.at[1] ? setting(component, { at: placing(frame).at }) : [];
  });
}
