import { readerOf } from "../../../engine/devices/address.ts";
import { type Device, deviceName } from "../../../engine/devices/device.ts";
import { isDevice, type Operand } from "../../../engine/operands/operand.ts";
import type { Plc } from "../../../engine/plc.ts";
import { DeviceUses } from "../../../engine/program/device-use.ts";
import type { Instruction } from "../../../engine/program/program.ts";
import { warningAt } from "../../../engine/simulation/diagnostic.ts";

/** The pulse instructions of a running PLC, as advice about them needs to see them. */
export class PulseSteps {
  readonly instructions: Instruction[];
  private found: DeviceUses | undefined;

  constructor(readonly plc: Plc) {
    this.instructions = plc.program.instructions.filter(({ rules }) => rules.some(({ pulses }) => pulses));
  }

  get uses(): DeviceUses {
    this.found ??= new DeviceUses(this.plc.program);
    return this.found;
  }

  at(step: number): Instruction {
    return this.instructions.find((each) => each.step === step) as Instruction;
  }

  /** What a constant or a plain register holds now. Of any other operand that is not known. */
  valueOf(operand: Operand, width: number): number | undefined {
    if (operand.kind === "constant" && !operand.index) return operand.value;
    return isDevice(operand, "D", "R") && !operand.index ? this.read(operand, width) : undefined;
  }

  read({ type, number }: Device, width: number): number {
    return readerOf(this.plc.hardware.memory, { type, number, format: width === 32 ? "i32" : "i16" })();
  }

  /** Once for each topic, and for each step unless it is `about` something else. `describe` gets the instruction's mnemonic. */
  warn(step: number, topic: string, describe: (mnemonic: string) => string, about = `step ${step}`): void {
    const { source, form } = this.at(step);
    const { simulation, name } = this.plc.hardware;
    simulation.report(`${name} ${about} ${topic}`, () => warningAt(source, describe(form.mnemonic)));
  }
}

export const outputName = (number: number): string => deviceName({ type: "Y", number });

/** To three digits, or as a whole number. */
export const rounded = (value: number): number =>
  Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3));
