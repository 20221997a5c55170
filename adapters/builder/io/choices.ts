import { parseModel, terminalCount } from "../../../engine/models/model.ts";
import { findUnit, sameDimension } from "../../../plants/expression/units.ts";
import { nameWithin, type Side } from "../../../plants/twin/terminals.ts";
import type { Sketch, SketchComponent, SketchPoint, SketchTerminal } from "../sketch.ts";
import { Circuit, type End } from "./circuit.ts";
import type { Connection } from "./connecting.ts";
import { dogOf, PULSE_INPUTS } from "./handover.ts";
import { isConstant, memberOf, ownerOf, pointNamed, shortOf } from "./names.ts";
import { placeholdersOf, standingOf } from "./placeholders.ts";
import { isChief, traitsOf } from "./traits.ts";
import { meaningsOf } from "./words.ts";

/** One line of a list of what something can be wired to. */
export interface Choice extends Connection {
  /** The far end. */
  title: string;
  detail: string;
  /** What it is wired to now. */
  takenBy?: string;
}

const OF_PULSE_USE = {
  pulse: ["pulse", "cw", "ccw"],
  direction: ["direction"],
  clear: ["clear"],
  zero: ["z"],
  dog: [],
};

export function connectionOf({ side, name }: SketchPoint, terminal: string): Connection {
  return side === "X" ? { input: name, source: terminal } : { input: terminal, source: name };
}

/** The X that read an output, or the wire of an input. One that is only tied on or off is free. */
export function takerOf(circuit: Circuit, terminal: string): string | undefined {
  const expression = circuit.wireTo(terminal)?.expression;
  if (expression !== undefined) return isConstant(expression) ? undefined : expression;
  const readers = circuit.wiresFrom(terminal).filter(({ input }) => pointNamed(input));
  return readers.map(({ input }) => input).join(", ") || undefined;
}

const freeFirst = (choices: Choice[]): Choice[] =>
  choices.toSorted((a, b) => Number(!!a.takenBy) - Number(!!b.takenBy));

function choiceOf(circuit: Circuit, point: SketchPoint, terminal: string, works = terminal): Choice {
  const detail = works === terminal ? (circuit.terminal(terminal)?.summary ?? "") : `Switches ${works}`;
  return { ...connectionOf(point, terminal), title: terminal, detail, takenBy: takerOf(circuit, terminal) };
}

/** Whether an end is what a pulse instruction needs on a point. */
export function servesPulseUse(circuit: Circuit, { pulseUse }: SketchPoint, { terminal, chain }: End): boolean {
  if (!pulseUse) return false;
  if (pulseUse.as !== "dog") return OF_PULSE_USE[pulseUse.as].some((member) => member === memberOf(terminal));
  return chain.some((each) => {
    const drive = each.links.drives ? each : circuit.driverOf(each);
    return drive && dogOf(circuit, drive) === terminal;
  });
}

function likeliest(circuit: Circuit, point: SketchPoint, ends: End[]): End[] {
  const served = ends.filter((end) => servesPulseUse(circuit, point, end));
  const meanings = meaningsOf(point.comment ?? "");
  const pool = served.length > 0 ? served : ends;
  const scores = pool.map((end) => {
    // What tells one end from another is its role, or the sensor that has it.
    const own = point.side === "X" ? { ...end, chain: end.chain.slice(-1) } : end;
    const traits = traitsOf(circuit, own, point.side).filter(
      ({ meaning, from }) => from !== "near" && meaning !== "run",
    );
    return meanings.filter((meaning) => traits.some((trait) => trait.meaning === meaning)).length;
  });
  const best = pool.filter((_, at) => scores[at] === Math.max(...scores));
  if (best.length === 1) return best;
  const unpulsed = served.length > 0 ? best : best.filter(({ works }) => !PULSE_INPUTS.includes(memberOf(works)));
  const chief = unpulsed.filter(isChief);
  return (chief.length > 0 ? chief : unpulsed).filter(({ terminal }) => !takerOf(circuit, terminal));
}

/** What a person means by wiring a whole component to a point: one choice, or several to ask about, or none. */
export function choicesOn(sketch: Sketch, point: SketchPoint, component: SketchComponent): Choice[] {
  const circuit = Circuit.of(sketch);
  const ends = circuit.endsOf(component, point.side);
  const likely = likeliest(circuit, point, ends);
  const offered = likely.length === 1 ? likely : [...new Set([...likely, ...ends])];
  return freeFirst(offered.map(({ terminal, works }) => choiceOf(circuit, point, terminal, works)));
}

