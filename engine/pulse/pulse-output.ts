import type { Device } from "../devices/device.ts";
import { bitAddress, type Memory } from "../devices/memory.ts";
import { Special, SpecialRegister } from "../devices/special.ts";
import type { ScanTimes } from "../devices/timers.ts";
import type { Inputs } from "../io/inputs.ts";
import { type Outputs, PULSE_OUTPUTS } from "../io/outputs.ts";
import type { Family } from "../models/families.ts";
import type { PulseTrain, Stage } from "../signals/pulse-train.ts";
import type { Clock } from "../simulation/clock.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { MILLISECOND, type Nanoseconds } from "../simulation/time.ts";
import { type Ramp, rampAndHold, rampDown, steady, trapezoid } from "./profile.ts";

const CLEAR_SIGNAL_LENGTH = 20 * MILLISECOND;

export interface PulseHardware {
  simulation: Simulation;
  family: Family;
  memory: Memory;
  inputs: Inputs;
  outputs: Outputs;
  scan: ScanTimes;
}

interface Homing {
  ramp: Ramp;
  creepHertz: number;
  /** The X that is the dog, or -1 if the instruction reports the dog on each scan. */
  input: number;
  onDog: boolean;
}

interface State {
  /** The step of the instruction that started the latest run. */
  owner: number;
  /** A run was started, and its end has not been noticed yet. */
  busy: boolean;
  /** The latest run was stopped short of its end. */
  aborted: boolean;
  /** The latest scan in which the program could see the output busy, or saw it finish. */
  busyScan: number;
  sign: 1 | -1;
  addsToTotal: boolean;
  /** Pulses of the train that the position register has had. */
  counted: number;
  pulses: number;
  hertz: number;
  ramp: Ramp | undefined;
  homing: Homing | undefined;
  clearUntil: Nanoseconds;
}

/** The pulse generator behind Y000 or Y001, with its position register and its busy and stop relays. */
export class PulseOutput {
  private readonly clock: Clock;
  private readonly train: PulseTrain;
  private readonly positionAddress: number;
  private readonly state: State;

  constructor(
    private readonly hardware: PulseHardware,
    readonly number: number,
  ) {
    this.clock = hardware.simulation.clock;
    this.train = hardware.outputs.pulseLines[number].train;
    this.positionAddress = SpecialRegister.position + 2 * number;
    this.state = hardware.simulation.keep<State>({
      owner: -1,
      busy: false,
      aborted: false,
      busyScan: -1,
      sign: 1,
      addsToTotal: false,
      counted: 0,
      pulses: 0,
      hertz: 0,
      ramp: undefined,
      homing: undefined,
      clearUntil: Infinity,
    });
    for (const [input, line] of hardware.inputs.filtered.entries()) {
      line.onChange((on) => {
        if (this.state.homing?.input === input) this.reportDog(on);
      });
    }
  }

  get owner(): number {
    return this.state.owner;
  }

  get busy(): boolean {
    return this.state.busy;
  }

  get aborted(): boolean {
    return this.state.aborted;
  }

  /** 5-156: a positioning instruction needs the output to have been idle since an earlier scan. */
  get rested(): boolean {
    return !this.state.busy && this.hardware.scan.count > this.state.busyScan;
  }

  get inhibited(): boolean {
    const { memory, family } = this.hardware;
    const stopRelay = family.pulse.positioning && memory.bits[Special.stopPulses + this.number] === 1;
    return stopRelay || memory.bits[Special.outputsDisabled] === 1;
  }

  get position(): number {
    this.sync();
    return this.hardware.memory.read32(this.positionAddress);
  }

  /** Trains are kept as the terminal shows them, which is the transistor's delay behind the generator. */
  private get terminalTime(): Nanoseconds {
    return this.clock.now + this.hardware.family.pulse.outputDelay;
  }

  private get over(): boolean {
    return this.stopTime >= this.train.runEnd;
  }

  /** One nanosecond on, so that a pulse which begins at this very instant, and may have been counted, stays. */
  private get stopTime(): Nanoseconds {
    return this.terminalTime + 1;
  }

  /** Brings the position register up to the present, and obeys the stop relay. */
  sync(): void {
    if (!this.state.busy) return;
    if (this.inhibited) this.abort();
    this.count();
  }

  /** Notices the end of a run. The busy relay changes only here, so it never falls before M8029 can be seen. */
  poll(): void {
    const { state } = this;
    if (!state.busy) return;
    this.sync();
    this.markBusyScan();
    if (!this.over) return;
    this.setBusy(false);
    this.hardware.outputs.release(this.number);
  }

  markBusyScan(): void {
    this.state.busyScan = this.hardware.scan.count;
  }

  /** Leaving RUN ends the pulses and the clear signal. */
  stop(): void {
    this.abort();
    this.poll();
    this.state.clearUntil = Infinity;
  }

  endOfScan(): void {
    this.poll();
    if (this.clock.now < this.state.clearUntil) return;
    this.state.clearUntil = Infinity;
    this.hardware.outputs.release(PULSE_OUTPUTS + this.number);
  }

