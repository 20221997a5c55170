import type { Simulation } from "../simulation/simulation.ts";
import type { Nanoseconds } from "../simulation/time.ts";

/**
 * The variables of generated code, in the order in which `Sequencer.registers` holds them between two pieces of it.
 * `blocks` and `branches` are stacks of bits, for ANB/ORB and MPS/MPP. `power` is 1 while no zone is off.
 * `on` is whether the present coil is driven.
 */
export const REGISTERS = ["result", "blocks", "branches", "zonesOff", "power", "on"] as const;

const POWER = REGISTERS.indexOf("power");
const DEEPEST_NESTING = 5;

interface State {
  /** Where execution goes on: twice the instruction's index, plus one after its wait for the clock. */
  counter: number;
  calls: { returnTo: number; registers: number[]; loops: number }[];
  loops: { body: number; remaining: number }[];
  watchdogFedAt: Nanoseconds;
  /** Time that an interrupt has taken from a wait, and that must still pass before `counter` goes on. */
  timeToWait: Nanoseconds;
  /** Until then the instruction that is under way lets interrupts in. */
  interruptibleUntil: Nanoseconds;
}

/** Where a routine goes back to. */
export interface Bookmark {
  counter: number;
  timeToWait: Nanoseconds;
  registers: number[];
  calls: number;
  loops: number;
}

/** Where the CPU is within a scan. A scan can pause at any instruction, and be saved there. */
export class Sequencer {
  readonly registers = new Int32Array(REGISTERS.length);
  /** One cell: the CPU's own time, which runs ahead of the clock until an instruction needs the outside world. */
  readonly time = new Float64Array(1);
  readonly state: State;

  constructor(simulation: Simulation) {
    simulation.keep({ registers: this.registers, time: this.time });
    this.state = simulation.keep<State>({
      counter: 0,
      calls: [],
      loops: [],
      watchdogFedAt: 0,
      timeToWait: 0,
      interruptibleUntil: 0,
    });
  }

  get now(): Nanoseconds {
    return this.time[0];
  }

  beginScan(now: Nanoseconds): void {
    const { state } = this;
    this.beginRoutine(0);
    state.watchdogFedAt = now;
    if (state.calls.length > 0) state.calls = [];
    if (state.loops.length > 0) state.loops = [];
  }

  /** Goes to a position with a live bus and empty stacks. */
  beginRoutine(position: number): void {
    const { state, registers } = this;
    for (let register = 0; register < registers.length; register++) registers[register] = register === POWER ? 1 : 0;
    state.counter = 2 * position;
    state.timeToWait = 0;
  }

  bookmark(): Bookmark {
    const { counter, timeToWait, calls, loops } = this.state;
    return { counter, timeToWait, registers: [...this.registers], calls: calls.length, loops: loops.length };
  }

  goBack({ counter, timeToWait, registers, calls, loops }: Bookmark): void {
    const { state } = this;
    this.registers.set(registers);
    state.calls.splice(calls);
    state.loops.splice(loops);
    state.counter = counter;
    state.timeToWait = timeToWait;
  }

  feedWatchdog(): void {
    this.state.watchdogFedAt = this.now;
  }

  /** Returns false if subroutines are nested too deeply. */
  call(returnTo: number): boolean {
    const { calls, loops } = this.state;
    if (calls.length === DEEPEST_NESTING) return false;
    calls.push({ returnTo, registers: [...this.registers], loops: loops.length });
    return true;
  }

  /** Returns where the caller goes on, if there is one. */
  leaveSubroutine(): number | undefined {
    const call = this.state.calls.pop();
    if (!call) return undefined;
    this.registers.set(call.registers);
    this.state.loops.length = Math.min(call.loops, this.state.loops.length);
    return call.returnTo;
  }

  /** Returns false if loops are nested too deeply. The body then runs once. */
  beginLoop(body: number, times: number): boolean {
    const { loops } = this.state;
    if (loops.length === DEEPEST_NESTING) return false;
    loops.push({ body, remaining: times });
    return true;
  }

  /** Whether the loop with this body runs again. Inner loops that a jump has left are dropped. */
  repeats(body: number): boolean {
    const { loops } = this.state;
    const depth = loops.findLastIndex((loop) => loop.body === body);
    if (depth < 0) return false;
    const again = --loops[depth].remaining > 0;
    loops.length = again ? depth + 1 : depth;
    return again;
  }
}
