import { expect, test } from "vitest";
import { rig } from "../../support/twins.ts";

// 200 pulses a millimetre, or on the table 2000 / 4 = 500 a degree.
const MACHINE = {
  amp: "servo-amplifier, drives: slide, pulsesPerRevolution: 2000",
  slide: "linear-axis, lead: 10 mm, start: 100 mm",
  dog: "proximity-sensor, on: slide, from: 50 mm, to: 55 mm",
  punch: "cylinder",
  lamp: "lamp",
};
const WIRES = {
  "amp.pulse": "Y0",
  "amp.direction": "Y4",
  X1: "amp.inPosition",
  "punch.solenoid": "Y5",
  "lamp.power": "Y6",
};
const TABLE = { ...MACHINE, slide: "rotary-table, gear: 90, stations: 7", dog: "lamp" };

/** Drives `drive` again and again, once it is in position, with `each` between two. */
const repeated = (drive, each = "") =>
  `LD M8000 / ANI M1 / ANI C0 / ${drive} / LD M8029 / SET M1 / LD M1 / AND X1 / OUT T200 K3 / LD T200 / RST M1 / OUT C0 K6${each}`;
const THIRDS = "LD M8002 / DDIV K10000 K3 D10";

// biome-ignore format: a table
const MISTAKES = [
  ["a speed above D8146", /runs with 20000 Hz as its speed, not 30000: that is the most that the maximum speed D8146 allows\. Raise D8146/,
    "LD M8002 / DMOV K20000 D8146 / LD M8000 / DRVI K9000 K30000 Y0 Y4",
    "LD M8002 / DMOV K30000 D8146 / LD M8000 / DRVI K9000 K30000 Y0 Y4"],
  ["a speed above the output's", /runs with 100000 Hz as its speed, not 120000: that is the most that the output can send/,
    "LD M8000 / DDRVI K20000 K120000 Y0 Y4",
    "LD M8000 / DDRVI K20000 K100000 Y0 Y4"],
  // At 1,000,000 Hz a second, 400 pulses reach the root of 400 x 1,000,000, and 50,000 Hz needs 50,000² / 1,000,000.
  ["a move too short for its speed", /reaches only 20000 Hz of its 50000 Hz: the move has 400 pulses, and the two ramps need 2500\./,
    "LD M8000 / DDRVI K400 K50000 Y0 Y4",
    "LD M8000 / DDRVI K400 K20000 Y0 Y4"],
  ["a ramp far shorter than D8148", /reaches its 5000 Hz in 25 ms, not in the 500 ms of D8148.* Set D8146 to .* 5000 Hz/,
    "LD M8002 / MOV K500 D8148 / LD M8000 / DRVI K9000 K5000 Y0 Y4",
    "LD M8002 / MOV K500 D8148 / DMOV K5000 D8146 / LD M8000 / DRVI K9000 K5000 Y0 Y4"],
  ["a direction that changes after the pulses start", /direction changed [\d.]+ ms after the pulses began, so \d+ pulses? went the wrong way/,
    "LD M8000 / DRVI K9000 K20000 Y0 M4 / LD M4 / OUT Y4",
    "LD M8000 / DRVI K9000 K20000 Y0 Y4"],
  // From 20,000 Hz the ramp takes 200 pulses, of which a scan or two are gone.
  ["a drive repeated while M8147 is on", /before Y000 was free: M8147 was on, and step \d+ had 1[89]\d pulses to go.* one scan after M8147/,
    "LD M8000 / OUT T0 K1 / LD T0 / ANI M1 / OUT M0 / LD T0 / OUT M1 / LDI M0 / DRVI K9000 K20000 Y0 Y4",
    "LD M8000 / OUT T0 K1 / LD T0 / ANI M8147 / OUT T200 K1 / LD T200 / SET M1 / LDI T0 / OR M1 / DRVI K9000 K20000 Y0 Y4"],
  // After a ramp of T = 20 ms, the lag is 100 mm/s / K x (1 - exp(-K T)) / (K T) = 2.05 mm, less what a millisecond takes off.
  ["the next operation on M8029", /Y005 \(punch.solenoid\) turned on [\d.]+ ms after the last pulse of DRVI, while slide had 1.9\d mm .* Wait for amp.inPosition/,
    "LD M8000 / DRVI K9000 K20000 Y0 Y4 / LD M8029 / OUT Y5",
    "LD M8000 / DRVI K9000 K20000 Y0 Y4 / LD M8029 / OUT Y6 / AND X1 / OUT Y5"],
  ["the way back on M8029", /The move of step \d+ began [\d.]+ ms after the last pulse of DRVI/,
    "LD M8002 / SET S20 / STL S20 / DRVI K9000 K20000 Y0 Y4 / LD M8029 / SET S21 / STL S21 / LD M1 / DRVI K-9000 K20000 Y0 Y4 / LD M8000 / SET M1 / RET",
    "LD M8002 / SET S20 / STL S20 / DRVI K9000 K20000 Y0 Y4 / LD M8029 / AND X1 / SET S21 / STL S21 / LD M1 / DRVI K-9000 K20000 Y0 Y4 / LD M8000 / SET M1 / RET"],
  // At 100,000 Hz a second, slowing from 25,000 Hz to 1000 Hz takes (25,000² - 1000²) / 200,000 pulses.
  ["a dog too short to slow down on", /not at its creep speed of 1000 Hz: the dog allows only 9\d\d pulses for slowing down, and the ramp needs 312[01]\./,
    "LD M8002 / DMOV K25000 D8146 / MOV K250 D8148 / LD M8000 / ZRN K25000 K1000 X2 Y0",
    "LD M8002 / DMOV K25000 D8146 / MOV K250 D8148 / LD M8000 / ZRN K9000 K1000 X2 Y0"],
  ["a remainder dropped in each relative move", /its 3333 pulses come from the DDIV of step 1, whose remainder of 1 in D12 is dropped\. After 4 moves .* 1.33 pulses, or 0.00667 mm/,
    `${THIRDS} / ${repeated("DDRVI D10 K20000 Y0 Y4")}`,
    `${THIRDS} / ${repeated("DDRVI D10 K20000 Y0 Y4", " / DADD D12 K10000 D20 / DDIV D20 K3 D10")}`],
  // A seventh of 180,000 pulses is 25,714.286.
  ["a station that is no whole number of pulses", /51.4 deg takes 25714.286 pulses, but the instruction sends 25714\. After 4 moves the axis is off by 1.14 pulses/,
    repeated("DDRVI K25714 K100000 Y0 Y4"),
    `LD M8002 / DMOV K25714 D10 / ${repeated("DDRVA D10 K100000 Y0 Y4", " / DINC D0 / DADD D0 K1 D2 / DMUL D2 K180000 D4 / DDIV D4 K7 D10")}`, TABLE],
];

