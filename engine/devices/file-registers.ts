import { FILE_REGISTER_BLOCK, type Model } from "../models/model.ts";
import type { Simulation } from "../simulation/simulation.ts";
import type { Memory } from "./memory.ts";

const FIRST = 1000;

/** The copy in program memory of the registers from D1000 that the parameters set aside. Only BMOV reaches it. */
export class FileRegisters {
  private readonly stored: Int16Array;

  constructor(
    simulation: Simulation,
    model: Model,
    private readonly memory: Memory,
  ) {
    this.stored = new Int16Array((model.fileRegisterBlocks ?? 0) * FILE_REGISTER_BLOCK);
    simulation.keep({ stored: this.stored });
  }

  /** Copies from program memory to those of these registers that are file registers. */
  load(first = FIRST, count = Infinity): void {
    const end = Math.min(first + count - FIRST, this.stored.length);
    for (let at = Math.max(0, first - FIRST); at < end; at++) this.memory.words[FIRST + at] = this.stored[at];
  }

  store(first = FIRST, count = Infinity): void {
    const end = Math.min(first + count - FIRST, this.stored.length);
    for (let at = Math.max(0, first - FIRST); at < end; at++) this.stored[at] = this.memory.words[FIRST + at];
  }
}
