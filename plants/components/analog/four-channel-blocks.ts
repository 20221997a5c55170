import { MILLISECOND } from "../../../engine/simulation/time.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { defineComponent } from "../definition/component.ts";
import { BufferMemory, blockNumber, each, ON_BUS, plainWrite } from "./bus.ts";
import { blockShape, inputChannels, outputProbes, outputReaders, type SignalUnit, sampleChannel } from "./channels.ts";
import { Buffer, CHANNELS, ErrorBit, OFF, SAMPLE_BUFFERS, scanChannels, USUAL_SAMPLES } from "./scanner.ts";

/** In millivolts or microamperes: the signal for 0, and that for 1000. */
interface Line {
  offset: number;
  gain: number;
}

/** By the digit that selects each. */
const RANGES: (Line & { unit: SignalUnit })[] = [
  { unit: "V", offset: 0, gain: 5000 },
  { unit: "mA", offset: 4000, gain: 20_000 },
  { unit: "mA", offset: 0, gain: 20_000 },
];
const [LEAST, MOST] = [-2048, 2047];
const [RESET, LOCK] = [20, 21];
const [PERMIT, FORBID] = [1, 2];

/** Changes to the ranges, which outlast a power cut. */
type Adjustments = { lines: Partial<Line>[] };

const factory = (): Adjustments => ({ lines: CHANNELS.map(() => ({})) });

function lineOf(memory: BufferMemory, adjusted: Adjustments, channel: number): Line & { unit: SignalUnit } {
  return { ...(RANGES[memory.digit(Buffer.modes, channel)] ?? RANGES[0]), ...adjusted.lines[channel] };
}

function adjust({ words }: BufferMemory, adjusted: Adjustments, channel: number, change: Partial<Line>): void {
  if (words[LOCK] === FORBID) words[Buffer.errors] |= ErrorBit.locked;
  else Object.assign(adjusted.lines[channel], change);
}

function resetIfAsked(memory: BufferMemory, adjusted: Adjustments): void {
  if (memory.words[RESET] !== 1) return;
  memory.clear();
  Object.assign(adjusted, factory());
}

const Input = { fast: 15, select: 22, offset: 23, gain: 24 } as const;

export const fx2n4ad = defineComponent({
  type: "fx2n-4ad",
  summary:
    "Four analog inputs. One digit of buffer 0 sets each channel: 0 reads ±10 V as ±2000, 1 reads 4 to 20 mA as 0 to 1000, 2 " +
    "reads ±20 mA as ±1000, and 3 is off. Buffers 1 to 4 set the number of samples for the averages in 5 to 8, and 9 to 12 " +
    "hold the latest samples. Each channel takes 15 ms, or 6 ms with buffer 15. Buffers 20 to 24 set offset and gain, 29 has " +
    "the errors, and 30 holds 2010.",
  omits: "The block's own 24 V supply, and gain and offset errors.",
  ...ON_BUS,
  parameters: { block: blockNumber },
  ...inputChannels(4),
  create(context) {
    const adjusted = context.simulation.keep(factory());
    const defaults = {
      ...each(SAMPLE_BUFFERS, USUAL_SAMPLES),
      [LOCK]: PERMIT,
      [Input.gain]: 5000,
      [Buffer.code]: 2010,
    };
    const memory: BufferMemory = new BufferMemory(context, defaults, {
      ...each([Buffer.modes, ...SAMPLE_BUFFERS, LOCK, Input.offset, Input.gain], plainWrite),
      [Input.fast](before) {
        if (before !== words[Input.fast]) words.fill(USUAL_SAMPLES, Buffer.samples, Buffer.mean);
      },
      [RESET]: () => resetIfAsked(memory, adjusted),
      [Input.select]() {
        for (const channel of CHANNELS) {
          const selected = words[Input.select] >> (2 * channel);
          if (selected & 1) adjust(memory, adjusted, channel, { offset: words[Input.offset] });
          if (selected & 2) adjust(memory, adjusted, channel, { gain: words[Input.gain] });
        }
      },
    });
    const { words } = memory;
    scanChannels(context.simulation, {
      memory,
      mostSamples: 4096,
      timeEach: () => (words[Input.fast] === 1 ? 6 : 15) * MILLISECOND,
      isOn: (channel) => memory.digit(Buffer.modes, channel) < OFF,
      convert(channel) {
        const { unit, offset, gain } = lineOf(memory, adjusted, channel);
        if (gain <= offset) words[Buffer.errors] |= ErrorBit.any | ErrorBit.adjustment;
        const counts =
          gain > offset
            ? Math.round((1000 * (1000 * sampleChannel(context, channel, unit) - offset)) / (gain - offset))
            : 0;
        return { counts: clamp(counts, LEAST, MOST), inRange: counts >= LEAST && counts <= MOST };
      },
    });
    return { verify: () => memory.verify() };
  },
  shape: () => blockShape("4AD"),
});

