import { ByteBuffer, ByteCommand } from "../../../engine/hardware/fittings.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { defineComponent } from "../definition/component.ts";
import { choice } from "../definition/parameters.ts";
import { BufferMemory, blockNumber, ON_BUS, plainWrite } from "./bus.ts";
import {
  blockShape,
  type ChannelContext,
  inputChannels,
  outputProbes,
  outputReaders,
  type SignalUnit,
  sampleChannel,
} from "./channels.ts";

// The blocks that convert when the program tells them to. Their conversion time is that of the FROM and TO that do so.

const OMITS = "The trimmers: the model assumes that they are set correctly for the range.";
const range = choice("The range that both inputs are wired and trimmed for", ["0-10 V", "4-20 mA"], "0-10 V");

const rose = (before: number, now: number, bit: number): boolean => (~before & now & bit) !== 0;

/** Converts the input that a command selects. `counts` is its full scale, and `most` what its bits can hold. */
function convert(
  context: ChannelContext & { parameters: { range: string } },
  command: number,
  counts: number,
  most: number,
): number {
  const mode = context.parameters.range === "0-10 V" ? "V" : "mA";
  const signal = sampleChannel(context, command & ByteCommand.secondInput, mode);
  return clamp(Math.round(counts * (mode === "V" ? signal / 10 : (signal - 4) / 16)), 0, most);
}

const signalOf = (share: number, unit: SignalUnit): number => (unit === "V" ? 10 * share : 4 + 16 * share);

export const fx0n3a = defineComponent({
  type: "fx0n-3a",
  summary: "Two analog inputs and one output, each 0 to 250 over its range. Use RD3A and WR3A, or FROM and TO.",
  omits: OMITS,
  ...ON_BUS,
  parameters: { block: blockNumber, range },
  ...inputChannels(2),
  probes: outputProbes(1),
  create(context) {
    const { simulation, links } = context;
    const state = simulation.keep({ counts: 0 });
    const memory: BufferMemory = new BufferMemory(
      context,
      {},
      {
        [ByteBuffer.output]: plainWrite,
        [ByteBuffer.command](before) {
          const { words } = memory;
          const command = words[ByteBuffer.command];
          if (rose(before, command, ByteCommand.convertInput))
            words[ByteBuffer.low] = convert(context, command, 250, 0xff);
          if (rose(command, before, ByteCommand.takeByte)) state.counts = words[ByteBuffer.output] & 0xff;
        },
      },
    );
    links.plc.supply.live.onChange(() => Object.assign(state, { counts: 0 }));
    return {
      probes: outputReaders(links.plc, 1, (_, unit) => signalOf(state.counts / 250, unit)),
      verify: () => memory.verify(),
    };
  },
  shape: () => blockShape("3A"),
});

export const fx2n2ad = defineComponent({
  type: "fx2n-2ad",
  summary: "Two analog inputs, each 0 to 4000 over its range. Use RD3A with channel numbers from 21, or FROM and TO.",
  omits: OMITS,
  ...ON_BUS,
  parameters: { block: blockNumber, range },
  ...inputChannels(2),
  create(context) {
    const memory: BufferMemory = new BufferMemory(
      context,
      {},
      {
        [ByteBuffer.command](before) {
          const command = memory.words[ByteBuffer.command];
          if (!rose(before, command, ByteCommand.convertInput)) return;
          const counts = convert(context, command, 4000, 0xfff);
          memory.words.set([counts & 0xff, counts >> 8], ByteBuffer.low);
        },
      },
    );
    return { verify: () => memory.verify() };
  },
  shape: () => blockShape("2AD"),
});

export const fx2n2da = defineComponent({
  type: "fx2n-2da",
  summary:
    "Two analog outputs, each 0 to 4000 for 0 to 10 V and 4 to 20 mA. Use WR3A with channel numbers from 21, or TO. " +
    "The outputs keep their values in STOP.",
  omits: OMITS,
  ...ON_BUS,
  parameters: { block: blockNumber },
  probes: outputProbes(2),
  faults: { dead: "The output is 0 V and 0 mA" },
  create(context) {
    const { simulation, links, switches } = context;
    const state = simulation.keep({ low: 0, counts: [0, 0] });
    const memory: BufferMemory = new BufferMemory(
      context,
      {},
      {
        [ByteBuffer.output]: plainWrite,
        [ByteBuffer.command](before) {
          const [command, byte] = [memory.words[ByteBuffer.command], memory.words[ByteBuffer.output]];
          if (rose(command, before, ByteCommand.takeByte)) state.low = byte & 0xff;
          for (const [channel, bit] of ByteCommand.convertOutput.entries())
            if (rose(command, before, bit)) state.counts[channel] = ((byte & 0xf) << 8) | state.low;
        },
      },
    );
    links.plc.supply.live.onChange(() => state.counts.fill(0));
    return {
      probes: outputReaders(links.plc, 2, (channel, unit) =>
        switches.dead.on ? 0 : signalOf(state.counts[channel] / 4000, unit),
      ),
      verify: () => memory.verify(),
    };
  },
  shape: () => blockShape("2DA"),
});
