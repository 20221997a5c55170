import { listOf } from "../../../engine/simulation/wording.ts";
import { PULSE_TERMINALS } from "../../../plants/components/drives/pulse-receiver.ts";
import { findUnit } from "../../../plants/expression/units.ts";
import type { Change } from "../../yaml/changes.ts";
import { placing } from "../measures.ts";
import type { Sketch, SketchComponent } from "../sketch.ts";
import type { FormEntries, FormValue } from "../types/fields.ts";
import type { FormAction } from "./actions.ts";
import { componentNamed, kindsFedBy, kindsIn } from "./options.ts";
import { inUnit, splitQuantity } from "./typing.ts";
import { changesBetween, isMap, listIn, mapIn, textIn, valueAt } from "./values.ts";

// Fields that need each other change together, so that no choice from a list leaves a mistake behind.

/** An edit of one component, while it is being made. */
export interface Draft {
  component: SketchComponent;
  sketch: Sketch;
  action: FormAction;
  /** Its entry after the action. A coupling replaces what it changes in here, and alters nothing deeper. */
  entry: FormEntries;
  /** Elsewhere in the file. */
  changes: Change[];
  notices: string[];
  /** A key's default. */
  usual(key: string): FormValue | undefined;
}

type Coupling = (draft: Draft) => void;

const USUAL_WALK = "500 mm";
const USUAL_RADIUS = "200 mm";

function unwire({ sketch, changes, notices }: Draft, name: FormValue | undefined, terminals: readonly string[]): void {
  const wires = sketch.wires.filter(({ input }) => terminals.some((terminal) => input === `${name}.${terminal}`));
  changes.push(...wires.map(({ input }) => ({ path: ["wiring", input] })));
  for (const { input, expression } of wires)
    notices.push(`The wire from ${expression} to ${input} no longer fits, and was removed.`);
}

/** When the key that was set has one of these values, or its default, the terminal is not there. */
const lacking =
  (terminal: string, value: string): Coupling =>
  (draft) => {
    const [key] = draft.action.path;
    if ((draft.entry[key] ?? draft.usual(key)) === value) unwire(draft, draft.component.name, [terminal]);
  };

/** A key that is set takes the place of others. */
const replacing =
  (...others: string[]): Coupling =>
  ({ entry, action }) => {
    if (entry[action.path[0]] !== undefined) for (const other of others) delete entry[other];
  };

function rounded(entry: FormEntries, usual?: FormValue): FormEntries {
  const size = entry.size ?? usual;
  if (!Array.isArray(size) || size.length !== 3 || (entry.shape !== "cylinder" && entry.shape !== "ball")) return entry;
  const round = [size[0], size[0], size[entry.shape === "ball" ? 0 : 2]];
  return round.every((each, at) => each === size[at]) ? entry : { ...entry, size: round };
}

const roundBlock: Coupling = ({ entry, usual }) => void Object.assign(entry, rounded(entry, usual("size")));

/** The one name that went and the one that came, if an action did no more. */
function swapIn(before: readonly FormValue[], after: readonly FormValue[]): [gone?: string, come?: string] {
  const [gone, come] = [before.filter((each) => !after.includes(each)), after.filter((each) => !before.includes(each))];
  return gone.length === 1 && come.length <= 1 ? [textIn(gone[0]), textIn(come[0])] : [];
}

const followParts: Coupling = ({ component, sketch, action, entry, changes, notices }) => {
  if (Array.isArray(entry.parts))
    entry.parts = entry.parts.map((part, at) =>
      isMap(part) && String(at) === action.path[1] && action.kind === "set" ? rounded(part) : part,
    );
  const [before, after] = [kindsIn(component.written, sketch), kindsIn(entry, sketch)];
  const fed = [
    ...after,
    ...kindsFedBy(
      sketch.components.filter(({ name }) => name !== component.name),
      sketch,
    ),
  ];
  const [renamed, come] = swapIn(before, after);
  // A name that is only emptied is about to be typed anew.
  const gone = action.path[2] === "name" && !come ? [] : before.filter((kind) => !fed.includes(kind));
  for (const { name, type, written } of sketch.components) {
    const accepted = listIn(written.accepts);
    if (type !== "part-sink" || !gone.some((kind) => accepted.includes(kind))) continue;
    const kept = accepted.flatMap((kind) =>
      kind === renamed && come ? [come] : gone.includes(String(kind)) ? [] : [kind],
    );
    const value = typeof written.accepts === "string" || kept.length === 0 ? kept[0] : kept;
    changes.push(...changesBetween(["components", name, "accepts"], written.accepts, value));
    notices.push(`${name} now accepts ${kept.length > 0 ? listOf(kept.map(String), "and") : "any kind"}.`);
  }
};

