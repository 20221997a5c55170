import { SHELVES } from "../../../plants/components/catalogue.ts";
import type { Value } from "../../yaml/changes.ts";
import type { Kind } from "../types/kinds.ts";
import { GROUPS, type Group } from "./groups.ts";

/** One tile of the palette: a group, or a single component. Its `id` is also the name of its picture. */
export interface Item extends Group {
  shelf: string;
  /** Other words that people search it by. */
  words: string;
}

/** What people call a type, where that is not its own name: the stem of a new one's name, its title, and other words. */
// biome-ignore format: a table
const CALLED: Record<string, [stem: string, title?: string, words?: string]> = {
  "servo-amplifier": ["amp", "", "motor drive pulse"],
  "stepper-drive": ["stepper", "", "motor pulse"],
  "induction-motor": ["motor"],
  inverter: ["inverter", "", "vfd frequency"],
  "control-relay": ["relay"],
  "timer-relay": ["timer"],
  "linear-axis": ["axis", "", "slide ball screw gantry carriage"],
  "rotary-table": ["table", "", "index turntable"],
  "roll-feeder": ["feeder"],
  "belt-conveyor": ["conveyor"],
  "roller-conveyor": ["conveyor"],
  "curved-conveyor": ["curve", "", "bend"],
  "part-source": ["source", "", "boxes emitter infeed"],
  "part-sink": ["bin", "Bin", "remover container"],
  "air-supply": ["air"],
  "solenoid-valve": ["valve"],
  cylinder: ["cylinder", "", "pneumatic piston actuator"],
  "rotary-actuator": ["swivel"],
  "part-stop": ["stopper", "", "stopper blade"],
  gripper: ["gripper", "", "chuck clamp hand"],
  "magnet-head": ["magnet"],
  "vacuum-head": ["vacuum", "", "suction cup"],
  "proximity-sensor": ["dog", "", "dog home reed"],
  "limit-switch": ["limit", "", "float end"],
  "photo-eye": ["eye", "Photo-eye", "photoelectric beam light barrier"],
  "inductive-sensor": ["metalSensor"],
  "absolute-encoder": ["encoder"],
  "process-valve": ["valve"],
  "emergency-stop": ["estop", "", "e-stop mushroom"],
  "guard-door": ["door"],
  "light-curtain": ["curtain"],
  "two-hand-control": ["twoHands", "Two-hand control"],
  "hazard-zone": ["zone"],
  "push-button": ["button"],
  "toggle-switch": ["toggle"],
  "touch-panel": ["hmi", "", "hmi got screen"],
};

/** A start for the parameters that have no default. Those of a place come from where it is dropped. */
const FIRST_VALUES: Record<string, Record<string, Value>> = {
  transmitter: { from: "0 mm", to: "1000 mm" },
  counterweight: { mass: "5 kg" },
  "process-force": { force: "100 N" },
  chute: { tilt: "-20 deg" },
};

function itemOf({ type, summary }: Pick<Kind, "type" | "summary">, shelf: string): Item {
  const isUnit = /^fx/.test(type);
  const plain = type.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()).replace(/[^\p{L}\p{N}_]/gu, "");
  const [stem, title, words = ""] = CALLED[type] ?? [isUnit ? "unit" : plain];
  const spelt = isUnit ? type.toUpperCase() : type[0].toUpperCase() + type.slice(1).replaceAll("-", " ");
  const members = { [stem]: { type, ...FIRST_VALUES[type] } };
  return {
    id: type,
    title: title || spelt,
    summary: summary.split(/(?<=\.) /)[0].replaceAll("`", ""),
    shelf,
    words,
    members,
  };
}

/** A machine is begun with these. The others follow in the order of the reference. */
const FIRST_SHELVES = ["Conveying", "Sensors", "Pneumatics and handling", "Mechanisms"];

const BUILT_IN: Item[] = [
  ...GROUPS.map(({ twin: _, ...group }) => ({ ...group, id: `group-${group.id}`, shelf: "Ready-made", words: "" })),
  ...[...new Set([...FIRST_SHELVES, ...Object.keys(SHELVES)])].flatMap((shelf) =>
    SHELVES[shelf].map((definition) => itemOf(definition, shelf)),
  ),
];

export function paletteWith(ownKinds: readonly Kind[]): Item[] {
  return [...ownKinds.map((kind) => itemOf(kind, "Your own")), ...BUILT_IN];
}

/** The items that have every word of a search. Those that have them in their title come first. */
export function search(items: readonly Item[], query: string): Item[] {
  const words = query.toLowerCase().split(/[\s-]+/);
  const has = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const rankOf = ({ id, title, words: others, shelf, summary }: Item): number =>
    [title, `${title} ${id} ${others}`, `${title} ${id} ${others} ${shelf} ${summary}`].findIndex(has);
  return items.filter((item) => rankOf(item) >= 0).sort((a, b) => rankOf(a) - rankOf(b));
}
