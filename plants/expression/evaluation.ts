import { refuse } from "../../engine/simulation/diagnostic.ts";
import { quote } from "../../engine/simulation/wording.ts";
import { type BinaryOperator, type Comparison, type Expression, parseExpression } from "./syntax.ts";
import { type Dimension, describeDimension, matchingUnit, PLAIN, sameDimension, unitNamed } from "./units.ts";

/** What a name stands for. `read` gives a number of `unit`, or 0 or 1 for a bit. */
export interface Reading {
  read(): number;
  bit: boolean;
  unit?: string;
  /** The device comment of the PLC's project. */
  comment?: string;
}

export type Scope = (name: string) => Reading;

export interface Condition {
  text: string;
  holds(): boolean;
  /** Everything that it reads, by name. */
  readings: ReadonlyMap<string, Reading>;
}

/** A value in the base units. */
interface Term {
  text: string;
  value: () => number;
  bit: boolean;
  /** Undefined for a bare 0, which is the same in every unit. */
  dimension: Dimension | undefined;
}

const COMPARISONS: Record<Comparison, (a: number, b: number) => boolean> = {
  "=": (a, b) => a === b,
  "<>": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

function bitTerm(text: string, value: () => number): Term {
  return { text, value, bit: true, dimension: PLAIN };
}

function requireBit(term: Term): () => number {
  if (term.bit) return term.value;
  return refuse(
    `${quote(term.text)} is a number, where on or off is needed. Compare it with something, as in ${term.text} > 0.`,
  );
}

function sharedDimension(terms: Term[]): Dimension | undefined {
  const [first, ...others] = terms.filter(
    (term): term is Term & { dimension: Dimension } => term.dimension !== undefined,
  );
  const odd = others.find((term) => !sameDimension(term.dimension, first.dimension));
  if (!odd) return first?.dimension;
  const [a, b] = [first, odd].map((term) => describeDimension(term.dimension));
  const unit = a.units[0] ?? b.units[0];
  const remedy = `Use the same kind of unit for both${unit ? `, such as ${unit}` : ""}.`;
  return refuse(`${quote(first.text)} is ${a.noun}, but ${quote(odd.text)} is ${b.noun}. ${remedy}`);
}

function binary(text: string, operator: BinaryOperator, left: Term, right: Term): Term {
  const [a, b] = [left.value, right.value];
  switch (operator) {
    case "and":
    case "or":
      requireBit(left);
      requireBit(right);
      return bitTerm(text, operator === "and" ? () => a() && b() : () => a() || b());
    case "+":
    case "-": {
      const value = operator === "+" ? () => a() + b() : () => a() - b();
      return { text, value, bit: false, dimension: sharedDimension([left, right]) };
    }
    case "*":
    case "/": {
      const sign = operator === "*" ? 1 : -1;
      const powers = (left.dimension ?? PLAIN).map((power, at) => power + sign * (right.dimension ?? PLAIN)[at]);
      const value = operator === "*" ? () => a() * b() : () => a() / b();
      return { text, value, bit: false, dimension: powers };
    }
    default: {
      sharedDimension([left, right]);
      const holds = COMPARISONS[operator];
      return bitTerm(text, () => (holds(a(), b()) ? 1 : 0));
    }
  }
}

/** The root of a negative number is minus the root of its size. As "not a number" it would make every comparison false, and so keep a `never` rule. */
function squareRoot(text: string, { text: inner, value, dimension }: Term): Term {
  if (dimension?.some((power) => power % 2 !== 0))
    refuse(
      `${quote(inner)} is ${describeDimension(dimension).noun}, whose root has no unit. Take the root of a square, as in sqrt(a * a + b * b), or divide by a unit first, as in sqrt(a / 1 mm).`,
    );
  const root = (square: number): number => (square < 0 ? -Math.sqrt(-square) : Math.sqrt(square));
  return { text, value: () => root(value()), bit: false, dimension: dimension?.map((power) => power / 2) };
}

function call(text: string, name: string, operands: Term[]): Term {
  const values = operands.map((operand) => operand.value);
  const result = (value: () => number): Term => ({ text, value, bit: false, dimension: sharedDimension(operands) });
  if (name === "abs" && values.length === 1) return result(() => Math.abs(values[0]()));
  if (name === "sqrt" && values.length === 1) return squareRoot(text, operands[0]);
  if ((name === "min" || name === "max") && values.length > 1)
    return result(() => Math[name](...values.map((value) => value())));
  return refuse(`${quote(text)} is not a known function. Use abs(a), sqrt(a), min(a, b) or max(a, b).`);
}

function termOf(expression: Expression, scope: Scope): Term {
  const { text } = expression;
  switch (expression.kind) {
    case "bit":
      return bitTerm(text, () => expression.value);
    case "number": {
      const { unit } = expression;
      const value = expression.value * (unit?.factor ?? 1);
      const bit = !unit && (value === 0 || value === 1);
      return { text, value: () => value, bit, dimension: unit?.dimension ?? (value === 0 ? undefined : PLAIN) };
    }
    case "name": {
      const { read, bit, unit } = scope(text);
      if (!unit) return { text, value: read, bit, dimension: PLAIN };
      const { factor, dimension } = unitNamed(unit);
      return { text, value: () => read() * factor, bit, dimension };
    }
    case "unary": {
      const operand = termOf(expression.operand, scope);
      if (expression.operator === "-") return { ...operand, text, bit: false, value: () => -operand.value() };
      const value = requireBit(operand);
      return bitTerm(text, () => 1 - value());
    }
    case "binary":
      return binary(text, expression.operator, termOf(expression.left, scope), termOf(expression.right, scope));
    case "call":
      return call(
        text,
        expression.name.toLowerCase(),
        expression.operands.map((operand) => termOf(operand, scope)),
      );
  }
}

function remembering(scope: Scope, readings: Map<string, Reading>): Scope {
  return (name) => {
    const reading = readings.get(name) ?? scope(name);
    readings.set(name, reading);
    return reading;
  };
}

/** Checks names and units now, so that a condition cannot fail to evaluate later. */
export function compileCondition(text: string, scope: Scope): Condition {
  const readings = new Map<string, Reading>();
  const value = requireBit(termOf(parseExpression(text), remembering(scope, readings)));
  return { text, holds: () => value() === 1, readings };
}

/** Compiles any number. It is read in `unit`, or else in that of the first thing of its kind that it names. */
export function compileNumber(
  text: string,
  scope: Scope,
  unit?: string,
): { read(): number; unit: string; names: string[] } {
  const readings = new Map<string, Reading>();
  const { value, dimension = PLAIN } = termOf(parseExpression(text), remembering(scope, readings));
  if (unit === undefined && readings.size === 0)
    refuse(`${quote(text)} uses no value from the twin. Use time, a measure or a probe in the expression.`);
  const own = [...readings.values()].find(
    (each) => each.unit && sameDimension(unitNamed(each.unit).dimension, dimension),
  );
  const name = unit ?? own?.unit ?? describeDimension(dimension).units[0] ?? "";
  const factor = name ? unitNamed(name).factor : 1;
  return { read: () => value() / factor, unit: name, names: [...readings.keys()] };
}

/** Compiles a number with a unit, to be read in whichever of `units` is of its kind. On and off are 100 % and 0 %. */
export function compileQuantity(
  text: string,
  scope: Scope,
  units: readonly string[],
): { read(): number; unit: string } {
  const { value, bit, dimension } = termOf(parseExpression(text), scope);
  if (bit && units.includes("%")) return { read: () => 100 * value(), unit: "%" };
  const unit = dimension ? matchingUnit(text, dimension, units) : units[0];
  const { factor } = unitNamed(unit);
  return { read: () => value() / factor, unit };
}
