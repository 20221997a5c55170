import { deviceName } from "../../../engine/devices/device.ts";
import { deviceNamed } from "../../../engine/program/comments.ts";
import { Problems, refuse } from "../../../engine/simulation/diagnostic.ts";
import { plainText, quote } from "../../../engine/simulation/wording.ts";
import { type Expression, parseExpression } from "../../../plants/expression/syntax.ts";
import { MAIN_PLC } from "../../../plants/twin/spec.ts";
import type { Side } from "../../../plants/twin/terminals.ts";
import type { Sketch } from "../sketch.ts";

// The names at the two ends of a wire. A key is the one spelling of a name: X000 for x0, X00 and plc.X0.

const POINT = /^(?:([\p{L}\p{N}_]+)\.)?([XY]\d+)$/iu;
const NAME = /(?<![\p{L}\p{N}_.])[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}\p{N}_]+)*/gu;

export function pointNamed(name: string): { plc: string; side: Side; number: number } | undefined {
  const [, plc = MAIN_PLC, own] = POINT.exec(plainText(name).trim()) ?? [];
  const device = own ? deviceNamed(own) : undefined;
  return device && { plc, side: device.type as Side, number: device.number };
}

export function keyOf(name: string): string {
  const point = pointNamed(name);
  if (!point) return plainText(name).trim();
  return (point.plc === MAIN_PLC ? "" : `${point.plc}.`) + deviceName({ type: point.side, number: point.number });
}

/** X0 for X000. */
export function shortOf(name: string): string {
  return pointNamed(name) ? keyOf(name).replace(/([XY])0+(?=\d+$)/, "$1") : name;
}

/** The component or the PLC that a terminal belongs to. */
export const ownerOf = (terminal: string): string => terminal.split(".")[0];

export const memberOf = (terminal: string): string => terminal.slice(terminal.indexOf(".") + 1);

const isEnd = (name: string): boolean => name.includes(".") || pointNamed(name) !== undefined;

/** The keys of the Y and of the terminals in an expression, even in a faulty one. */
export function namesIn(expression: string): string[] {
  return (plainText(expression).match(NAME) ?? []).filter(isEnd).map(keyOf);
}

export const outputsIn = (expression: string): string[] => namesIn(expression).filter((name) => pointNamed(name));

export function withName(expression: string, key: string, other: string): string {
  return plainText(expression).replace(NAME, (name) => (keyOf(name) === key ? other : name));
}

/** X and Y get their leading zeros only in a file that mostly has them. */
export function spellingOf({ wires }: Sketch): (name: string) => string {
  const points = wires.flatMap(({ input, expression }) => `${input} ${expression}`.match(/\b[XY]\d+\b/gi) ?? []);
  const padded = points.filter((name) => /^.0\d/.test(name));
  return 2 * padded.length > points.length ? keyOf : shortOf;
}

export function treeOf(expression: string): Expression | undefined {
  return new Problems().attempt({}, () => parseExpression(expression));
}

/** The one name of a wire such as `eye.output` or `not Y0`. Any more is an expression that somebody wrote. */
export function soleNameOf(expression: string): string | undefined {
  const tree = treeOf(expression);
  const inner = tree?.kind === "unary" && tree.operator === "not" ? tree.operand : tree;
  return inner?.kind === "name" ? keyOf(inner.text) : undefined;
}

export const isConstant = (expression: string): boolean => treeOf(expression)?.kind === "bit";

/** The names that must be on for an expression to be on. */
export function inSeries(tree: Expression | undefined): string[] {
  if (tree?.kind === "name") return [keyOf(tree.text)];
  return tree?.kind === "binary" && tree.operator === "and" ? [...inSeries(tree.left), ...inSeries(tree.right)] : [];
}

export function inverseOf(expression: string): string {
  const tree = parseExpression(expression);
  if (tree.kind === "bit") return tree.value ? "off" : "on";
  if (tree.kind === "unary" && tree.operator === "not") return tree.operand.text;
  return tree.kind === "name" ? `not ${tree.text}` : `not (${tree.text})`;
}

/** With one name inverted where it stands, so that an interlock beside it keeps its sense. */
export function withInverted(expression: string, key: string): string {
  const negated = new RegExp(String.raw`((?<![\p{L}\p{N}_.])not\s+|!\s*)?(${NAME.source})`, "giu");
  const result = plainText(expression).replace(negated, (whole, not, name) =>
    keyOf(name) === key ? (not ? name : `not ${name}`) : whole,
  );
  if (/[-+*/<>=]/.test(result) || !treeOf(result))
    refuse(`${shortOf(key)} cannot be inverted by itself in ${quote(expression)}. Edit the expression.`);
  return result;
}
