import { MILLISECOND, SECOND } from "../../../engine/simulation/time.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { type Behaviour, defineComponent } from "../definition/component.ts";
import { choice } from "../definition/parameters.ts";
import { BufferMemory, type BusContext, blockNumber, each, ON_BUS, plainWrite } from "./bus.ts";
import { blockShape, type ChannelContext, inputChannels } from "./channels.ts";
import { Buffer, OFF, SAMPLE_BUFFERS, scanChannels, USUAL_SAMPLES } from "./scanner.ts";

const Fahrenheit = { mean: 13, present: 17 } as const;
const RANGE_LATCH = 28;
const COLDEST = -100;
/** The temperature of the terminals, from which a thermocouple measures. */
const COLD_JUNCTION = 20;
/** By the digit that selects each. The microvolts are those for a degree, on average. */
const THERMOCOUPLES = [
  { type: "K", hottest: 1200, microvolts: 41 },
  { type: "J", hottest: 600, microvolts: 54 },
];

const BUFFERS =
  "Buffers 1 to 4 set the number of samples for the averages in 5 to 8, and 9 to 12 hold the latest samples, all in 0.1 °C. " +
  "13 to 20 have the same in 0.1 °F. Buffer 28 latches a value out of range, and 29 has the errors. A channel " +
  "without a sensor reads the top of its range.";

interface TemperatureBlock {
  code: number;
  milliseconds: number;
  mostSamples: number;
  hasModes: boolean;
  /** What a channel makes of its sensor's temperature, and the top of its range. */
  read(celsius: number, mode: number, channel: number): [celsius: number, hottest: number];
}

function runBlock(context: BusContext & ChannelContext, block: TemperatureBlock): Behaviour<never> {
  const { simulation, levels, switches } = context;
  const writable = [...(block.hasModes ? [Buffer.modes] : []), ...SAMPLE_BUFFERS, RANGE_LATCH];
  const memory = new BufferMemory(
    context,
    { ...each(SAMPLE_BUFFERS, USUAL_SAMPLES), [Buffer.code]: block.code },
    each(writable, plainWrite),
  );
  const { words } = memory;
  scanChannels(simulation, {
    memory,
    mostSamples: block.mostSamples,
    timeEach: () => block.milliseconds * MILLISECOND,
    isOn: (channel) => memory.digit(Buffer.modes, channel) < OFF,
    convert(channel) {
      const { value, unit } = levels[`ch${channel + 1}`];
      const sensed = unit === undefined || switches[`open${channel + 1}`].on ? Infinity : value;
      const [celsius, hottest] = block.read(sensed, memory.digit(Buffer.modes, channel), channel);
      words[RANGE_LATCH] |= ((celsius < COLDEST ? 1 : 0) | (celsius > hottest ? 2 : 0)) << (2 * channel);
      return {
        counts: Math.round(10 * clamp(celsius, COLDEST, hottest)),
        inRange: celsius >= COLDEST && celsius <= hottest,
      };
    },
    converted(channel) {
      for (const kind of ["mean", "present"] as const)
        words[Fahrenheit[kind] + channel] = Math.round(1.8 * words[Buffer[kind] + channel] + 320);
    },
  });
  return { verify: () => memory.verify() };
}

export const fx2n4adTc = defineComponent({
  type: "fx2n-4ad-tc",
  summary:
    "Four thermocouple inputs, each wired to a temperature. One digit of buffer 0 sets each channel: 0 is type K to 1200 °C, " +
    `1 is type J to 600 °C, and 3 is off. Each channel that is on takes 240 ms. ${BUFFERS} Buffer 30 holds 2030.`,
  omits:
    "The thermocouple's own lag, and the curves of the two types: with the wrong type set, the reading is scaled by their average slopes.",
  ...ON_BUS,
  parameters: {
    block: blockNumber,
    thermocouple: choice("The thermocouple type that is really fitted", ["K", "J"], "K"),
  },
  ...inputChannels(4, ["°C"]),
  create(context) {
    const [fitted] = THERMOCOUPLES.filter(({ type }) => type === context.parameters.thermocouple);
    return runBlock(context, {
      code: 2030,
      milliseconds: 240,
      mostSamples: 256,
      hasModes: true,
      read(celsius, mode, channel) {
        const set = THERMOCOUPLES[mode] ?? THERMOCOUPLES[0];
        if (set === fitted) return [celsius, set.hottest];
        if (celsius < Infinity && context.simulation.clock.now > SECOND)
          context.warn(
            `type ${channel}`,
            `ch${channel + 1} has a type ${fitted.type} thermocouple, but is set to type ${set.type}, so its value is wrong. Change its digit of buffer 0.`,
          );
        return [COLD_JUNCTION + ((celsius - COLD_JUNCTION) * fitted.microvolts) / set.microvolts, set.hottest];
      },
    });
  },
  shape: () => blockShape("4AD-TC"),
});

export const fx2n4adPt = defineComponent({
  type: "fx2n-4ad-pt",
  summary: `Four Pt100 inputs to 600 °C, each wired to a temperature. Each channel takes 15 ms. ${BUFFERS} Buffer 30 holds 2040.`,
  omits: "The sensor's own lag, and the resistance of its leads.",
  ...ON_BUS,
  parameters: { block: blockNumber },
  ...inputChannels(4, ["°C"]),
  create: (context) =>
    runBlock(context, {
      code: 2040,
      milliseconds: 15,
      mostSamples: 4096,
      hasModes: false,
      read: (celsius) => [celsius, 600],
    }),
  shape: () => blockShape("4AD-PT"),
});
