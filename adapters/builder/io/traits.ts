import { Problems } from "../../../engine/simulation/diagnostic.ts";
import { parseQuantity } from "../../../plants/expression/units.ts";
import { AXES, rotate } from "../../../plants/physics/geometry/space.ts";
import type { Side } from "../../../plants/twin/terminals.ts";
import type { SketchComponent } from "../sketch.ts";
import type { Circuit, End } from "./circuit.ts";
import { memberOf } from "./names.ts";
import { meaningsOf } from "./words.ts";

/** Something that a comment could say of a terminal, in one of the meanings of words.ts. */
export interface Trait {
  meaning: string;
  /** A `role` tells it from the component's other terminals. What it is `near` describes it without naming it. */
  from: "name" | "type" | "role" | "place" | "near";
  /** Why it is so, where the names do not show that. */
  reason?: string;
}

// biome-ignore format: a table
const OF_TYPE: Record<string, string> = {
  "belt-conveyor": "belt motor", "roller-conveyor": "belt roller motor", "curved-conveyor": "belt curve motor",
  "induction-motor": "motor", inverter: "motor inverter", contactor: "contactor", "control-relay": "contactor",
  "servo-amplifier": "axis motor", "stepper-drive": "axis motor", "linear-axis": "axis", "rotary-table": "table",
  "solenoid-valve": "valve", cylinder: "cylinder", "rotary-actuator": "cylinder swing rotate", pusher: "pusher cylinder",
  "part-stop": "stopper cylinder", diverter: "diverter gate cylinder", hopper: "hopper gate", gripper: "grip",
  "magnet-head": "magnet", "vacuum-head": "vacuum", "part-source": "feeder part", "air-supply": "air",
  "photo-eye": "eye part", "inductive-sensor": "metal part", "colour-sensor": "colour part", "distance-sensor": "distance part",
  "proximity-sensor": "dog", "limit-switch": "limit", "cam-switch": "cam", encoder: "encoder",
  "push-button": "button", "toggle-switch": "switch", selector: "switch selector mode", "emergency-stop": "emergency stop button",
  lamp: "lamp", "tower-light": "lamp tower", buzzer: "buzzer", "guard-door": "door", spindle: "spindle drill motor",
};

/** By a terminal's name. One that is not here has the words of its name. */
// biome-ignore format: a table
const OF_TERMINAL: Record<string, string> = {
  run: "run out", forward: "run out", reverse: "back", solenoid: "out", extend: "out", retract: "back",
  extended: "out", retracted: "back home", opened: "open", gripping: "held close part", closed: "close", sealed: "held part",
  servoOn: "enable run", direction: "direction out", inPosition: "position", power: "power run", suction: "run",
  forwardEnable: "lsp", reverseEnable: "lsn", brakeRelease: "brake", absReady: "abs", outputStop: "mrs",
  coil: "run", output: "", contact: "",
};

/** The terminal that is meant when only its component is named. */
const CHIEF = new Set(
  "run forward solenoid extend suction coil output contact heater demand pulse direction".split(" "),
);
const CHIEF_OF_TYPE: Record<string, string> = {
  lamp: "power",
  buzzer: "power",
  "magnet-head": "power",
  "part-source": "enable",
  "air-supply": "enable",
  "vacuum-head": "sealed",
};

const ACROSS_LANE = ["pusher", "diverter", "part-stop"];
const PART_SENSORS = ["photo-eye", "inductive-sensor", "colour-sensor", "distance-sensor"];
/** How far ahead of a pusher its sensor can be, in millimetres. */
const NEAR = 600;
/** The cosine within which a travel counts as along an axis of the world. */
const ALONG = 0.9;

const traits = (meanings: string, from: Trait["from"], reason?: string): Trait[] =>
  meanings.split(" ").flatMap((meaning) => (meaning ? { meaning, from, reason } : []));

function namesOf({ name, type, written: { label } }: SketchComponent, from: Trait["from"]): Trait[] {
  const meanings = meaningsOf(`${name} ${typeof label === "string" ? label : ""}`);
  // The word is more often that of a button or a lamp.
  return traits(meanings.filter((meaning) => type !== "part-stop" || meaning !== "stop").join(" "), from);
}

