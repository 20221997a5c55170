import {
  EVERY_FAMILY,
  type Family,
  type FamilyName,
  FX1_FAMILIES,
  FX2N_ONWARD,
  FX3_FAMILIES,
  within,
} from "../models/families.ts";
import { MILLISECOND } from "../simulation/time.ts";
import { type Device, isHighSpeedCounter } from "./device.ts";

/**
 * How a special device is kept. A `live` one changes, or is obeyed, between instructions, so using it needs the
 * present time. An `idle` one has a function on the PLC that the twin lacks.
 */
type Trait = "live" | "idle";

export type SpecialRow = readonly [
  first: number,
  last: number,
  meaning: string,
  families?: readonly FamilyName[],
  trait?: Trait,
];

const ALL = EVERY_FAMILY;
const FX1 = FX1_FAMILIES;
const FX2 = FX2N_ONWARD;
const FX3 = FX3_FAMILIES;
const LATER = FX2N_ONWARD;
const WITH_BATTERY: readonly FamilyName[] = [...FX2, "FX3U"];
const NOT_FX1S: readonly FamilyName[] = ["FX1N", ...LATER];
const THREE_AXES: readonly FamilyName[] = ["FX3G", "FX3U"];

/** The rows of Y000, and the same for Y001 and Y002. */
function forEachAxis(rows: [first: number, last: number, meaning: string, trait?: Trait][]): SpecialRow[] {
  return [0, 1, 2].flatMap((output) =>
    rows.map(([first, last, meaning, trait]): SpecialRow => {
      const families = output < 2 ? FX3 : THREE_AXES;
      return [first + 10 * output, last + 10 * output, `Y00${output}: ${meaning}`, families, trait];
    }),
  );
}

