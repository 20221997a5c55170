import { clearMemory } from "../core/clearing.ts";
import type { Core } from "../core/core.ts";
import { bitAddress } from "../devices/memory.ts";
import { Special, SpecialRegister } from "../devices/special.ts";
import { MICROSECOND, MILLISECOND, type Nanoseconds, SECOND } from "../simulation/time.ts";

const STATES = bitAddress({ type: "S", number: 0 });
const FIRST_ANNUNCIATOR = 900;
const MONITORED_STATES = 8;
const SCAN_TIME_UNIT = 100 * MICROSECOND;
const VERSION = { FX1: 100, FX2: 300 };

/** The defaults of chapter 6. */
export function powerOn({ memory, family }: Core): void {
  const { words } = memory;
  words[SpecialRegister.watchdogMilliseconds] = 200;
  words[SpecialRegister.typeAndVersion] = 1000 * family.typeCode + VERSION[family.processor];
  words[SpecialRegister.kilosteps] = family.builtInKilosteps;
  words[SpecialRegister.inputFilterMilliseconds] = 10;
  words.fill(-1, SpecialRegister.activeStates, SpecialRegister.activeStates + MONITORED_STATES);
  if (!family.pulse.positioning) return;
  memory.write32(SpecialRegister.maximumHertz, 100_000);
  words[SpecialRegister.rampMilliseconds] = 100;
}

/** Off for the first half of each period, and on for the second. */
function clockPulse(now: Nanoseconds, period: Nanoseconds): number {
  return Math.floor((2 * now) / period) % 2;
}

export function showRunning({ memory: { bits } }: Core, running: boolean): void {
  bits[Special.running] = running ? 1 : 0;
  bits[Special.notRunning] = running ? 0 : 1;
}

export function showErrors({ memory: { bits, words } }: Core): void {
  const relay = bits[Special.hardwareError]
    ? Special.hardwareError
    : bits[Special.operationError]
      ? Special.operationError
      : 0;
  bits[Special.anyError] = relay ? 1 : 0;
  words[SpecialRegister.errorRelay] = relay;
}

export function beforeScan(core: Core, now: Nanoseconds): void {
  const { bits } = core.memory;
  showRunning(core, true);
  bits[Special.firstScan] = core.scan.count === 0 ? 1 : 0;
  bits[Special.notFirstScan] = core.scan.count === 0 ? 0 : 1;
  bits[Special.clock10ms] = clockPulse(now, 10 * MILLISECOND);
  bits[Special.clock100ms] = clockPulse(now, 100 * MILLISECOND);
  bits[Special.clock1s] = clockPulse(now, SECOND);
  bits[Special.clock1min] = clockPulse(now, 60 * SECOND);
}

/** What END does to the special devices. `length` includes the wait of a constant scan. */
export function afterScan(core: Core, length: Nanoseconds): void {
  const { bits, words } = core.memory;
  if (bits[Special.clearUnlatched]) clearMemory(core, "unlatched");
  if (bits[Special.clearLatched]) clearMemory(core, "latched");
  if (bits[Special.monitorStates]) listActiveStates(core);
  else bits[Special.anyStateActive] = 0;
  showErrors(core);

  const { scanTime, shortestScan, longestScan } = SpecialRegister;
  const units = Math.min(0x7fff, Math.round(length / SCAN_TIME_UNIT));
  words[scanTime] = units;
  if (core.scan.count === 0 || units < words[shortestScan]) words[shortestScan] = units;
  if (units > words[longestScan]) words[longestScan] = units;
}

// 6-11
function listActiveStates({ memory: { bits, words }, family }: Core): void {
  const end = Math.min(FIRST_ANNUNCIATOR, family.devices.S[0][1] + 1);
  let found = 0;
  for (let state = 0; state < end && found < MONITORED_STATES; state++) {
    if (bits[STATES + state]) words[SpecialRegister.activeStates + found++] = state;
  }
  words.fill(-1, SpecialRegister.activeStates + found, SpecialRegister.activeStates + MONITORED_STATES);
  bits[Special.anyStateActive] = found > 0 ? 1 : 0;
}
