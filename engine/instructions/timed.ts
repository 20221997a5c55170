import { ANNUNCIATORS, lowestAnnunciator } from "../devices/annunciators.ts";
import { bitAddress } from "../devices/memory.ts";
import { Special } from "../devices/special.ts";
import { FX2N_ONWARD } from "../models/families.ts";
import { bit, COILS, constant, destination, numbered, source } from "../operands/rules.ts";
import { MILLISECOND, type Nanoseconds, SECOND } from "../simulation/time.ts";
import { applied, driven, type InstructionDefinition, type Site } from "./definition.ts";

const TIMER = bit("S", ["T"], { noIndex: true, check: numbered("T", [0, 199]) });
const TENTHS = constant("n", [1, 32_767]);
const SECONDS_AN_HOUR = 3600;

/** Counts the whole ticks that pass while an instruction is driven. What is left over is kept for the next time. */
function stopwatch(site: Site, tick: Nanoseconds): { ticks(rose: boolean): number; clear(): void } {
  const state = site.keep({ last: 0, remainder: 0 });
  return {
    ticks(rose) {
      const { now } = site.hardware.sequencer;
      const elapsed = state.remainder + (rose ? 0 : now - state.last);
      Object.assign(state, { last: now, remainder: elapsed % tick });
      return Math.floor(elapsed / tick);
    },
    clear() {
      state.remainder = 0;
    },
  };
}

function specialTimer(site: Site): (on: boolean, rose: boolean) => void {
  const [timer, preset, flags] = site.references;
  const { timers, sequencer } = site.hardware;
  const [offDelay, afterFall, afterRise, delayed] = [0, 1, 2, 3];
  return (on, rose) => {
    if (rose || (!on && site.edgeMemory)) {
      timers.reset(timer.number);
      flags.set(1, offDelay);
      flags.set(on ? 0 : 1, afterFall);
      flags.set(on ? 1 : 0, afterRise);
    }
    timers.drive(timer.number, on || flags.get(afterFall) === 1, preset.get(), sequencer.now);
    if (!timer.get()) return;
    flags.set(on ? 1 : 0, offDelay);
    flags.set(on ? 1 : 0, delayed);
    flags.set(0, afterFall);
    flags.set(0, afterRise);
  };
}

function hourMeter(site: Site): (on: boolean, rose: boolean) => void {
  const [limit, meter, alarm] = site.references;
  const { memory } = site.hardware;
  const watch = stopwatch(site, SECOND);
  const [secondsItem, most] = site.width === 16 ? [1, 0x7fff] : [2, 0x7fff_ffff];
  return (on, rose) => {
    if (!on) return;
    const before = site.width === 16 ? meter.get() : memory.read32(meter.address);
    const seconds = meter.get(secondsItem) + (before < most ? watch.ticks(rose) : 0);
    const hours = Math.min(most, before + Math.floor(seconds / SECONDS_AN_HOUR));
    if (site.width === 16) meter.set(hours);
    else memory.write32(meter.address, hours);
    meter.set(seconds % SECONDS_AN_HOUR, secondsItem);
    alarm.set(hours >= limit.get() ? 1 : 0);
  };
}

export const TIMED_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "ANS",
    fnc: 46,
    page: "5-61",
    summary: "Sets the annunciator D once it has been driven for n tenths of a second, timed by S",
    forms: "",
    families: FX2N_ONWARD,
    operands: [TIMER, TENTHS, bit("D", ["S"], { noIndex: true, check: numbered("S", ANNUNCIATORS) })],
    timing: { FX2: [[100.8, 96.2]] },
    drive({ hardware, references: [timer, preset, annunciator] }) {
      return (on) => {
        hardware.timers.drive(timer.number, on, preset.get(), hardware.sequencer.now);
        if (timer.get()) annunciator.set(1);
      };
    },
  }),
  applied({
    mnemonic: "ANR",
    fnc: 47,
    page: "5-62",
    summary: "Resets the lowest annunciator that is on",
    forms: "P",
    families: FX2N_ONWARD,
    timing: driven([], [37.7]),
    execute({ hardware: { memory } }) {
      return () => {
        const number = lowestAnnunciator(memory);
        if (number !== undefined) memory.bits[bitAddress({ type: "S", number })] = 0;
      };
    },
  }),
  applied({
    mnemonic: "TTMR",
    fnc: 64,
    page: "5-90",
    summary: "Writes to D how long the instruction is driven, in seconds times 10^n. D+1 counts tenths meanwhile",
    forms: "",
    families: FX2N_ONWARD,
    operands: [destination("D", { accepts: ["D"], span: 2 }), constant("n", [0, 2])],
    timing: { FX2: [[54.9, 44.9]] },
    drive(site) {
      const [result, power] = site.references;
      const watch = stopwatch(site, 100 * MILLISECOND);
      return (on, rose) => {
        if (!on) watch.clear();
        result.set(on ? Math.min(0x7fff, result.get(1) + watch.ticks(rose)) : 0, 1);
        if (on) result.set(Math.min(0x7fff, Math.floor((result.get(1) * [1, 10, 100][power.get()]) / 10)));
      };
    },
  }),
  applied({
    mnemonic: "STMR",
    fnc: 65,
    page: "5-91",
    summary:
      "With the timer S and n tenths: D is an off-delay, D+1 and D+2 pulse after the fall and the rise, D+3 delays both",
    forms: "",
    families: FX2N_ONWARD,
    operands: [TIMER, TENTHS, bit("D", COILS, { span: 4 })],
    timing: { FX2: [[84.4]] },
    drive: specialTimer,
  }),
  applied({
    mnemonic: "RAMP",
    fnc: 67,
    page: "5-93",
    summary: "Ramps D from S1 to S2 in n scans, which D+1 counts",
    forms: "",
    completes: true,
    operands: [
      source("S1", { accepts: ["D"] }),
      source("S2", { accepts: ["D"] }),
      destination("D", { accepts: ["D"], span: 2 }),
      constant("n", [1, 32_767]),
    ],
    timing: { FX1: [[52.5, 44.8]], FX2: [[98.1, 81.6]] },
    drive(site) {
      const [from, to, value, length] = site.references;
      const { memory, family } = site.hardware;
      return (on, rose) => {
        const scans = length.get();
        const holds = family.processor === "FX1" || memory.bits[Special.rampHold] === 1;
        const scan = rose || (value.get(1) >= scans && !holds) ? 0 : Math.min(scans, value.get(1) + 1);
        site.complete(on && scan === scans);
        if (!on) return;
        value.set(from.get() + Math.trunc(((to.get() - from.get()) * scan) / scans));
        value.set(scan, 1);
      };
    },
  }),
  applied({
    mnemonic: "HOUR",
    fnc: 169,
    page: "5-181",
    summary:
      "Counts in D1 the hours that the instruction is driven, with the seconds in the next register, and turns D2 on at S hours",
    forms: "D",
    operands: (_, width) => [
      source("S"),
      destination("D1", { accepts: ["D"], width: 16, span: width / 16 + 1 }),
      bit("D2", COILS),
    ],
    timing: {
      FX1: [
        [39.7, 38.7],
        [41.9, 40.6],
      ],
      FX2: [
        [39.7, 38.7],
        [41.9, 40.6],
      ],
    },
    drive: hourMeter,
  }),
];