/** The palette counts each type by itself, so conveyor1 can have contactor2. A comment's number is that of the mechanism. */
function namesIn(circuit: Circuit, chain: SketchComponent[]): Trait[] {
  const { on, drives } = chain[0].links;
  const serves = drives !== undefined || (on !== undefined && !circuit.component(on)?.lane);
  return chain.flatMap((component, at) =>
    namesOf(component, "name").filter(({ meaning }) => !/^\d/.test(meaning) || (at === 0 && !serves)),
  );
}

const typeWordsOf = ({ type }: SketchComponent): string => OF_TYPE[type] ?? meaningsOf(type).join(" ");

function positionOf({ written: { position } }: SketchComponent): number {
  return new Problems().attempt({}, () => parseQuantity(String(position), "mm")) ?? Number.NaN;
}

/** The axis of the world that a mechanism travels along, and the words for its two ways. */
function travelOf({ type, frame }: SketchComponent): { axis: string; out: string; back: string } | undefined {
  if (type !== "linear-axis" && type !== "cylinder") return undefined;
  const way = rotate(frame.rotation, AXES.x);
  const at = way.findIndex((share) => Math.abs(share) > ALONG);
  if (at < 0) return undefined;
  const words = [
    ["right", "left"],
    ["", ""],
    ["up", "down"],
  ][at];
  const [out, back] = way[at] > 0 ? words : words.toReversed();
  return { axis: "xyz"[at], out, back };
}

/** The conveyors of a line, in the order in which parts pass them. */
function lineOf(circuit: Circuit, lane: SketchComponent): SketchComponent[] {
  const line = [lane];
  for (let at = circuit.component(lane.links.after); at && !line.includes(at); at = circuit.component(at.links.after))
    line.unshift(at);
  for (let [at] = circuit.naming(lane, "after"); at && !line.includes(at); [at] = circuit.naming(at, "after"))
    line.push(at);
  return line;
}

function placeOnLine(circuit: Circuit, sensor: SketchComponent, lane: SketchComponent): Trait[] {
  const line = lineOf(circuit, lane);
  const placed = line.flatMap((each, at) => {
    const start = line.slice(0, at).reduce((sum, { lane }) => sum + (lane?.length ?? 0), 0);
    return circuit.naming(each, "on").map((component) => ({
      component,
      along: start + positionOf(component),
      height: Math.round(component.frame.at[2] - each.frame.at[2]),
    }));
  });
  const alike = placed.filter(({ component }) => component.type === sensor.type);
  const own = alike.find(({ component }) => component === sensor);
  if (!own) return [];
  const lowest = Math.min(...alike.map(({ height }) => height));
  const others = alike.filter((each) => each !== own);
  if (others.length > 0 && others.every(({ height }) => height < own.height - 20))
    return traits("tall", "place", `it is the highest on ${lane.name}`);
  const highest = Math.max(...alike.map(({ height }) => height));
  // The one that is set higher than all others measures the parts, and the others tell where they are.
  const top = alike.filter(({ height }) => height >= highest - 20);
  const level = top.length === 1 && alike.length > 1 ? others.filter((each) => each !== top[0]) : others;
  const served = placed.filter(({ component, along }) => {
    const gapOf = (each: { along: number }): number => Math.abs(along - each.along);
    const isNearest = level.every((each) => gapOf(each) > gapOf(own));
    return ACROSS_LANE.includes(component.type) && isNearest && along - own.along > -NEAR / 4 && gapOf(own) <= NEAR;
  });
  const isFirst = level.every(({ along }) => along > own.along);
  const isLast = level.every(({ along }) => along < own.along);
  const isEarly = own.along < line.reduce((sum, { lane }) => sum + (lane?.length ?? 0), 0) / 2;
  return [
    ...(isFirst && (level.length > 0 || isEarly) ? traits("entry", "place", `it is the first on ${lane.name}`) : []),
    ...(isLast && (level.length > 0 || !isEarly) ? traits("exit", "place", `it is the last on ${lane.name}`) : []),
    ...(own.height === lowest && highest > lowest + 20 ? traits("short", "place", `it is low on ${lane.name}`) : []),
    ...served.flatMap(({ component }) =>
      traits(`gate position ${typeWordsOf(component).split(" ")[0]}`, "near", `it is at ${component.name}`),
    ),
  ];
}

