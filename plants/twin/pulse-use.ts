import { type Device, deviceName } from "../../engine/devices/device.ts";
import { isDevice } from "../../engine/operands/operand.ts";
import type { Instruction } from "../../engine/program/program.ts";
import type { IoPoint } from "./io-list.ts";

/** What an X or a Y is to a pulse instruction. */
export interface PulseUse {
  as: "pulse" | "direction" | "clear" | "dog" | "zero";
  /** The pulse output, named as a point is. */
  output: string;
}

function usesIn({ definition: { mnemonic }, operands, rules }: Instruction, { name, side }: IoPoint): PulseUse[] {
  const owner = name.slice(0, name.indexOf(".") + 1);
  const nameOf = (device: Device): string => owner + deviceName(device);
  const pulses = operands[rules.findIndex((rule) => rule.pulses)];
  // PWM switches a heater or a valve.
  if (!isDevice(pulses, "Y") || mnemonic === "PWM") return [];
  const at = operands.findIndex((operand) => isDevice(operand, side) && nameOf(operand) === name);
  const output = nameOf(pulses);
  if (rules[at]?.pulses) return [{ as: "pulse", output }];
  if (rules[at]?.direction) return [{ as: "direction", output }];
  if (mnemonic !== "ZRN" && mnemonic !== "DSZR") return [];
  if (side === "Y") return at < 0 ? [{ as: "clear", output }] : [];
  if (at === (mnemonic === "ZRN" ? 2 : 0)) return [{ as: "dog", output }];
  return mnemonic === "DSZR" && at === 1 ? [{ as: "zero", output }] : [];
}

/** @internal A point that serves two pulse outputs has no one use. */
export function pulseUseOf(point: IoPoint): PulseUse | undefined {
  const uses = point.users.flatMap((instruction) => usesIn(instruction, point));
  const agree = uses.every(({ output }) => output === uses[0].output);
  return uses.find(({ as }) => as === "pulse") ?? (agree ? uses[0] : undefined);
}
