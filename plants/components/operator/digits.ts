import { fromBcd, toBcd } from "../../../engine/arithmetic/codes.ts";
import { SEGMENTS } from "../../../engine/instructions/displays.ts";
import { Delay } from "../../../engine/signals/delay.ts";
import type { Line, Signal } from "../../../engine/signals/signal.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { MICROSECOND } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box } from "../../physics/geometry/solid.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, plain } from "../definition/parameters.ts";
import { label, legendPlate } from "./buttons.ts";

// What enters and shows numbers over plain wires.

const FOUR = [0, 1, 2, 3];
const WEIGHTS = [1, 2, 4, 8];
const KEYS = [..."0123456789ABCDEF"];
const SEGMENT_NAMES = [..."abcdefg"];

const byName = <Key, T>(keys: readonly Key[], entry: (key: Key) => [string, T]): Record<string, T> =>
  Object.fromEntries(keys.map(entry));

/** Returns what switches outputs by name. That takes a microsecond, so that no wiring can make a loop without time in it. */
function contactsOf(
  { clock }: Simulation,
  outputs: Readonly<Record<string, Signal>>,
): (name: string, on: boolean) => void {
  const contacts = byName(Object.keys(outputs), (name) => [name, new Delay(clock, outputs[name])]);
  return (name, on) => contacts[name].request(on, MICROSECOND);
}

function whenAnyChanges(lines: Line[], update: () => void): void {
  for (const line of lines) line.onChange(update);
  update();
}

export const thumbwheel = defineComponent({
  type: "thumbwheel",
  summary:
    "Up to four BCD switches. For DSW, wire its strobes and its four shared data lines. For BIN on a group of " +
    "inputs, wire `bit0` and up, four bits for each digit, starting with the ones digit.",
  omits: "The wrong codes that a real switch outputs while it is turned.",
  place: "panel",
  parameters: {
    digits: plain("The number of digits", [1, 4], 4, "whole number"),
    start: plain("The number set at time 0", [0, 9999], 0, "whole number"),
    label,
  },
  inputs: byName(FOUR, (digit) => [
    `strobe${digit}`,
    { summary: `Puts digit ${digit}, counted from the ones digit, on the data lines` },
  ]),
  outputs: byName(WEIGHTS, (weight) => [`data${weight}`, `The shared line of weight ${weight}`]),
  dials: { value: { summary: "The number that is set", range: [0, 9999], step: 1 } },
  faults: { dirty: "The contact of weight 8 is always closed" },
  membersFor: ({ digits, start }) => ({
    outputs: byName([...Array(4 * digits).keys()], (bit) => [`bit${bit}`, "A contact of one digit"]),
    dials: { value: { summary: "The number that is set", range: [0, Number("9".repeat(digits))], start, step: 1 } },
  }),
  create({
    parameters: { digits, start },
    simulation,
    inputs,
    outputs,
    levels: { value },
    switches: { dirty },
    reject,
  }) {
    if (String(start).length > digits)
      reject("start", `${start} has more than ${digits} digits. Use a smaller number.`);
    const set = contactsOf(simulation, outputs);
    const update = (): void => {
      const code = (toBcd(value.value) | (dirty.on ? 0x8888 : 0)) & ((1 << (4 * digits)) - 1);
      for (let bit = 0; bit < 4 * digits; bit++) set(`bit${bit}`, ((code >> bit) & 1) === 1);
      const shared = FOUR.reduce((lines, digit) => lines | (inputs[`strobe${digit}`].on ? code >> (4 * digit) : 0), 0);
      for (const weight of WEIGHTS) set(`data${weight}`, (shared & weight) !== 0);
    };
    value.onSet(update);
    whenAnyChanges([...Object.values(inputs), dirty], update);
    return {};
  },
  shape: ({ name, parameters }) => [
    legendPlate(parameters.label ?? name),
    box([64, 10, 40], [0, -5, 0], Finishes.black),
    box([56, 2, 18], [0, -11, 0], Finishes.plate, { shows: "value" }),
    ...FOUR.slice(0, parameters.digits).flatMap((digit) =>
      [-15, 15].map((z) => box([9, 5, 6], [21 - 14 * digit, -12, z], Finishes.frame)),
    ),
  ],
});