const Output = { values: 1, inStop: 5, select: 8, lines: 10 } as const;
const CONVERSION = 2.1 * MILLISECOND;
const LIMITS = { V: [-10.24, 10.235], mA: [0, 32] } as const;

export const fx2n4da = defineComponent({
  type: "fx2n-4da",
  summary:
    "Four analog outputs, which follow buffers 1 to 4 within 2.1 ms. One digit of buffer 0 sets each channel: 0 outputs ±10 V " +
    "for ±2000, 1 outputs 4 to 20 mA for 0 to 1000, and 2 outputs 0 to 20 mA. In STOP an output keeps its value, or with a 1 in " +
    "its digit of buffer 5 goes to its offset. Buffers 8 to 21 set offset and gain, 29 has the errors, and 30 holds 3020.",
  omits: "The block's own 24 V supply, and the load on the outputs. The terminal of the other mode outputs nothing.",
  ...ON_BUS,
  parameters: { block: blockNumber },
  probes: outputProbes(4),
  faults: { dead: "The output is 0 V and 0 mA" },
  create(context) {
    const { simulation, links, switches } = context;
    const adjusted = simulation.keep(factory());
    const state = simulation.keep({ counts: CHANNELS.map(() => 0) });
    const valueBuffers = CHANNELS.map((channel) => Output.values + channel);
    const gainBuffers = CHANNELS.map((channel) => Output.lines + 2 * channel + 1);
    const converted = simulation.clock.alarm(() => {
      const asked = valueBuffers.map((buffer) => words[buffer]);
      state.counts = asked.map((counts) => clamp(counts, LEAST, MOST));
      const beyond = asked.some((counts, channel) => counts !== state.counts[channel]);
      words[Buffer.errors] = (words[Buffer.errors] & ~ErrorBit.range) | (beyond ? ErrorBit.range : 0);
    });
    const convert = (): void => {
      if (!converted.pending) converted.after(CONVERSION);
    };
    const select = (pair: number) => (): void => {
      for (const digit of CHANNELS) {
        const [channel, value] = [2 * pair + (digit >> 1), words[Output.lines + 4 * pair + digit]];
        if (memory.digit(Output.select + pair, digit) === 1)
          adjust(memory, adjusted, channel, digit % 2 ? { gain: value } : { offset: value });
      }
    };
    const memory: BufferMemory = new BufferMemory(
      context,
      { ...each(gainBuffers, 5000), [LOCK]: PERMIT, [Buffer.code]: 3020 },
      {
        ...each([Buffer.modes, Output.inStop, LOCK, ...gainBuffers.flatMap((gain) => [gain - 1, gain])], plainWrite),
        ...each(valueBuffers, convert),
        [Output.select]: select(0),
        [Output.select + 1]: select(1),
        [RESET]() {
          resetIfAsked(memory, adjusted);
          convert();
        },
      },
    );
    const { words } = memory;
    links.plc.supply.live.onChange(() => state.counts.fill(0));
    return {
      probes: outputReaders(links.plc, 4, (channel, wanted) => {
        const { unit, offset, gain } = lineOf(memory, adjusted, channel);
        const counts = !links.plc.running.on && memory.digit(Output.inStop, channel) === 1 ? 0 : state.counts[channel];
        const signal = (offset + (counts * (gain - offset)) / 1000) / 1000;
        return unit === wanted && !switches.dead.on ? clamp(signal, LIMITS[unit][0], LIMITS[unit][1]) : 0;
      }),
      verify: () => memory.verify(),
    };
  },
  shape: () => blockShape("4DA"),
});