async function messagesOf(program, machine = MACHINE) {
  const bench = await rig(machine, { ...WIRES, ...(machine === MACHINE && { X2: "dog.output" }) }, program);
  bench.run(3500);
  expect(bench.get("amp.moves")).toBeGreaterThan(0);
  return bench.twin.diagnostics.map(({ message }) => message);
}

test.each(MISTAKES.map(([name, ...rest]) => [name, rest]))(
  "%s is explained, and not once it is mended",
  async (_, [message, wrong, mended, machine]) => {
    expect(await messagesOf(wrong, machine)).toEqual([expect.stringMatching(message)]);
    expect(await messagesOf(mended, machine)).toEqual([]);
  },
);

test.each([
  [
    "a slow jog beside a fast move",
    "LD M8002 / MOV K500 D8148 / LD M8000 / DRVI K900 K2000 Y0 Y4 / LD M0 / DDRVA K0 K80000 Y0 Y4",
  ],
  ["a slow move with the factory's ramp", "LD M8000 / DRVI K900 K2000 Y0 Y4"],
  [
    "going on the same way at creep speed",
    "LD M8000 / OUT Y4 / OUT T200 K1 / LD T200 / ANI M1 / PLSY K9000 K900 Y0 / LD M8029 / SET M1 / LD M1 / PLSY K500 K50 Y0",
  ],
  ["relative moves of whole millimetres", repeated("DRVI K2000 K20000 Y0 Y4")],
])("%s is no mistake", async (_, program) => {
  expect(await messagesOf(program)).toEqual([]);
});