/** What a pusher sorts out: the parts that the bin across from it accepts. */
function sortedBy(circuit: Circuit, pusher: SketchComponent, lane: SketchComponent): Trait[] {
  return circuit
    .naming(lane, "on")
    .filter((bin) => bin.written.accepts && Math.abs(positionOf(bin) - positionOf(pusher)) < NEAR / 2)
    .flatMap(({ name, written: { accepts } }) =>
      traits(meaningsOf(String(accepts)).join(" "), "place", `${name} beside it accepts ${accepts}`),
    );
}

function placeOnTrack({ type, written }: SketchComponent, host: SketchComponent): Trait[] {
  if (type === "proximity-sensor") return traits("home", "type");
  if (type !== "limit-switch") return [];
  const way = written.above === undefined ? "back" : "out";
  const words = `${way} ${travelOf(host)?.[way] ?? ""} ${host.type === "tank" ? (way === "out" ? "tall up" : "short down") : ""}`;
  return traits(words, "place", `it is at the ${way === "out" ? "far" : "near"} end of ${host.name}`);
}

function placeOf(circuit: Circuit, component: SketchComponent): Trait[] {
  const host = circuit.component(component.links.on);
  const mechanism = host ?? circuit.component(component.links.drives) ?? component;
  const { axis } = travelOf(mechanism) ?? {};
  // A name such as xAxis goes ahead of how the machine happens to stand in the picture.
  const isLettered = meaningsOf(mechanism.name).some((meaning) => /^[xyz]$/.test(meaning));
  const along =
    axis && !isLettered ? traits(axis, "place", `${mechanism.name} travels along ${axis.toUpperCase()}`) : [];
  const colour = typeof component.written.colour === "string" ? meaningsOf(component.written.colour) : [];
  const common = [...along, ...traits(colour.join(" "), "place")];
  if (mechanism === component) return common;
  const near = [...namesOf(mechanism, "near"), ...traits(typeWordsOf(mechanism), "near")];
  // The number of conveyor1 is not that of a sensor on it.
  const beside = [...common, ...near.filter(({ meaning }) => !host?.lane || !/^\d/.test(meaning))];
  if (!host) return beside;
  if (!host.lane) return [...beside, ...placeOnTrack(component, host)];
  if (PART_SENSORS.includes(component.type)) return [...beside, ...placeOnLine(circuit, component, host)];
  return [...common, ...(ACROSS_LANE.includes(component.type) ? sortedBy(circuit, component, host) : [])];
}

function roleOf({ works, chain: [component] }: End): Trait[] {
  const member = memberOf(works);
  const own = traits(OF_TERMINAL[member] ?? meaningsOf(member).join(" "), "role");
  const way = (["out", "back"] as const).find((each) => own.some(({ meaning }) => meaning === each));
  if (!way) return own;
  const word = travelOf(component)?.[way] ?? "";
  const grips = component.type === "gripper" || meaningsOf(component.name).includes("grip");
  return [
    ...own,
    ...traits(word, "role", `${component.name} goes ${word} that way`),
    ...(grips ? traits(way === "out" ? "close held" : "open", "role") : []),
  ];
}

export function isChief({ works, chain }: End): boolean {
  const member = memberOf(works);
  return (
    CHIEF.has(member) || chain.some(({ type }) => CHIEF_OF_TYPE[type] === member && works.startsWith(chain[0].name))
  );
}

export function traitsOf(circuit: Circuit, end: End, side: Side): Trait[] {
  const { chain, works } = end;
  const last = chain[chain.length - 1];
  const member = memberOf(works);
  const sensing = last.place === "floor" ? "sensor switch" : "switch";
  const isReed = member === "extended" || member === "retracted";
  return [
    ...roleOf(end),
    ...namesIn(circuit, chain),
    ...chain.flatMap((component) => traits(typeWordsOf(component), "type")),
    ...placeOf(circuit, chain[0]),
    ...(side === "X" ? traits(`${sensing} ${isReed ? "limit position exit" : ""}`, "near") : []),
    ...(member === "solenoid" ? traits("valve", "near") : []),
    ...(member === "a" || member === "b" ? traits("phase", "near") : []),
  ];
}