export const keypad = defineComponent({
  type: "keypad",
  summary:
    "Sixteen keys, `key0` to `keyF`. For TKY, wire their own contacts, `contact0` to `contactF`. For HKY, wire its " +
    "columns to the outputs and its rows to the inputs: key number = 4 × column + row.",
  omits: "Contact bounce, and the ghost keys of a matrix without diodes.",
  place: "panel",
  parameters: {},
  inputs: byName(FOUR, (column) => [
    `column${column}`,
    { summary: `Feeds the keys ${KEYS[4 * column]} to ${KEYS[4 * column + 3]}` },
  ]),
  outputs: {
    ...byName(FOUR, (row) => [`row${row}`, "On while a key of this row is pressed, and its column is fed"]),
    ...byName(KEYS, (key) => [`contact${key}`, "On while its key is pressed"]),
  },
  controls: byName(KEYS, (key) => [`key${key}`, { summary: "Held down", latches: false }]),
  faults: { stuckKey: "Key 0 stays down" },
  create({ simulation, inputs, outputs, switches }) {
    const set = contactsOf(simulation, outputs);
    const isDown = (key: number): boolean => switches[`key${KEYS[key]}`].on || (key === 0 && switches.stuckKey.on);
    whenAnyChanges([...Object.values(inputs), ...Object.values(switches)], () => {
      for (const [at, key] of KEYS.entries()) set(`contact${key}`, isDown(at));
      for (const row of FOUR)
        set(
          `row${row}`,
          FOUR.some((column) => inputs[`column${column}`].on && isDown(4 * column + row)),
        );
    });
    return {};
  },
  shape: () => [
    box([104, 8, 104], [0, -4, 0], Finishes.black),
    ...KEYS.map((key, at) =>
      box([20, 6, 20], [24 * (at % 4) - 36, -10, 36 - 24 * (at >> 2)], Finishes.plate, {
        control: `key${key}`,
        label: key,
      }),
    ),
  ],
});

const logic = (what: string) => choice(`Whether ${what} are active when on, or when off`, ["on", "off"], "on");

export const sevenSegment = defineComponent({
  type: "seven-segment",
  summary:
    "A display of four BCD digits, as SEGL and ARWS write it. Each digit follows the data lines while its strobe is " +
    "active, and keeps its value when the strobe ends.",
  omits: "Decimal points, and the set-up time of its latches.",
  place: "panel",
  parameters: { dataLogic: logic("the data lines"), strobeLogic: logic("the strobes"), label },
  inputs: {
    ...byName(WEIGHTS, (weight) => [`data${weight}`, { summary: `The data line of weight ${weight}` }]),
    ...byName(FOUR, (digit) => [`strobe${digit}`, { summary: `Latches digit ${digit}, counted from the ones digit` }]),
  },
  probes: { value: { summary: "The number shown, or -1 if a digit is above 9", prominent: true } },
  faults: { frozen: "The display does not change" },
  create({ parameters, simulation, inputs, switches }) {
    const state = simulation.keep({ code: 0 });
    // Outputs that switch at the same END reach it one after the other, so it looks once they all have.
    const settled = simulation.clock.alarm(() => {
      const data = WEIGHTS.reduce(
        (sum, weight) => sum + (inputs[`data${weight}`].on === (parameters.dataLogic === "on") ? weight : 0),
        0,
      );
      for (const digit of FOUR) {
        if (inputs[`strobe${digit}`].on === (parameters.strobeLogic === "on") && !switches.frozen.on)
          state.code = (state.code & ~(0xf << (4 * digit))) | (data << (4 * digit));
      }
    }, "last");
    whenAnyChanges(Object.values(inputs), () => settled.after(0));
    return { probes: { value: () => (Number.isNaN(fromBcd(state.code)) ? -1 : fromBcd(state.code)) } };
  },
  shape: ({ name, parameters }) => [
    legendPlate(parameters.label ?? name),
    box([100, 8, 44], [0, -4, 0], Finishes.black),
    box([90, 2, 34], [0, -9, 0], { colour: "#ff6a55" }, { shows: "value" }),
  ],
});

export const segmentDigit = defineComponent({
  type: "segment-digit",
  summary:
    "One bare digit with a wire for each segment, as SEGD writes it: a is the top, b to f go clockwise, and g is the middle.",
  omits: "The decimal point. A pattern that is not a digit is not drawn.",
  place: "panel",
  parameters: { label },
  inputs: byName(SEGMENT_NAMES, (segment) => [segment, { summary: "Lights its segment" }]),
  probes: { value: { summary: "The digit shown, from 0 to 15, or -1 for any other pattern" } },
  faults: { burntOut: "Segment g stays dark" },
  create({ inputs, switches }) {
    const isLit = (segment: string): boolean => inputs[segment].on && !(segment === "g" && switches.burntOut.on);
    const pattern = (): number => SEGMENT_NAMES.reduce((sum, segment, bit) => sum | (Number(isLit(segment)) << bit), 0);
    return { probes: { value: () => SEGMENTS.indexOf(pattern()) } };
  },
  shape: ({ name, parameters }) => [
    legendPlate(parameters.label ?? name),
    box([44, 8, 44], [0, -4, 0], Finishes.black),
    box([34, 2, 34], [0, -9, 0], { colour: "#ff6a55" }, { shows: "value" }),
  ],
});
