import { deviceName } from "../../engine/devices/device.ts";
import { SpecialRegister } from "../../engine/devices/special.ts";
import { terminalCount } from "../../engine/models/model.ts";
import type { Plc } from "../../engine/plc.ts";
import { DeviceUses } from "../../engine/program/device-use.ts";
import { usesOf } from "../../engine/program/usage.ts";
import { type Diagnostic, warningAt } from "../../engine/simulation/diagnostic.ts";
import { type Side, type Terminal, terminalAt } from "./terminals.ts";
import type { Wiring } from "./wiring.ts";

/** The X or Y terminals that a program names or the twin wires, PLC by PLC. */
export function terminalsInUse({ plcs, wiring }: { plcs: readonly Plc[]; wiring: Wiring }, side: Side): Terminal[] {
  return plcs.flatMap((plc) => {
    const named = new Set(new DeviceUses(plc.program).of(side).map(({ device }) => device.number));
    return Array.from({ length: terminalCount(plc.model, side) }, (_, number) => terminalAt(plc, side, number)).filter(
      ({ number, name }) => named.has(number) || wiring.captions.has(name),
    );
  });
}

const BOARD_REGISTERS = [
  { board: "2AD", number: SpecialRegister.analogInput },
  { board: "2AD", number: SpecialRegister.analogInput + 1 },
  { board: "1DA", number: SpecialRegister.analogOutput },
];

/** A warning for each register of an analog board that the program names, and the PLC has not got. */
export function missingBoards({ program, hardware }: Plc): Diagnostic[] {
  if (hardware.family.processor !== "FX1") return [];
  const uses = usesOf(program).filter(({ device }) => device.type === "D");
  return BOARD_REGISTERS.flatMap(({ board, number }) => {
    const use = uses.find(({ device }) => device.number === number);
    if (!use || board === hardware.fittings.analogBoard) return [];
    const text = `${deviceName(use.device)} is only an ordinary device here, because the twin has no ${board} board.`;
    return warningAt(use.instruction.source, `${text} Add an fx1n-${board.toLowerCase()}-bd under components.`);
  });
}
