import { ANNUNCIATORS, lowestAnnunciator } from "../devices/annunciators.ts";
import { summariseErrors } from "../devices/errors.ts";
import { bitAddress } from "../devices/memory.ts";
import { Special, SpecialRegister } from "../devices/special.ts";
import { clearMemory } from "../hardware/clearing.ts";
import type { Hardware } from "../hardware/hardware.ts";
import { MICROSECOND, MILLISECOND, type Nanoseconds, SECOND } from "../simulation/time.ts";

const STATES = bitAddress({ type: "S", number: 0 });
const MONITORED_STATES = 8;
const SCAN_TIME_UNIT = 100 * MICROSECOND;

/** Off for the first half of each period, and on for the second. */
function clockPulse(now: Nanoseconds, period: Nanoseconds): number {
  return Math.floor((2 * now) / period) & 1;
}

export function showRunning({ memory: { bits } }: Hardware, running: boolean, firstScan: boolean): void {
  bits[Special.running] = running ? 1 : 0;
  bits[Special.notRunning] = running ? 0 : 1;
  bits[Special.firstScan] = firstScan ? 1 : 0;
  bits[Special.notFirstScan] = firstScan ? 0 : 1;
}

/** What precedes every cycle, in RUN and in STOP. */
export function beforeCycle({ memory: { bits }, inputs }: Hardware, now: Nanoseconds): void {
  inputs.latch();
  bits[Special.clock10ms] = clockPulse(now, 10 * MILLISECOND);
  bits[Special.clock100ms] = clockPulse(now, 100 * MILLISECOND);
  bits[Special.clock1s] = clockPulse(now, SECOND);
  bits[Special.clock1min] = clockPulse(now, 60 * SECOND);
}

/** What ends every cycle, in RUN and in STOP. */
export function afterCycle(hardware: Hardware): void {
  const { bits } = hardware.memory;
  if (bits[Special.clearUnlatched]) clearMemory(hardware, "unlatched");
  if (bits[Special.clearLatched]) clearMemory(hardware, "latched");
  hardware.calendar.update();
  summariseErrors(hardware.memory);
}

/** What END does to the special devices. `length` includes the wait of a constant scan. */
export function afterScan(hardware: Hardware, length: Nanoseconds): void {
  const { bits, words } = hardware.memory;
  afterCycle(hardware);
  if (bits[Special.monitorStates]) listActiveStates(hardware);
  else bits[Special.anyStateActive] = 0;
  if (bits[Special.monitorAnnunciators] && hardware.family.processor === "FX2") {
    words[SpecialRegister.lowestAnnunciator] = lowestAnnunciator(hardware.memory) ?? -1;
    bits[Special.anyAnnunciator] = words[SpecialRegister.lowestAnnunciator] < 0 ? 0 : 1;
  }

  const { scanTime, shortestScan, longestScan } = SpecialRegister;
  const units = Math.min(0x7fff, Math.round(length / SCAN_TIME_UNIT));
  words[scanTime] = units;
  if (hardware.scan.count === hardware.scan.first || units < words[shortestScan]) words[shortestScan] = units;
  if (units > words[longestScan]) words[longestScan] = units;
}

// 6-11
function listActiveStates({ memory: { bits, words }, family }: Hardware): void {
  const states = bits.subarray(STATES, STATES + Math.min(ANNUNCIATORS[0], family.devices.S[0][1] + 1));
  let found = 0;
  for (let state = states.indexOf(1); state >= 0 && found < MONITORED_STATES; state = states.indexOf(1, state + 1)) {
    words[SpecialRegister.activeStates + found++] = state;
  }
  words.fill(-1, SpecialRegister.activeStates + found, SpecialRegister.activeStates + MONITORED_STATES);
  bits[Special.anyStateActive] = found > 0 ? 1 : 0;
}
