import type { SketchComponent, SketchWire } from "../sketch.ts";
import { Circuit } from "./circuit.ts";
import { isConstant, keyOf, memberOf, namesIn, outputsIn, ownerOf, pointNamed, soleNameOf, withName } from "./names.ts";
import { type Placeholder, placeholdersOf } from "./placeholders.ts";
import type { Rewiring } from "./rewiring.ts";

// Takes the placeholders off a terminal that has got something real.

export const PULSE_INPUTS = ["pulse", "cw", "ccw", "phaseA", "phaseB"];

/** The one proximity sensor on what a drive moves. */
export function dogOf(circuit: Circuit, drive: SketchComponent): string | undefined {
  const mechanism = circuit.component(drive.links.drives);
  const dogs = mechanism ? circuit.naming(mechanism, "on").filter(({ type }) => type === "proximity-sensor") : [];
  return dogs.length === 1 ? `${dogs[0].name}.output` : undefined;
}

function placeholderOf({ sketch }: Rewiring, end: string): Placeholder | undefined {
  return placeholdersOf(sketch).get(ownerOf(end));
}

function loadsOf(rewiring: Rewiring, output: string): SketchWire[] {
  return rewiring.wires.filter(
    ({ input, expression }) => placeholderOf(rewiring, input) && soleNameOf(expression) === keyOf(output),
  );
}

function unwireLamps(rewiring: Rewiring, output: string): void {
  for (const { input } of loadsOf(rewiring, output))
    if (placeholderOf(rewiring, input)?.kind === "lamp") rewiring.remove(input);
}

/** Gives each X that reads a placeholder the real terminal that `counterpartOf` finds. */
function moveInputs(rewiring: Rewiring, old: Placeholder, counterpartOf: (end: string) => string | undefined): void {
  for (const { input, expression } of rewiring.wires) {
    const names = namesIn(expression);
    if (!pointNamed(input) || names.length === 0 || names.some((end) => placeholderOf(rewiring, end) !== old)) continue;
    const sole = soleNameOf(expression);
    const real = sole && counterpartOf(sole);
    if (sole && real) {
      rewiring.set(input, withName(expression, sole, real));
      rewiring.say(`${input} now reads ${real}.`);
    } else if (sole) {
      rewiring.remove(input);
      rewiring.say(`${input} had ${sole}, and is now unwired.`);
    }
  }
}

function moveAxis(rewiring: Rewiring, old: Placeholder, drive: SketchComponent): void {
  const circuit = Circuit.of(rewiring.sketch);
  const [amplifier, , dog] = old.members;
  const counterpartOf = (end: string): string | undefined => {
    if (ownerOf(end) === dog) return dogOf(circuit, drive);
    const real = `${drive.name}.${memberOf(end)}`;
    return ownerOf(end) === amplifier && circuit.terminal(real) && !circuit.objectionTo(real) ? real : undefined;
  };
  for (const { input, expression } of rewiring.wires.filter((wire) => ownerOf(wire.input) === amplifier)) {
    const real = memberOf(input) === "pulse" ? undefined : counterpartOf(input);
    const outputs = outputsIn(expression);
    if (real && !rewiring.wireTo(real)) {
      rewiring.set(real, expression);
      for (const output of outputs) unwireLamps(rewiring, output);
      rewiring.say(
        isConstant(expression)
          ? `${real} is always ${expression}. If a Y gives it, wire that Y to it.`
          : `${expression} now drives ${real}.`,
      );
    } else if (memberOf(input) !== "pulse" && !isConstant(expression)) {
      if (real && rewiring.wireTo(real)?.expression === expression) rewiring.remove(input);
      else if (!soleNameOf(expression)) continue;
      else rewiring.say(`${expression} drove ${input}, and is not wired to ${drive.name}.`);
    }
    rewiring.remove(input);
  }
  moveInputs(rewiring, old, counterpartOf);
}

/** `before` is the wire that the input had. */
export function handOver(
  rewiring: Rewiring,
  { input, source }: { input: string; source: string },
  before?: SketchWire,
): void {
  const circuit = Circuit.of(rewiring.sketch);
  if (pointNamed(source)) {
    const drive = circuit.component(ownerOf(input));
    const takesPulses = drive?.ports.includes("meter") && PULSE_INPUTS.includes(memberOf(input));
    const pulsed = loadsOf(rewiring, source).find((wire) => memberOf(wire.input) === "pulse");
    const axis = pulsed && placeholderOf(rewiring, pulsed.input);
    if (drive && takesPulses && axis) moveAxis(rewiring, axis, drive);
    unwireLamps(rewiring, source);
  }
  const table = before && placeholderOf(rewiring, namesIn(before.expression)[0] ?? "");
  if (table?.kind !== "encoder" || !["a", "b"].includes(memberOf(source))) return;
  const other = `${ownerOf(source)}.${memberOf(source) === "a" ? "b" : "a"}`;
  if (circuit.terminal(other)) moveInputs(rewiring, table, () => other);
}
