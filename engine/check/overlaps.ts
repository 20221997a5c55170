import { deviceName, isSpecial } from "../devices/device.ts";
import type { Program } from "../program/program.ts";
import { type Use, usesOf } from "../program/usage.ts";
import { type Diagnostic, warningAt } from "../simulation/diagnostic.ts";
import { placeOf } from "./places.ts";

const TWO_PART_RESULTS = ["MUL", "DIV"];

/** The registers of a result that its operand does not name, and that are easy to overlook. */
function hiddenRegisters({ instruction, device, rule, last }: Use): number[] {
  const twoParts = TWO_PART_RESULTS.includes(instruction.definition.mnemonic);
  const wide = (rule.width ?? instruction.form.width) === 32 && (rule.span ?? 1) === 1;
  if (!rule.written || !(twoParts || wide)) return [];
  return Array.from({ length: last - device.number }, (_, at) => device.number + 1 + at);
}

/** Reading a remainder, or the upper half of a 64-bit product, is what it is there for. */
function readsSecondPart(result: Use, other: Use): boolean {
  const half = (result.last - result.device.number + 1) / 2;
  return result.rule.span === 2 && !other.rule.written && other.device.number === result.device.number + half;
}

export function overlappingResults(program: Program): Diagnostic[] {
  const uses = usesOf(program).filter(
    ({ device, rule }) => "DR".includes(device.type) && !device.index && !isSpecial(device) && rule.use === "word",
  );
  const named = new Map<string, Use[]>();
  for (const use of uses) {
    const name = deviceName(use.device);
    named.set(name, [...(named.get(name) ?? []).slice(0, 20), use]);
  }
  const reported = new Set<string>();
  return uses.flatMap((result) => {
    const other = hiddenRegisters(result)
      .flatMap((number) => named.get(deviceName({ ...result.device, number })) ?? [])
      .find((use) => !readsSecondPart(result, use));
    if (!other || reported.has(deviceName(other.device))) return [];
    reported.add(deviceName(other.device));
    const { instruction, device, last } = result;
    const text = `The result of ${instruction.form.mnemonic} uses ${deviceName(device)} to ${device.type}${last}, and so overlaps ${deviceName(other.device)}, which is in use at ${placeOf(other.instruction)}.`;
    return warningAt(instruction.source, `${text} Move one of the two to other registers.`);
  });
}
