import { type Device, deviceName } from "../../engine/devices/device.ts";
import { terminalCount } from "../../engine/models/model.ts";
import { deviceNamed } from "../../engine/program/comments.ts";
import { DeviceUses } from "../../engine/program/device-use.ts";
import type { Instruction } from "../../engine/program/program.ts";
import { type Diagnostic, warningAt } from "../../engine/simulation/diagnostic.ts";
import { listOf, plainText } from "../../engine/simulation/wording.ts";
import { MAIN_PLC, type PlcSpec, type TwinSpec, type WireSpec } from "./spec.ts";
import type { Side } from "./terminals.ts";

// The programs against the wiring, as written. That works also for a twin which is too faulty to be built.

export type Finding = "used but unwired" | "wired but unused" | "beyond the terminals";

export interface IoPoint {
  side: Side;
  name: string;
  comment?: string;
  /** The instructions that read the X, or drive the Y. */
  users: Instruction[];
  wires: WireSpec[];
  finding?: Finding;
}

const TERMINAL = /(?<![\p{L}\p{N}_.])(?:([\p{L}\p{N}_]+)\.)?([XY]\d+)(?![\p{L}\p{N}_.])/giu;

function terminalsIn(text: string, plc: string, side: Side): Device[] {
  return [...plainText(text).matchAll(TERMINAL)].flatMap(([, owner = MAIN_PLC, name]) => {
    const device = deviceNamed(name);
    return owner === plc && device?.type === side ? device : [];
  });
}

function pointsOf({ name: plc, program }: PlcSpec, uses: DeviceUses, side: Side, all: readonly WireSpec[]): IoPoint[] {
  const ends = all.flatMap((wire) =>
    terminalsIn(side === "X" ? wire.input : wire.expression, plc, side).map(({ number }) => ({ number, wire })),
  );
  const numbers = new Set([...uses.of(side).map(({ device }) => device.number), ...ends.map(({ number }) => number)]);
  return [...numbers]
    .sort((a, b) => a - b)
    .flatMap((number): IoPoint[] => {
      const device = { type: side, number };
      const users = [...new Set(uses.terminal(device).map(({ instruction }) => instruction))];
      const wires = [...new Set(ends.filter((end) => end.number === number).map(({ wire }) => wire))];
      if (users.length + wires.length === 0) return [];
      const name = deviceName(device);
      let finding: Finding | undefined;
      if (number >= terminalCount(program.model, side)) finding = "beyond the terminals";
      else if (wires.length === 0) finding = "used but unwired";
      else if (users.length === 0 && !uses.mayReach(device)) finding = "wired but unused";
      return [
        {
          side,
          name: plc === MAIN_PLC ? name : `${plc}.${name}`,
          comment: program.comments.get(name),
          users,
          wires,
          finding,
        },
      ];
    });
}

/** Every X and Y that a program uses or a wire names. */
export function ioList({ plcs, wires }: Pick<TwinSpec, "plcs" | "wires">): IoPoint[] {
  return plcs.flatMap((plc) => {
    const uses = new DeviceUses(plc.program);
    return (["X", "Y"] as const).flatMap((side) => pointsOf(plc, uses, side, wires));
  });
}

/** What lies beyond a unit's terminals is left out, since assembling and wiring report that. */
export function wiringWarnings(points: readonly IoPoint[]): Diagnostic[] {
  const unwired = new Map<Instruction, IoPoint[]>();
  for (const point of points.filter(({ finding }) => finding === "used but unwired"))
    unwired.set(point.users[0], [...(unwired.get(point.users[0]) ?? []), point]);
  const ofUnwired = [...unwired].map(([{ source }, all]) => {
    const names = listOf(
      all.map(({ name }) => name),
      "and",
    );
    const remedy = all.some(({ side }) => side === "X")
      ? "An unwired input stays off. Wire it in the twin file."
      : "Wire each output to its load in the twin file.";
    return warningAt(source, `Used but unwired: ${names}. ${remedy}`);
  });
  const ofUnused = points.flatMap(({ side, name, comment, wires: [wire], finding }) => {
    if (finding !== "wired but unused") return [];
    const text = `Wired but unused: the program never ${side === "X" ? "reads" : "drives"} ${name}${comment ? ` (${comment})` : ""}.`;
    return warningAt(
      side === "X" ? wire.inputSource : wire.expressionSource,
      `${text} Check its number, or remove the wire.`,
    );
  });
  return [...ofUnwired, ...ofUnused];
}
