import type { Mistake, Sketch, SketchPoint, SketchWire } from "../sketch.ts";
import { shortOf } from "./names.ts";

/** A row has no room for the list of all components, and the tree has them. */
const ALL_NAMES = / The twin has .*/;

export type Flaw = Pick<Mistake, "severity" | "message">;

export function flawsOfWire({ mistakes }: Sketch, { input }: SketchWire): Flaw[] {
  return mistakes
    .filter(({ path }) => path[0] === "wiring" && path[1] === input)
    .map(({ severity, message }) => ({ severity, message: message.replace(ALL_NAMES, "") }));
}

/** Those that its wires do not show already. */
export function flawsOfPoint(sketch: Sketch, { name, side, finding, wires }: SketchPoint): Flaw[] {
  if (wires.some((wire) => flawsOfWire(sketch, wire).length > 0)) return [];
  if (finding === "wired but unused")
    return [
      { severity: "warning", message: `The program never ${side === "X" ? "reads" : "drives"} ${shortOf(name)}.` },
    ];
  if (finding !== "beyond the terminals") return [];
  return [{ severity: "warning", message: `This PLC has no terminal ${shortOf(name)}. Choose a larger model.` }];
}

/** The wires that are in no point's row: the hard-wired and analog ones, and those with a wrong X or Y. */
export function otherWiresOf({ wires, points }: Sketch): SketchWire[] {
  const inRows = new Set(points.flatMap((point) => point.wires.map(({ input }) => input)));
  return wires.filter(({ input }) => !inRows.has(input));
}