/** Wires follow a member that is renamed, and go with one that is removed. */
function followMember({ component, sketch, action, changes, notices }: Draft, gone?: string, come?: string): void {
  const NAME = /^[\p{L}\p{N}_]+$/u;
  if (!gone || !NAME.test(gone) || (come ? !NAME.test(come) : action.kind !== "remove")) return;
  const member = new RegExp(
    `(?<![\\p{L}\\p{N}_.])${component.name.replace(/[^\p{L}\p{N}_]/gu, ".")}\\.${gone}(?![\\p{L}\\p{N}_])`,
    "gu",
  );
  for (const { input, expression } of sketch.wires) {
    if (expression.search(member) < 0) continue;
    const path = ["wiring", input];
    if (come) changes.push({ path, value: expression.replace(member, () => `${component.name}.${come}`) });
    else if (
      expression
        .replace(member, "")
        .replace(/not |!/, "")
        .trim() === ""
    ) {
      changes.push({ path });
      notices.push(`The wire from ${expression} to ${input} was removed too.`);
    } else notices.push(`The wire to ${input} still names ${component.name}.${gone}. Change it in the I/O map.`);
  }
  if (come)
    notices.push(
      `${component.name}.${gone} is now ${component.name}.${come}, also in the wires. Change any test that names it.`,
    );
}

const followPositions: Coupling = (draft) => {
  const { component, entry, usual } = draft;
  const [before, after] = [component.written, entry].map(({ positions }) => listIn(positions ?? usual("positions")));
  const [gone, come] = swapIn(before, after);
  if (gone && entry.start === gone && come) entry.start = come;
  if (entry.start && before.includes(entry.start) && !after.includes(entry.start)) delete entry.start;
  followMember(draft, gone, come);
};

const followKeys: Coupling = (draft) => {
  const [before, after] = [draft.component.written, draft.entry].map((each) =>
    Object.keys(mapIn(each[draft.action.path[0]])),
  );
  followMember(draft, ...swapIn(before, after));
};

const leaveLane: Coupling = ({ component, entry }) => {
  if (entry.on !== undefined) return;
  delete entry.position;
  if (component.type === "part-sink") delete entry.side;
};

const placeBin: Coupling = ({ entry, sketch }) => {
  const lane = componentNamed(sketch, textIn(entry.on))?.lane;
  if ((entry.side ?? "end") === "end") delete entry.position;
  else if (lane) entry.position ??= `${Math.round(lane.length / 20) * 10} mm`;
};

/** The wire of a built-in drive or valve goes to the real one that takes its place, if that has such a terminal free. */
function handOver(draft: Draft, from: string, terminal: string, to: string | undefined): void {
  const { sketch, changes, notices } = draft;
  const wire = sketch.wires.find(({ input }) => input === `${from}.${terminal}`);
  if (!wire || !to || sketch.wires.some(({ input }) => input === to)) {
    unwire(draft, from, [terminal]);
    return;
  }
  changes.push({ path: ["wiring", to], value: wire.expression, after: wire.input }, { path: ["wiring", wire.input] });
  notices.push(`The wire from ${wire.expression} now goes to ${to}.`);
}

const moveSolenoid: Coupling = (draft) => {
  const valve = componentNamed(draft.sketch, textIn(draft.entry.valve));
  if (valve)
    handOver(
      draft,
      draft.component.name,
      "solenoid",
      valve.type === "solenoid-valve" ? `${valve.name}.extend` : undefined,
    );
};

const balance: Coupling = ({ entry, sketch }) => {
  if (componentNamed(sketch, textIn(entry.on))?.track?.unit === "deg") entry.radius ??= USUAL_RADIUS;
  else delete entry.radius;
};

