import type { Simulation } from "../simulation/simulation.ts";
import { FIRST_32_BIT_COUNTER } from "./device.ts";
import { bitAddress, type Memory, wordAddress } from "./memory.ts";
import { Special } from "./special.ts";

const COUNT = 256;
const CONTACTS = bitAddress({ type: "C", number: 0 });

/** The counters that count executions of their coil: 16-bit up counters and 32-bit up/down ring counters. */
export class Counters {
  private readonly coil = new Uint8Array(COUNT);
  private readonly held = new Uint8Array(COUNT);

  constructor(
    simulation: Simulation,
    private readonly memory: Memory,
  ) {
    simulation.keep({ coil: this.coil, held: this.held });
  }

  drive(counter: number, on: boolean, preset: number): void {
    const rose = on && !this.coil[counter];
    this.coil[counter] = on ? 1 : 0;
    if (!rose || this.held[counter]) return;
    if (counter < FIRST_32_BIT_COUNTER) this.countUp(counter, Math.max(1, preset));
    else this.countRing(counter, preset);
  }

  /** RST: a counter does not count while its reset is driven. */
  driveReset(counter: number, on: boolean): void {
    this.held[counter] = on ? 1 : 0;
    if (on) this.reset(counter);
  }

  reset(counter: number): void {
    const address = wordAddress({ type: "C", number: counter });
    this.memory.bits[CONTACTS + counter] = 0;
    this.memory.words.fill(0, address, address + (counter < FIRST_32_BIT_COUNTER ? 1 : 2));
  }

  private countUp(counter: number, preset: number): void {
    const address = wordAddress({ type: "C", number: counter });
    const value = Math.min(preset, this.memory.words[address] + 1);
    this.memory.words[address] = value;
    this.memory.bits[CONTACTS + counter] = value === preset ? 1 : 0;
  }

  // 4-21: the contact closes on counting up onto the preset, and opens on counting down from it.
  private countRing(counter: number, preset: number): void {
    const { bits } = this.memory;
    const address = wordAddress({ type: "C", number: counter });
    const down = bits[Special.countDown + counter - FIRST_32_BIT_COUNTER];
    const before = this.memory.read32(address);
    const after = (before + (down ? -1 : 1)) | 0;
    this.memory.write32(address, after);
    if (!down && after === preset) bits[CONTACTS + counter] = 1;
    if (down && before === preset) bits[CONTACTS + counter] = 0;
  }
}
