import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { quote } from "../../../engine/simulation/wording.ts";
import { parseExpression } from "../../../plants/expression/syntax.ts";
import type { Editor } from "../edit.ts";
import type { Sketch } from "../sketch.ts";
import { Circuit } from "./circuit.ts";
import { handOver } from "./handover.ts";
import {
  inverseOf,
  isConstant,
  keyOf,
  namesIn,
  outputsIn,
  ownerOf,
  pointNamed,
  soleNameOf,
  spellingOf,
  treeOf,
  withInverted,
  withName,
} from "./names.ts";
import { placeholdersOf } from "./placeholders.ts";
import { editing, type Rewiring } from "./rewiring.ts";

/** A wire to be made. */
export interface Connection {
  /** An X, or a component's input. */
  input: string;
  /** A Y, a component's output or probe, or `on`. */
  source: string;
}

const isPlaceholder = (sketch: Sketch, end: string): boolean => placeholdersOf(sketch).has(ownerOf(end));

/** What the input's wire could become. There are several where it has one that somebody wrote, and then the user chooses. */
export function waysToConnect(sketch: Sketch, { input, source }: Connection): string[] {
  const circuit = Circuit.of(sketch);
  const name = spellingOf(sketch)(source);
  const old = circuit.wireTo(input)?.expression;
  if (old === undefined || isConstant(old)) return [name];
  const names = namesIn(old);
  if (names.includes(keyOf(source))) return [old];
  if (names.length > 0 && names.every((each) => isPlaceholder(sketch, each))) return [name];
  const sole = soleNameOf(old);
  const isAnalog = circuit.terminal(input)?.kind === "analogInputs";
  if (sole && (isAnalog || pointNamed(input) || (pointNamed(sole) && pointNamed(source)))) return [name];
  const tree = treeOf(old);
  const outputs = [...new Set(outputsIn(old))];
  const swapped = pointNamed(source) && outputs.length === 1 ? [withName(old, outputs[0], name)] : [];
  const term = tree?.kind === "binary" && tree.operator === "or" ? `(${old})` : old;
  const joined = (word: string, rest: string): string => (pointNamed(source) ? [name, rest] : [rest, name]).join(word);
  const joins = tree && !isAnalog && !isConstant(source) ? [joined(" and ", term), joined(" or ", old)] : [];
  const ways = [...swapped, ...joins, name];
  return ways.length > 1 ? ways : [name, old];
}

function sayWhatElseChanges(rewiring: Rewiring, { input, source }: Connection, expression: string): void {
  const { sketch, spelt } = rewiring;
  const old = rewiring.wireTo(input)?.expression;
  const lost = namesIn(old ?? "").filter((name) => !namesIn(expression).includes(name));
  const wasReal = lost.some((name) => !isPlaceholder(sketch, name)) || (old && namesIn(old).length === 0);
  if (old && old !== expression && wasReal) rewiring.say(`${spelt(input)} is no longer wired to ${quote(old)}.`);
  if (!pointNamed(input)) return;
  for (const other of rewiring.wires)
    if (pointNamed(other.input) && keyOf(other.input) !== keyOf(input) && namesIn(other.expression).includes(source))
      rewiring.say(`${spelt(source)} is also wired to ${other.input}.`);
}

export function connect(rewiring: Rewiring, connection: Connection, chosen?: string): void {
  const { sketch, spelt } = rewiring;
  const { input, source } = connection;
  const objection = Circuit.of(sketch).objectionTo(input);
  if (objection) refuse(`${input} cannot be wired, because ${objection}.`);
  const ways = waysToConnect(sketch, connection);
  const expression = chosen ?? ways[0];
  if (!ways.includes(expression) || (chosen === undefined && ways.length > 1))
    refuse(`${spelt(input)} has a wire already. Choose how ${spelt(source)} is to join it, or edit the wire.`);
  sayWhatElseChanges(rewiring, connection, expression);
  const before = rewiring.wireTo(input);
  rewiring.set(input, expression);
  if (!isPlaceholder(sketch, input) && !isPlaceholder(sketch, source)) handOver(rewiring, connection, before);
}

function expressionAt(rewiring: Rewiring, input: string): string {
  return rewiring.wireTo(input)?.expression ?? refuse(`${input} has no wire.`);
}

/** `chosen` is one of `waysToConnect`. It is needed where there are several. */
export function connecting(connection: Connection, chosen?: string): Editor {
  return editing((rewiring) => connect(rewiring, connection, chosen));
}

/** Inverts what an input gets, or only the name `within` its expression. */
export function inverting(input: string, within?: string): Editor {
  return editing((rewiring) => {
    const old = expressionAt(rewiring, input);
    rewiring.set(input, within ? withInverted(old, keyOf(within)) : inverseOf(old));
  });
}

export function unwiring(input: string): Editor {
  return editing((rewiring) => {
    const old = expressionAt(rewiring, input);
    if (!soleNameOf(old)) rewiring.say(`Removed the whole wire ${input}: ${old}.`);
    rewiring.remove(input);
  });
}

/** An expression that cannot be read is refused. A wrong name in it is written, and shows as a mistake. */
export function rewriting(input: string, expression: string): Editor {
  return editing((rewiring) => {
    if (expression.trim() === "") refuse("The expression is empty. Write one, such as Y0 and estop.contact.");
    parseExpression(expression);
    rewiring.set(input, expression.trim());
  });
}