const pointChoice = (sketch: Sketch, point: SketchPoint, other: string): Choice => ({
  ...connectionOf(point, other),
  title: shortOf(point.name),
  detail: point.comment ?? "",
  takenBy:
    standingOf(sketch, point) === "wired"
      ? point.wires.map(({ input, expression }) => (point.side === "X" ? expression : input)).join(", ")
      : undefined,
});

function realComponents(sketch: Sketch): SketchComponent[] {
  return sketch.components.filter(({ name }) => !placeholdersOf(sketch).has(name));
}

function terminalsOf({ name, terminals }: SketchComponent, fits: (terminal: SketchTerminal) => boolean): string[] {
  return terminals.filter(fits).map((terminal) => `${name}.${terminal.name}`);
}

const isOutput = ({ kind }: SketchTerminal): boolean => kind === "outputs";

/** Everything that a point can be wired to, the points of other PLCs too. */
export function choicesForPoint(sketch: Sketch, point: SketchPoint): Choice[] {
  const circuit = Circuit.of(sketch);
  const terminals = realComponents(sketch).flatMap((component) =>
    point.side === "X" ? terminalsOf(component, isOutput) : circuit.switchedInputsOf(component),
  );
  const plc = pointNamed(point.name)?.plc;
  const others = sketch.points.filter(({ side, name }) => side !== point.side && pointNamed(name)?.plc !== plc);
  const always = { input: point.name, source: "on", title: "Always on", detail: "" };
  return freeFirst([
    ...terminals.map((terminal) => choiceOf(circuit, point, terminal)),
    ...others.map((other) => pointChoice(sketch, other, point.name)),
    ...(point.side === "X" ? [always] : []),
  ]);
}

/** Whether a wire from an output or a probe to an input would be taken. */
export function fits(source: SketchTerminal, input: SketchTerminal): boolean {
  const isBit = source.kind === "outputs" || (source.kind === "probes" && source.unit === "bit");
  if (input.kind === "inputs") return isBit;
  if (input.kind !== "analogInputs") return false;
  if (isBit) return input.units?.includes("%") ?? false;
  const given = source.kind === "probes" ? findUnit(source.unit ?? "") : undefined;
  return (input.units ?? []).some((name) => {
    const wanted = findUnit(name);
    return given && wanted && sameDimension(given.dimension, wanted.dimension);
  });
}

export const isInput = ({ kind }: SketchTerminal): boolean => kind === "inputs" || kind === "analogInputs";

/** The side of the PLC that a terminal can be wired to. */
export function sideFor(terminal: SketchTerminal): Side | undefined {
  const bit = { name: "", summary: "" };
  if (fits({ ...bit, kind: "outputs" }, terminal)) return "Y";
  return fits(terminal, { ...bit, kind: "inputs" }) ? "X" : undefined;
}

/** The terminals of the PLCs that no program uses and no wire names. */
function sparePointsOf({ plcs, points }: Sketch, side: Side): SketchPoint[] {
  const known = new Set(points.map(({ name }) => name));
  return plcs
    .flatMap((plc) =>
      Array.from({ length: terminalCount(parseModel(plc.model), side) }, (_, number) =>
        nameWithin(plc, { type: side, number }),
      ),
    )
    .filter((name) => !known.has(name))
    .map((name) => ({ side, name, comment: "The program does not use it", uses: [], wires: [] }));
}

/** Everything that a component's terminal, such as `k1.coil`, can be wired to. */
export function choicesForTerminal(sketch: Sketch, name: string): Choice[] {
  const circuit = Circuit.of(sketch);
  const own = circuit.terminal(name);
  if (!own || circuit.objectionTo(name)) return [];
  const side = sideFor(own);
  const points = sketch.points.filter((point) => point.side === side).map((point) => pointChoice(sketch, point, name));
  const others = realComponents(sketch)
    .filter((component) => component.name !== ownerOf(name))
    .flatMap((component) =>
      // Of the probes that are on or off, most only repeat an output or an input.
      terminalsOf(component, (other) => (isInput(own) ? fits(other, own) && other.unit !== "bit" : fits(own, other))),
    )
    .filter((other) => !circuit.objectionTo(other))
    .map((other): Choice => {
      const detail = circuit.terminal(other)?.summary ?? "";
      if (isInput(own)) return { input: name, source: other, title: other, detail };
      return { input: other, source: name, title: other, detail, takenBy: takerOf(circuit, other) };
    });
  const running = sketch.plcs.map((plc) => `${plc.name}.running`);
  const steady = [
    { input: name, source: "on", title: "Always on", detail: "" },
    ...running.map((source) => ({ input: name, source, title: source, detail: "On while the PLC is in RUN" })),
  ];
  const spare = (side ? sparePointsOf(sketch, side) : []).map((point) => pointChoice(sketch, point, name));
  return [...freeFirst(points), ...(side === "Y" ? steady : []), ...freeFirst(others), ...spare];
}
