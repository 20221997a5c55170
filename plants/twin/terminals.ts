import { type Address, looksLikeAddress, parseAddress } from "../../engine/devices/address.ts";
import { bitName, type Device, deviceName, rangeName } from "../../engine/devices/device.ts";
import { terminalCount } from "../../engine/models/model.ts";
import type { Plc } from "../../engine/plc.ts";
import { commentOn } from "../../engine/program/comments.ts";
import { refuse } from "../../engine/simulation/diagnostic.ts";
import { MAIN_PLC } from "./spec.ts";

export type Side = "X" | "Y";

/** A device of one of a twin's PLCs. */
export interface PlcDevice {
  plc: Plc;
  address: Address;
}

/** An X or a Y that a PLC has. Its name is the same however it was written. */
export interface Terminal {
  plc: Plc;
  number: number;
  name: string;
  comment?: string;
}

/** Reads `D0` as a device of the first PLC, and `feeder.D0` as one of that PLC. Any other name is no device. */
export function findDevice(plcs: readonly Plc[], text: string): PlcDevice | undefined {
  const dot = looksLikeAddress(text) ? -1 : text.indexOf(".");
  const plc = dot < 0 ? plcs[0] : plcs.find(({ name }) => name === text.slice(0, dot));
  const device = text.slice(dot + 1);
  return plc && looksLikeAddress(device) ? { plc, address: parseAddress(device, plc.model.family) } : undefined;
}

/** A device's name in a twin, which is the same however it was written. */
export function nameWithin({ name }: Pick<Plc, "name">, device: Device): string {
  return name === MAIN_PLC ? bitName(device) : `${name}.${bitName(device)}`;
}

export function terminalAt(plc: Plc, side: Side, number: number): Terminal {
  const device = { type: side, number };
  return { plc, number, name: nameWithin(plc, device), comment: commentOn(plc.program.comments, device) };
}

export function requireTerminal({ plc, address }: PlcDevice, side: Side): Terminal {
  const { model } = plc;
  const name = deviceName(address);
  if (address.type !== side) {
    const place =
      side === "X" ? "An X or a component's input goes on the left" : "A Y or a component's output goes on the right";
    refuse(`${name} cannot be wired here. ${place} of the colon, as in X0: start.contact and amp.pulse: Y0.`);
  }
  const count = terminalCount(model, side);
  if (address.number < count) return terminalAt(plc, side, address.number);
  const larger = model.family.extensible
    ? `, or write only ${model.family.name} as the model, to allow extension blocks`
    : "";
  return refuse(`The ${model.name} has no terminal ${name}. Use ${rangeName(side, [0, count - 1])}${larger}.`);
}

export function outputNumber(plc: Plc, text: string): number {
  return requireTerminal({ plc, address: parseAddress(text, plc.model.family) }, "Y").number;
}
