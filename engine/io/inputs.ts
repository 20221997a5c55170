import { bitAddress, type Memory } from "../devices/memory.ts";
import { SpecialRegister } from "../devices/special.ts";
import type { Model } from "../models/model.ts";
import { Delay } from "../signals/delay.ts";
import { Signal } from "../signals/signal.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { MICROSECOND, MILLISECOND, type Nanoseconds } from "../simulation/time.ts";

const IMAGE = bitAddress({ type: "X", number: 0 });
const STANDARD_FILTER = 10 * MILLISECOND;
const SHORTEST_FILTER = 50 * MICROSECOND;
const FAST_INPUTS = 2;

/** The X side: terminal, filter, and the image that the program reads. */
export class Inputs {
  readonly terminals: Signal[] = [];
  /** Each terminal behind its filter. */
  readonly filtered: Signal[] = [];
  private readonly state: { changed: boolean; filterMilliseconds: number; overridden: boolean };

  constructor(
    simulation: Simulation,
    private readonly model: Model,
    private readonly memory: Memory,
  ) {
    this.state = simulation.keep({ changed: false, filterMilliseconds: 10, overridden: false });
    for (let input = 0; input < model.inputs; input++) {
      const terminal = new Signal(simulation);
      const filtered = new Signal(simulation);
      const filter = new Delay(simulation.clock, filtered);
      terminal.onChange((on) => filter.request(on, this.filterOf(input)));
      filtered.onChange(() => {
        this.state.changed = true;
      });
      this.terminals.push(terminal);
      this.filtered.push(filtered);
    }
  }

  /** The input processing ahead of a scan. */
  latch(): void {
    const { state } = this;
    if (state.changed) this.refresh(0, this.model.inputs);
    state.changed = false;
    if (!state.overridden) state.filterMilliseconds = this.memory.words[SpecialRegister.inputFilterMilliseconds];
    state.overridden = false;
  }

  refresh(first: number, count: number): void {
    const end = Math.min(first + count, this.model.inputs);
    for (let input = first; input < end; input++) this.memory.bits[IMAGE + input] = this.filtered[input].on ? 1 : 0;
  }

  /** REFF (5-69): the filter holds for as long as every scan asks for it. */
  overrideFilter(milliseconds: number): void {
    this.state.filterMilliseconds = milliseconds;
    this.state.overridden = true;
    this.refresh(0, this.model.family.filter.adjustableInputs);
  }

  private filterOf(input: number): Nanoseconds {
    const { adjustableInputs, longestMilliseconds, fastest } = this.model.family.filter;
    if (input >= adjustableInputs) return STANDARD_FILTER;
    const milliseconds = Math.min(this.state.filterMilliseconds, longestMilliseconds);
    if (milliseconds > 0) return milliseconds * MILLISECOND;
    return input < FAST_INPUTS ? fastest : SHORTEST_FILTER;
  }
}
