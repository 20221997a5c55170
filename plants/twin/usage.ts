import { terminalCount } from "../../engine/models/model.ts";
import type { Plc } from "../../engine/plc.ts";
import { usesOf } from "../../engine/program/usage.ts";
import { type Side, type Terminal, terminalAt } from "./terminals.ts";
import type { Twin } from "./twin.ts";

function namedByProgram({ program }: Plc, side: Side): Set<number> {
  const named = new Set<number>();
  for (const { instruction, device, last } of usesOf(program)) {
    if (device.type !== side) continue;
    const [, zoneEnd] = instruction.operands;
    const end = instruction.definition.mnemonic === "ZRST" && zoneEnd.kind === "device" ? zoneEnd.number : last;
    for (let number = device.number; number <= Math.max(last, end); number++) named.add(number);
  }
  return named;
}

/** The X or Y terminals that a program names or the twin wires, PLC by PLC. */
export function terminalsInUse({ plcs, wiring }: Twin, side: Side): Terminal[] {
  return plcs.flatMap((plc) => {
    const named = namedByProgram(plc, side);
    return Array.from({ length: terminalCount(plc.model, side) }, (_, number) => terminalAt(plc, side, number)).filter(
      ({ number, name }) => named.has(number) || wiring.captions.has(name),
    );
  });
}
