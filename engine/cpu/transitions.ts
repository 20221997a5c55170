import { type Device, FIRST_SPECIAL } from "../devices/device.ts";
import { AxisRegister, Special, SpecialRegister } from "../devices/special.ts";
import { clearMemory } from "../hardware/clearing.ts";
import type { Hardware } from "../hardware/hardware.ts";
import { onAxis } from "../pulse/axis.ts";
import { showRunning } from "./housekeeping.ts";

// What power and the RUN switch do to memory (7-14, and the marks in chapter 6).

const SPECIAL_COUNT = 512;
const VERSION = { FX1: 100, FX2: 300 };
const BUILT_IN_MEMORY = 0x10;
const KEPT_WITHOUT_POWER = [
  SpecialRegister.serialFormat,
  SpecialRegister.stationNumber,
  SpecialRegister.receiveTimeout,
];
const PULSE_CATCH = [0, 1, 2, 3, 4, 5].map((input) => Special.pulseCatch + input);

const RELAYS_CLEARED_BY_STOP = [Special.transferStart, Special.zeroReturnComplete, Special.atZeroPoint];
// biome-ignore format: a list
const RELAYS_CLEARED_BY_RUN = [
  Special.hardwareError, Special.serialError, Special.operationError, Special.linkMaster, Special.linkSlave,
  Special.sendDelayed, Special.sendRequest, Special.receiveComplete, Special.inverterErrorLatch, ...PULSE_CATCH,
];
// biome-ignore format: a list
const REGISTERS_CLEARED_BY_RUN = [
  SpecialRegister.hardwareErrorCode, SpecialRegister.serialErrorCode, SpecialRegister.operationErrorCode,
  SpecialRegister.bytesToSend, SpecialRegister.bytesReceived,
];

function setPositioningDefaults({ memory, family, pulseOutputs }: Hardware): void {
  for (const { axis, number } of pulseOutputs) {
    memory.write32(axis.maximumHertz, 100_000);
    memory.words[axis.acceleration] = 100;
    memory.words[axis.deceleration] = 100;
    if (family.pulse.positioning !== "FX3") continue;
    memory.words[onAxis(AxisRegister.creepHertz, number)] = 1000;
    memory.write32(onAxis(AxisRegister.homingHertz, number), 50_000);
  }
}

/** The defaults of chapter 6. `missing` is the first terminal that the program names and the unit lacks. */
export function powerOn(hardware: Hardware, missing: Device | undefined): void {
  const { memory, family } = hardware;
  const { bits, words } = memory;
  words[SpecialRegister.watchdogMilliseconds] = 200;
  words[SpecialRegister.typeAndVersion] = 1000 * family.typeCode + VERSION[family.processor];
  words[SpecialRegister.kilosteps] = Math.min(8, family.builtInKilosteps);
  words[SpecialRegister.capacity] = family.builtInKilosteps;
  words[SpecialRegister.memoryType] = BUILT_IN_MEMORY;
  words[SpecialRegister.inputFilterMilliseconds] = 10;
  words.fill(-1, SpecialRegister.activeStates, SpecialRegister.lowestAnnunciator - 1);
  words[SpecialRegister.linkTimeoutMilliseconds] = 500;
  words.set([0x02, 0x03], SpecialRegister.header);
  bits[Special.clockFitted] = 1;
  hardware.calendar.powerOn();
  showRunning(hardware, false, false);
  if (family.pulse.positioning) setPositioningDefaults(hardware);
  if (family.processor === "FX1") {
    words.set([-1, -1], SpecialRegister.displayRegisters);
    return;
  }
  words[SpecialRegister.lowBatteryDecivolts] = 30;
  words[SpecialRegister.rideThroughMilliseconds] = 10;
  words[SpecialRegister.lowestAnnunciator] = -1;
  words.set([-1, 0, -1], SpecialRegister.inverterStep);
  if (!missing) return;
  // 6-14: a 1 ahead of the octal number of an X, and a 0 ahead of that of a Y.
  bits[Special.ioConfigurationError] = 1;
  words[SpecialRegister.missingTerminal] = (missing.type === "X" ? 1000 : 0) + Number(missing.number.toString(8));
}

export function powerOff(hardware: Hardware, keepsLatched: boolean): void {
  const { bits, words } = hardware.memory;
  const kept = KEPT_WITHOUT_POWER.map((register) => words[register]);
  clearMemory(hardware, "unlatched");
  if (!keepsLatched) clearMemory(hardware, "latched");
  bits.fill(0, FIRST_SPECIAL, FIRST_SPECIAL + SPECIAL_COUNT);
  words.fill(0, FIRST_SPECIAL, FIRST_SPECIAL + SPECIAL_COUNT);
  for (const [at, register] of KEPT_WITHOUT_POWER.entries()) words[register] = keepsLatched ? kept[at] : 0;
  hardware.inputs.forget();
  hardware.outputs.switchAllOff();
}

export function stopToRun(hardware: Hardware): void {
  const { bits, words } = hardware.memory;
  for (const relay of RELAYS_CLEARED_BY_RUN) bits[relay] = 0;
  for (const register of REGISTERS_CLEARED_BY_RUN) words[register] = 0;
  hardware.fileRegisters.load();
}

export function runToStop(hardware: Hardware): void {
  const { bits } = hardware.memory;
  for (const relay of RELAYS_CLEARED_BY_STOP) bits[relay] = 0;
  if (!bits[Special.holdInStop]) clearMemory(hardware, "unlatched");
  hardware.outputs.refreshAll();
}
