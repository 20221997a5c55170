import { Counters } from "../devices/counters.ts";
import { Memory } from "../devices/memory.ts";
import { Timers } from "../devices/timers.ts";
import { Inputs } from "../io/inputs.ts";
import { Outputs, PULSE_OUTPUTS } from "../io/outputs.ts";
import type { Family } from "../models/families.ts";
import type { Model } from "../models/model.ts";
import { PulseOutput } from "../pulse/pulse-output.ts";
import type { Simulation } from "../simulation/simulation.ts";
import type { Nanoseconds } from "../simulation/time.ts";
import { Sequencer } from "./sequencer.ts";

export interface Scan {
  /** Scans completed, which is also the number of the present one. */
  count: number;
  start: Nanoseconds;
  lastLength: Nanoseconds;
}

/** The parts of one PLC that instructions work on. */
export class Core {
  readonly family: Family;
  readonly scan: Scan;
  readonly memory: Memory;
  readonly sequencer: Sequencer;
  readonly timers: Timers;
  readonly counters: Counters;
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  readonly pulseOutputs: PulseOutput[];

  constructor(
    readonly simulation: Simulation,
    readonly model: Model,
  ) {
    this.family = model.family;
    this.scan = simulation.keep({ count: 0, start: 0, lastLength: 0 });
    this.memory = new Memory(simulation);
    this.sequencer = new Sequencer(simulation);
    this.timers = new Timers(simulation, model.family, this.memory, this.scan);
    this.counters = new Counters(simulation, this.memory);
    this.inputs = new Inputs(simulation, model, this.memory);
    this.outputs = new Outputs(simulation, model, this.memory);
    this.pulseOutputs = Array.from({ length: PULSE_OUTPUTS }, (_, number) => new PulseOutput(this, number));
  }

  /** Brings the devices that change between instructions up to the clock's present. */
  syncLiveDevices(): void {
    for (const output of this.pulseOutputs) output.sync();
  }
}