const takeShaft: Coupling = (draft) => {
  const { component, sketch } = draft;
  const driven = componentNamed(sketch, textIn(draft.entry.drives));
  if (driven && !sketch.ownTypes.includes(driven.type)) {
    // On a conveyor, reverse only chooses the way. On a motor it also starts it.
    const isPlain =
      component.type === "induction-motor" && !sketch.wires.some(({ input }) => input === `${driven.name}.reverse`);
    const isFed = sketch.components.some(({ links }) => links.motor === component.name);
    handOver(draft, driven.name, "run", isPlain && !isFed ? `${component.name}.forward` : undefined);
    unwire(draft, driven.name, ["reverse"]);
  }
  const unit = driven?.track?.unit;
  if (!unit || !draft.entry.settlingWindow || !Number.isNaN(inUnit(draft.entry.settlingWindow, unit))) return;
  delete draft.entry.settlingWindow;
  draft.notices.push(`The settling window was not in ${unit}, and has its default again.`);
};

const changePulseForm: Coupling = (draft) => {
  const form = draft.entry.pulseInput ?? draft.usual("pulseInput");
  if (form !== "a-b") delete draft.entry.multiplier;
  unwire(
    draft,
    draft.component.name,
    Object.entries(PULSE_TERMINALS).flatMap(([each, terminals]) => (each === form ? [] : terminals)),
  );
};

const sendPerson: Coupling = (draft) => {
  const { entry, action, component } = draft;
  if (action.path[0] === "through") replacing("into", "distance", "at", "turn", "tilt", "mount")(draft);
  else replacing("through", "distance")(draft);
  if (entry.through || (!component.written[action.path[0]] && !component.written.through)) return;
  if (!entry.into) entry.distance ??= USUAL_WALK;
  if (component.written.through)
    for (const [key, value] of Object.entries(placing(component.frame))) if (value) entry[key] = value;
};

const shareUnit: Coupling = ({ entry, action }) => {
  const [key] = action.path;
  const other = key === "from" ? "to" : "from";
  const [unit, digits] = [splitQuantity(textIn(entry[key]) ?? "")?.[1], splitQuantity(textIn(entry[other]) ?? "")?.[0]];
  if (unit && digits && findUnit(unit) && Number.isNaN(inUnit(valueAt(entry, other), unit)))
    entry[other] = `${digits} ${unit}`;
};

/** A cam switch with a lobe for each station keeps one for each. */
const followStations: Coupling = ({ component, sketch, entry, usual, changes, notices }) => {
  const value = textIn(entry.stations ?? usual("stations")) ?? "";
  const old = component.numbers.stations;
  for (const { name, links, numbers } of /^[1-9]\d*$/.test(value) && Number(value) !== old ? sketch.components : []) {
    if (links.on !== component.name || numbers.lobes !== old || old === 1) continue;
    changes.push({ path: ["components", name, "lobes"], value });
    notices.push(`${name} now has ${value} lobes too.`);
  }
};

/** By `type.key`, or by key, of the catalogue's types. */
const COUPLINGS: Record<string, Coupling> = {
  on: leaveLane,
  valve: moveSolenoid,
  drives: takeShaft,
  pulseInput: changePulseForm,
  electronicGear: replacing("pulsesPerRevolution"),
  "servo-amplifier.pulsesPerRevolution": replacing("electronicGear"),
  "inverter.motor": (draft) => unwire(draft, draft.entry.motor, ["forward", "reverse", "slow"]),
  "limit-switch.below": replacing("above"),
  "limit-switch.above": replacing("below"),
  "timer-relay.mode": ({ entry }) => void (entry.mode === "flasher" || delete entry.pause),
  "solenoid-valve.kind": lacking("retract", "single"),
  "guard-door.lock": lacking("solenoid", "none"),
  "safety-relay.start": lacking("reset", "automatic"),
  "counterweight.on": balance,
  "rotary-table.stations": followStations,
  "block.shape": roundBlock,
  "block.size": roundBlock,
  "part-source.parts": followParts,
  "part-sink.side": placeBin,
  "person.through": sendPerson,
  "person.into": sendPerson,
  "transmitter.from": shareUnit,
  "transmitter.to": shareUnit,
  "selector.positions": followPositions,
  "serial-device.requests": followKeys,
  ...Object.fromEntries(["buttons", "lamps", "fields", "displays"].map((key) => [`touch-panel.${key}`, followKeys])),
};

export function couple(draft: Draft): void {
  const [{ type }, [key]] = [draft.component, draft.action.path];
  const found = [`${type}.${key}`, key].find((each) => Object.hasOwn(COUPLINGS, each));
  if (found && !draft.sketch.ownTypes.includes(type)) COUPLINGS[found](draft);
}
