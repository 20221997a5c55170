import { refuse } from "../../../engine/simulation/diagnostic.ts";
import { quote } from "../../../engine/simulation/wording.ts";
import { compileCondition, compileNumber, type Scope } from "../../expression/evaluation.ts";
import { parseExpression } from "../../expression/syntax.ts";

/** A limit where it was tightest. `margin` is in its unit, and below 0 on the wrong side. */
export interface Tightest {
  value: number;
  bound: number;
  margin: number;
  holds: boolean;
  /** Which move, if it is about moves. */
  move?: string;
  /** It is about the settling time, and that move did not settle. */
  unsettled?: boolean;
}

export interface Limit {
  unit: string;
  names: string[];
  read(): Tightest;
}

const FLIPPED: Record<string, string> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=" };

/** A comparison, with how far it is from turning false. */
export function compileLimit(text: string, scope: Scope): Limit {
  const { holds, readings } = compileCondition(text, scope);
  const expression = parseExpression(text);
  if (expression.kind !== "binary" || !Object.hasOwn(FLIPPED, expression.operator) || readings.size === 0)
    refuse(`${quote(text)} is not a limit. Compare one probe or measure with a bound, as in amp.overshoot <= 0.02 mm.`);
  const flips = expression.left.kind === "number";
  const [subject, other] = flips ? [expression.right, expression.left] : [expression.left, expression.right];
  const operator = flips ? FLIPPED[expression.operator] : expression.operator;
  const { read, unit } = compileNumber(subject.text, scope);
  const bounds = compileNumber(other.text, scope, unit).read;
  return {
    unit,
    names: [...readings.keys()],
    read() {
      const [value, bound] = [read(), bounds()];
      const margin =
        operator === "=" ? 0 - Math.abs(value - bound) : operator.startsWith("<") ? bound - value : value - bound;
      return { value, bound, margin, holds: holds() };
    },
  };
}

/** The margin as a share of the bound. Against a bound of 0 it is the margin itself. */
export function shareOf({ margin, bound, unsettled }: Tightest): number {
  const share = margin / (Math.abs(bound) || 1);
  return unsettled ? Math.min(share, 0) - 1 : share;
}

export function tighter(a: Tightest | undefined, b: Tightest): Tightest {
  if (!a || a.holds !== b.holds) return a && b.holds ? a : b;
  return shareOf(b) < shareOf(a) ? b : a;
}