  /** PLSY and PLSR: so many pulses, or Infinity, without a direction. */
  startPlain(owner: number, pulses: number, stages: Stage[]): void {
    this.begin(owner, { sign: 1, addsToTotal: true, pulses, hertz: stages[0].hertz }, stages);
  }

  /** PLSV: endless pulses without ramps. The sign of the frequency is the direction. */
  startVariable(owner: number, signedHertz: number, direction: Device): void {
    const hertz = Math.abs(signedHertz);
    const sign = signedHertz < 0 ? -1 : 1;
    this.begin(owner, { sign, pulses: Infinity, hertz }, [steady(hertz, Infinity)], direction);
  }

  /** DRVI and DRVA. The sign of the distance is the direction. */
  startMove(owner: number, distance: number, hertz: number, ramp: Ramp, direction: Device): void {
    const pulses = Math.abs(distance);
    this.begin(owner, { sign: distance < 0 ? -1 : 1, pulses, ramp }, trapezoid(ramp, hertz, pulses), direction);
  }

  /** ZRN: backwards until the dog comes on, then at creep speed until it goes off. */
  startHoming(owner: number, hertz: number, homing: Homing): void {
    const { ramp, creepHertz, onDog } = homing;
    const stages = rampAndHold(ramp, ramp.biasHertz, onDog ? creepHertz : hertz);
    this.begin(owner, { sign: -1, pulses: Infinity, homing }, stages);
  }

  /** Changes the frequency of a run without ramps. The pulse under way keeps its phase. */
  setHertz(hertz: number): void {
    const { state, train } = this;
    if (hertz === state.hertz || this.over) return;
    const time = Math.max(this.terminalTime, train.runStart);
    state.hertz = hertz;
    train.replan(time, state.pulses, [steady(hertz, state.pulses - train.phaseAt(time))]);
  }

  /** Whether the run counts the same way as a signed frequency. */
  runsTowards(signedHertz: number): boolean {
    return signedHertz * this.state.sign >= 0;
  }

  reportDog(on: boolean): void {
    const { state, train, terminalTime } = this;
    const { homing } = state;
    if (!homing || on === homing.onDog) return;
    homing.onDog = on;
    if (on) {
      train.replan(terminalTime, Infinity, rampAndHold(homing.ramp, train.hertzAt(terminalTime), homing.creepHertz));
      return;
    }
    const { memory, outputs } = this.hardware;
    this.stopTrain();
    memory.write32(this.positionAddress, 0);
    if (!memory.bits[Special.clearSignalEnabled]) return;
    outputs.take(PULSE_OUTPUTS + this.number, true);
    state.clearUntil = this.clock.now + CLEAR_SIGNAL_LENGTH;
  }

  /** What losing the drive contact does: a move ramps down, and everything else stops at once. */
  letGo(): void {
    const { state, train, terminalTime } = this;
    const hertz = train.hertzAt(terminalTime);
    if (state.ramp && hertz > 0) {
      const { pulses, stages } = rampDown(state.ramp, hertz, train.phaseAt(terminalTime));
      if (pulses < state.pulses) train.replan(terminalTime, pulses, stages);
    } else this.abort();
    this.poll();
  }

  abort(): void {
    if (this.over) return;
    this.stopTrain();
    this.state.aborted = true;
  }

  private begin(
    owner: number,
    run: Partial<State> & Pick<State, "sign" | "pulses">,
    stages: Stage[],
    direction?: Device,
  ): void {
    const { memory, outputs } = this.hardware;
    let start = this.terminalTime;
    if (direction) memory.bits[bitAddress(direction)] = run.sign > 0 ? 1 : 0;
    if (direction?.type === "Y") {
      // The instruction switches a direction output itself, and holds the first pulse until the terminal has followed.
      outputs.refresh(direction.number, 1);
      start += Math.max(0, outputs.settlesAt(direction.number) - this.clock.now);
    }
    outputs.take(this.number, false);
    Object.assign(this.state, { owner, aborted: false, addsToTotal: false, ramp: undefined, homing: undefined }, run);
    this.train.start(start, run.pulses, stages);
    this.setBusy(true);
  }

  private stopTrain(): void {
    this.train.stop(this.stopTime);
    this.state.homing = undefined;
    this.count();
  }

  private count(): void {
    const { state } = this;
    const { memory } = this.hardware;
    const pulses = this.train.pulsesAt(this.terminalTime) - state.counted;
    if (pulses === 0) return;
    state.counted += pulses;
    memory.write32(this.positionAddress, memory.read32(this.positionAddress) + state.sign * pulses);
    if (state.addsToTotal)
      memory.write32(SpecialRegister.totalPulses, memory.read32(SpecialRegister.totalPulses) + pulses);
  }

  private setBusy(busy: boolean): void {
    this.state.busy = busy;
    const { family, memory } = this.hardware;
    if (family.pulse.positioning) memory.bits[Special.pulsesBusy + this.number] = busy ? 1 : 0;
  }
}
