import type { SpecialBlock } from "../../../engine/hardware/fittings.ts";
import { EXTENSIBLE_FAMILIES } from "../../../engine/models/families.ts";
import type { Plc } from "../../../engine/plc.ts";
import { listOf } from "../../../engine/simulation/wording.ts";
import { ON_PLC } from "../common/plc-unit.ts";
import type { Surroundings } from "../definition/component.ts";
import { plainNumber } from "../definition/parameters.ts";

const MOST_BLOCKS = 8;
const BUFFERS = 32;

export const ON_BUS = { place: "cabinet", links: ON_PLC } as const;

export const blockNumber = plainNumber([0, MOST_BLOCKS - 1], "whole number")
  .optional()
  .describe("The block's number on the bus, as used in FROM and TO. Default: the first free number");

export interface BusContext extends Surroundings {
  parameters: { block?: number };
  links: { plc: Plc };
}

/** A special block's buffer memory, on the bus of its PLC. It is back at its defaults after each power cut. */
export class BufferMemory implements SpecialBlock {
  readonly words: Int16Array;
  private readonly number: number;

  /** `writers` has what follows a write, for each buffer that takes one. It is given the value that was there before. */
  constructor(
    private readonly context: BusContext,
    private readonly defaults: Readonly<Record<number, number>>,
    private readonly writers: Readonly<Record<number, (before: number) => void>>,
  ) {
    const { parameters, simulation, links, reject } = context;
    const { family, fittings } = links.plc.hardware;
    if (!family.extensible)
      reject("plc", `An ${family.name} takes no special blocks. Use an ${listOf(EXTENSIBLE_FAMILIES)}.`);
    const free = fittings.blocks.findIndex((block) => !block);
    this.number = parameters.block ?? (free < 0 ? fittings.blocks.length : free);
    if (this.number >= MOST_BLOCKS)
      reject("block", `A PLC takes at most ${MOST_BLOCKS} special blocks. Put this block on another PLC.`);
    if (fittings.blocks[this.number])
      reject(
        "block",
        `Another block has the number ${this.number}. Number the blocks from 0, in their order on the bus.`,
      );
    fittings.blocks[this.number] = this;
    this.words = simulation.keep({ words: new Int16Array(BUFFERS) }).words;
    this.clear();
    links.plc.supply.live.onChange(() => this.clear());
  }

  read(buffer: number): number {
    if (buffer >= BUFFERS)
      this.context.warn(
        `buffer ${buffer}`,
        `This block has no buffer ${buffer}, so FROM reads 0. Use 0 to ${BUFFERS - 1}.`,
      );
    return this.words[buffer] ?? 0;
  }

  write(buffer: number, value: number): void {
    const writer = this.writers[buffer];
    if (!writer) {
      this.context.warn(
        `buffer ${buffer}`,
        `Buffer ${buffer} cannot be written, so TO did not change it. Check the block number and the buffer number.`,
      );
      return;
    }
    const before = this.words[buffer];
    this.words[buffer] = value;
    writer(before);
  }

  /** A channel's hexadecimal digit of a buffer, from the lowest. */
  digit(buffer: number, channel: number): number {
    return (this.words[buffer] >> (4 * channel)) & 0xf;
  }

  clear(): void {
    this.words.fill(0);
    for (const [buffer, value] of Object.entries(this.defaults)) this.words[Number(buffer)] = value;
  }

  /** A block's number comes from its place in the row, so none can be skipped. */
  verify(): void {
    const missing = this.context.links.plc.hardware.fittings.blocks.findIndex((block) => !block);
    if (missing >= 0 && missing < this.number)
      this.context.reject(
        "block",
        `There is no block ${missing} before this block. Number the blocks from 0, without a gap.`,
      );
  }
}

/** The same entry for several buffers. */
export function each<T>(buffers: readonly number[], entry: T): Record<number, T> {
  return Object.fromEntries(buffers.map((buffer) => [buffer, entry]));
}

export const plainWrite = (): void => undefined;
