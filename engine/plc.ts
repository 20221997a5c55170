import { Core } from "./core/core.ts";
import { compile, type Executable } from "./cpu/compiler.ts";
import { afterScan, beforeScan, powerOn, showErrors, showRunning } from "./cpu/housekeeping.ts";
import { Monitor } from "./cpu/monitor.ts";
import { Special, SpecialRegister } from "./devices/special.ts";
import type { Model } from "./models/model.ts";
import type { Program } from "./program/program.ts";
import type { Line, Signal } from "./signals/signal.ts";
import type { Alarm } from "./simulation/clock.ts";
import { errorAt } from "./simulation/diagnostic.ts";
import type { Simulation } from "./simulation/simulation.ts";
import { MILLISECOND, type Nanoseconds } from "./simulation/time.ts";

export type PlcState = "RUN" | "STOP" | "ERROR";

/** What the CPU does when its alarm next fires. */
type Phase = "begin scan" | "execute" | "trip watchdog" | "halted";

const WATCHDOG_ERROR = 6105;

/**
 * An FX PLC running one program. The CPU is an alarm on the clock: it executes ahead until an instruction needs the
 * outside world or the scan ends, and then sleeps until the clock has caught up with it.
 */
export class Plc {
  readonly model: Model;
  readonly monitor: Monitor;
  private readonly core: Core;
  private readonly executable: Executable;
  private readonly alarm: Alarm;
  private readonly cpu: { phase: Phase };

  constructor(
    private readonly simulation: Simulation,
    private readonly program: Program,
  ) {
    this.model = program.model;
    this.core = new Core(simulation, program.model);
    this.executable = compile(program, this.core);
    this.monitor = new Monitor(simulation, this.core.memory);
    this.cpu = simulation.keep({ phase: "begin scan" });
    this.alarm = simulation.clock.alarm(() => this.wake(), "last");
    powerOn(this.core);
    this.alarm.at(simulation.clock.now);
  }

  get state(): PlcState {
    return this.cpu.phase === "halted" ? "ERROR" : "RUN";
  }

  /** Scans completed. */
  get scans(): number {
    return this.core.scan.count;
  }

  get lastScanLength(): Nanoseconds {
    return this.core.scan.lastLength;
  }

  /** The X terminals, ahead of their filters. */
  get inputs(): readonly Signal[] {
    return this.core.inputs.terminals;
  }

  /** The Y terminals, behind their relays or transistors. */
  get outputs(): readonly Line[] {
    return this.core.outputs.terminals;
  }

  private wake(): void {
    if (this.cpu.phase === "begin scan") this.beginScan();
    else if (this.cpu.phase === "trip watchdog") this.tripWatchdog();
    else if (this.core.sequencer.state.counter === this.executable.endOfScan) this.endScan();
    else this.execute();
  }

  private beginScan(): void {
    const { core } = this;
    const { now } = this.simulation.clock;
    core.scan.start = now;
    core.sequencer.beginScan(now);
    core.inputs.latch();
    beforeScan(core, now);
    this.monitor.applyWrites();
    this.cpu.phase = "execute";
    this.execute();
  }

  private execute(): void {
    const { sequencer, memory } = this.core;
    const { state, time } = sequencer;
    let { counter } = state;
    do {
      counter = this.executable.run(counter);
      const deadline = state.watchdogFedAt + memory.words[SpecialRegister.watchdogMilliseconds] * MILLISECOND;
      if (time[0] > deadline) {
        state.counter = counter < 0 ? ~counter : counter;
        this.cpu.phase = "trip watchdog";
        this.alarm.at(Math.max(deadline, this.simulation.clock.now));
        return;
      }
    } while (counter >= 0);
    state.counter = ~counter;
    this.alarm.at(time[0]);
  }

  private endScan(): void {
    const { core } = this;
    const { scan, memory } = core;
    const { now } = this.simulation.clock;
    const constant = memory.bits[Special.constantScan] * memory.words[SpecialRegister.constantScanMilliseconds];
    const length = Math.max(now - scan.start, constant * MILLISECOND);
    core.timers.endOfScan(now);
    for (const output of core.pulseOutputs) output.endOfScan();
    afterScan(core, length);
    core.outputs.refreshAll();
    this.monitor.sample();
    scan.count++;
    scan.lastLength = length;
    this.cpu.phase = "begin scan";
    if (scan.start + length > now) this.alarm.at(scan.start + length);
    else this.beginScan();
  }

  private tripWatchdog(): void {
    const { core, program } = this;
    const { bits, words } = core.memory;
    this.cpu.phase = "halted";
    bits[Special.hardwareError] = 1;
    words[SpecialRegister.hardwareErrorCode] = WATCHDOG_ERROR;
    showRunning(core, false);
    showErrors(core);
    for (const output of core.pulseOutputs) {
      output.abort();
      output.poll();
    }
    core.outputs.clear();
    this.monitor.sample();
    const position = Math.min(core.sequencer.state.counter >> 1, program.instructions.length - 1);
    const text = `The scan outlasted the watchdog's ${words[SpecialRegister.watchdogMilliseconds]} ms, and the PLC halted.`;
    const remedy = "Look for a jump that loops for ever, add WDT, or raise D8000.";
    this.simulation.report("watchdog", () =>
      errorAt(program.instructions[position].source, `${text} ${remedy}`, WATCHDOG_ERROR),
    );
  }
}
