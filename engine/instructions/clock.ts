import { Special } from "../devices/special.ts";
import type { Reference } from "../operands/references.ts";
import { destination, type OperandRule, REGISTERS, source } from "../operands/rules.ts";
import { compare, compareZone, THREE_RESULTS } from "./compare.ts";
import { applied, driven, type InstructionDefinition, inRange, type Site, type Timing } from "./definition.ts";

const DAY = 86_400;
/** 5-179: TRD and TWR hold year, month, day, hour, minute, second and weekday. These are their places in the clock. */
const CLOCK_ORDER = [5, 4, 3, 2, 1, 0, 6];

const timeOfDay = (name: string): OperandRule => source(name, { accepts: REGISTERS, span: 3 });
const partsOf = (time: Reference): number[] => [0, 1, 2].map((item) => time.get(item));

/** Runs `use` on times of day in seconds, unless one of them does not exist. */
function withTimes(site: Site, times: number[][], use: (seconds: number[]) => void): void {
  const exists = ([hour, minute, second]: number[]): boolean =>
    inRange(site, "an hour", hour, 0, 23) &&
    inRange(site, "a minute", minute, 0, 59) &&
    inRange(site, "a second", second, 0, 59);
  if (times.every(exists)) use(times.map(([hour, minute, second]) => 3600 * hour + 60 * minute + second));
}

function timeSum(mnemonic: string, fnc: number, page: string, sign: 1 | -1, timing: Timing): InstructionDefinition {
  return applied({
    mnemonic,
    fnc,
    page,
    timing,
    summary: `D = S1 ${sign > 0 ? "+" : "-"} S2, as hours, minutes and seconds within a day`,
    forms: "P",
    operands: [timeOfDay("S1"), timeOfDay("S2"), { ...timeOfDay("D"), written: true }],
    execute(site) {
      const [first, second, result] = site.references;
      const { bits } = site.hardware.memory;
      return () =>
        withTimes(site, [first, second].map(partsOf), ([a, b]) => {
          const seconds = (a + sign * b + DAY) % DAY;
          for (const [item, part] of [seconds / 3600, (seconds / 60) % 60, seconds % 60].entries())
            result.set(Math.floor(part), item);
          bits[Special.zero] = seconds === 0 ? 1 : 0;
          bits[sign > 0 ? Special.carry : Special.borrow] = seconds === a + sign * b ? 0 : 1;
        });
    },
  });
}

export const CLOCK_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "TCMP",
    fnc: 160,
    page: "5-175",
    summary: "CMP of the time S1:S2:S3 with the time at S",
    forms: "P",
    operands: [source("S1"), source("S2"), source("S3"), timeOfDay("S"), THREE_RESULTS],
    timing: driven([52.6], [134.2]),
    execute(site) {
      const [hour, minute, second, time, result] = site.references;
      return () =>
        withTimes(site, [[hour.get(), minute.get(), second.get()], partsOf(time)], ([a, b]) => compare(a, b, result));
    },
  }),
  applied({
    mnemonic: "TZCP",
    fnc: 161,
    page: "5-176",
    summary: "ZCP of the time at S with the times at S1 and S2",
    forms: "P",
    operands: [timeOfDay("S1"), timeOfDay("S2"), timeOfDay("S"), THREE_RESULTS],
    timing: driven([64.7], [140.2]),
    execute(site) {
      const { references } = site;
      return () =>
        withTimes(site, references.slice(0, 3).map(partsOf), ([from, to, time]) =>
          compareZone(from, to, time, references[3]),
        );
    },
  }),
  timeSum("TADD", 162, "5-177", 1, driven([42.9], [118.8])),
  timeSum("TSUB", 163, "5-178", -1, driven([42.9], [109.4])),
  applied({
    mnemonic: "TRD",
    fnc: 166,
    page: "5-179",
    summary: "Reads the clock into D: year, month, day, hour, minute, second and weekday",
    forms: "P",
    operands: [destination("D", { accepts: REGISTERS, span: CLOCK_ORDER.length })],
    timing: driven([29.7], [46.2]),
    execute({ hardware, references: [to] }) {
      return () => {
        const time = hardware.calendar.read();
        for (const [item, place] of CLOCK_ORDER.entries()) to.set(time[place], item);
      };
    },
  }),
  applied({
    mnemonic: "TWR",
    fnc: 167,
    page: "5-180",
    summary: "Sets the clock from S, in the order of TRD",
    forms: "P",
    outside: "when driven",
    operands: [source("S", { accepts: REGISTERS, span: CLOCK_ORDER.length })],
    timing: driven([633.5], [112]),
    execute({ hardware, references: [from] }) {
      // The order is its own inverse.
      return () => hardware.calendar.set(CLOCK_ORDER.map((item) => from.get(item)));
    },
  }),
];