/** Chapter 6, and the FX3's positioning. Whatever is not here is reserved. */
// biome-ignore format: a table
export const SPECIAL_DEVICES: Readonly<Record<"M" | "D", readonly SpecialRow[]>> = {
  M: [
    [8000, 8001, "On in RUN; off in RUN"],
    [8002, 8003, "On only in the first scan; off only in the first scan"],
    [8004, 8004, "M8060, M8061 or M8067 is on"],
    [8005, 8006, "The battery is low; the same, latched", WITH_BATTERY],
    [8007, 8007, "On for one scan after a power dip", WITH_BATTERY],
    [8008, 8008, "The supply has failed, and the PLC is still running for a short time", WITH_BATTERY],
    [8009, 8009, "24 V failure. Never on", WITH_BATTERY],
    [8011, 8014, "Clocks of 10 ms, 100 ms, 1 s and 1 min"],
    [8015, 8019, "The calendar clock: set, hold, round to the minute, fitted, setting error"],
    [8020, 8022, "Zero, borrow and carry"],
    [8024, 8024, "BMOV runs backwards", LATER],
    [8025, 8025, "A counter's reset input also triggers its high-speed compares", LATER, "live"],
    [8026, 8026, "RAMP holds at its end", LATER],
    [8027, 8027, "PR sends up to 16 bytes", LATER],
    [8028, 8028, "T32 to T62 count 10 ms", ["FX1S", "FX3S"]],
    [8028, 8028, "FROM and TO can be interrupted", [...FX2, "FX3G", "FX3U"]],
    [8029, 8029, "The instruction just executed is complete"],
    [8030, 8030, "Keeps the battery LED off. No effect on a program", WITH_BATTERY],
    [8031, 8032, "Clear the non-latched devices; clear the latched devices"],
    [8033, 8033, "Memory and outputs are held in STOP"],
    [8034, 8034, "All outputs are off"],
    [8035, 8037, "Forced mode, forced RUN and forced STOP"],
    [8038, 8038, "Marks the rung of the N:N settings"],
    [8039, 8039, "Constant scan"],
    [8040, 8040, "STL transfers are disabled"],
    [8041, 8045, "IST: transfer start, start pulse, zero return complete, at zero, keep the outputs"],
    [8046, 8047, "A state is active; states are monitored"],
    [8048, 8049, "An annunciator is on; annunciators are monitored", LATER],
    [8050, 8055, "Mask the input interrupts", ALL, "live"],
    [8056, 8059, "Mask the timer and counter interrupts", LATER, "live"],
    [8060, 8060, "The program uses a terminal that the unit does not have", LATER],
    [8061, 8061, "Hardware error: the watchdog"],
    [8062, 8062, "Programming port error. Never on", LATER],
    [8063, 8063, "Serial or link error"],
    [8064, 8066, "Parameter, syntax and circuit errors. Never on, since such a program is refused"],
    [8067, 8068, "Operation error; the same, latched"],
    [8069, 8069, "Checks the I/O bus, which never fails", LATER],
    [8070, 8073, "Parallel link: master, slave, running, setting error"],
    [8075, 8079, "Sampling trace of a programming tool", LATER, "idle"],
    [8099, 8099, "Starts the ring counter D8099", LATER, "live"],
    [8109, 8109, "Output refresh error. Never on", LATER],
    [8112, 8114, "Current mode of the 2AD board's two channels, and of the 1DA board", ["FX1S", "FX1N"]],
    [8121, 8123, "RS: sending is delayed, send, received"],
    [8124, 8124, "Carrier detected. Never on"],
    [8126, 8126, "Set by the computer link's GW", ALL],
    [8127, 8128, "The computer link's on-demand sending", ALL, "idle"],
    [8129, 8129, "RS: reception timed out"],
    [8130, 8133, "HSZ: table mode and its end, frequency mode and its end", LATER],
    [8140, 8140, "ZRN sends a clear pulse", FX1],
    [8145, 8146, "Stop the pulses of Y000 and Y001", FX1, "live"],
    [8147, 8148, "Y000 and Y001 are sending pulses", FX1],
    [8155, 8157, "EXTR: busy, error, error latch", FX2],
    [8160, 8160, "XCH swaps bytes", LATER],
    [8161, 8161, "One character per register, for ASC, RS, ASCI, HEX and CCD"],
    [8162, 8162, "Parallel link in fast mode"],
    [8164, 8164, "FROM and TO take their count from D8164", FX2],
    [8167, 8168, "HKY enters hexadecimal; SMOV skips the BCD conversion", LATER],
    [8170, 8175, "A pulse was caught on X000 to X005", ALL, "live"],
    [8183, 8191, "N:N: no answer from stations 0 to 7; running. M504 to M511 and M503 on the FX1S", NOT_FX1S],
    [8198, 8199, "A/B counters count four edges per cycle", ["FX3U"], "idle"],
    [8200, 8234, "C200 to C234 count down", NOT_FX1S],
    [8235, 8255, "C235 to C245 count down; C246 to C255 last counted down", ALL, "live"],
    [8260, 8299, "Settings of the analog boards and adapters", FX3, "idle"],
    [8304, 8306, "Zero and carry of MUL and DIV", FX3, "idle"],
    [8329, 8329, "The positioning instruction just executed was stopped before its target", FX3],
    [8336, 8336, "DVIT takes its interrupt inputs from D8336", ["FX3U"]],
    [8338, 8338, "PLSV has ramps", FX3],
    ...forEachAxis([
      [8340, 8340, "is sending pulses"],
      [8341, 8342, "homing sends a clear pulse; DSZR homes forwards"],
      [8343, 8344, "the forward and the reverse limit"],
      [8345, 8347, "invert the dog, the zero signal and the interrupt input", "live"],
      [8348, 8348, "a positioning instruction is driven"],
      [8349, 8349, "stops the pulses", "live"],
    ]),
    [8401, 8429, "RS2 and Modbus", FX3, "idle"],
    [8460, 8462, "The program's own interrupt for DVIT on Y000 to Y002", ["FX3U"]],
    [8464, 8466, "Y000 to Y002 take their clear output from D8464 to D8466", FX3],
  ],
  D: [
    [8000, 8000, "The watchdog's time, ms"],
    [8001, 8003, "Type and version, kilosteps, kind of memory"],
    [8004, 8004, "The number of the error relay"],
    [8005, 8006, "The battery's voltage and its low limit, 0.1 V", WITH_BATTERY],
    [8007, 8008, "The number of power dips so far; the longest dip that the PLC keeps running through, ms", WITH_BATTERY],
    [8009, 8009, "The first terminal without 24 V. Always 0", WITH_BATTERY],
    [8010, 8012, "The present, shortest and longest scan, 0.1 ms"],
    [8013, 8019, "Second, minute, hour, day, month, year and weekday"],
    [8020, 8020, "The input filter, ms"],
    [8028, 8029, "Z0 and V0"],
    [8030, 8031, "The two setting pots. Without a setting-pots component they keep the values written to them", [...FX1, "FX3S", "FX3G"]],
    [8039, 8039, "The constant scan's time, ms"],
    [8040, 8047, "The lowest active states"],
    [8049, 8049, "The lowest active annunciator", LATER],
    [8060, 8060, "The terminal that caused M8060", LATER],
    [8061, 8067, "The error codes of M8061 to M8067"],
    [8068, 8069, "The steps of the first operation error and of the latest"],
    [8070, 8070, "The parallel link's time-out, ms"],
    [8074, 8098, "Sampling trace of a programming tool", LATER, "idle"],
    [8099, 8099, "A ring counter of 0.1 ms", LATER, "live"],
    [8102, 8102, "Kilosteps"],
    [8109, 8109, "The output that caused M8109. Always 0", LATER],
    [8112, 8114, "What the 2AD board's two channels read, and what the 1DA board outputs", ["FX1S", "FX1N"]],
    [8120, 8120, "The serial format"],
    [8121, 8121, "The station number of the computer link", ALL],
    [8122, 8125, "RS: bytes to send, bytes received, header, terminator"],
    [8127, 8128, "The computer link's on-demand sending", ALL, "idle"],
    [8129, 8129, "RS: the time-out, 10 ms"],
    [8130, 8135, "HSZ: the records of its two tables, the frequency and the target", LATER],
    [8136, 8137, "Pulses of PLSY and PLSR on both outputs", ALL, "live"],
    [8140, 8143, "The positions of Y000 and Y001. On an FX3 only PLSY and PLSR count here", ALL, "live"],
    [8145, 8148, "Bias speed, maximum speed and ramp time", FX1],
    [8154, 8157, "EXTR: time-out in 0.1 s, step being executed, error code, step of the first error", FX2],
    [8158, 8159, "The first register and the first relay of the FX1N-5DM", FX1],
    [8164, 8164, "The count of FROM and TO while M8164 is on", FX2],
    [8173, 8180, "N:N: station, slaves and pattern as in use; the same as set, retries and time-out"],
    [8182, 8195, "Z1, V1 to Z7, V7"],
    [8201, 8218, "N:N: cycle times, error counts and error codes. D201 to D218 on the FX1S", NOT_FX1S],
    [8260, 8299, "Values of the analog boards and adapters. They keep the values written to them", FX3],
    [8336, 8336, "DVIT's interrupt inputs, a hexadecimal digit for each output", ["FX3U"]],
    ...forEachAxis([
      [8340, 8341, "the position", "live"],
      [8342, 8344, "bias speed and maximum speed"],
      [8345, 8347, "DSZR's creep speed and homing speed"],
      [8348, 8349, "acceleration and deceleration time, ms"],
    ]),
    [8400, 8429, "RS2 and Modbus", FX3, "idle"],
    [8464, 8466, "The clear outputs of Y000 to Y002: H20 is Y020", FX3],
  ],
};

/** The row of a special device, unless the family keeps it reserved. */
export function specialRowOf(family: Family, { type, number }: Device): SpecialRow | undefined {
  if (type !== "M" && type !== "D") return undefined;
  return SPECIAL_DEVICES[type].find(
    ([first, last, , families = ALL]) => within([first, last], number) && families.includes(family.name),
  );
}

/** Whether a device changes, or is obeyed, between instructions. */
export function isLive(family: Family, device: Device): boolean {
  if (device.type !== "T") return isHighSpeedCounter(device) || specialRowOf(family, device)?.[4] === "live";
  return family.timers.some(
    ({ range, tick, background }) => background && tick === MILLISECOND && within(range, device.number),
  );
}
