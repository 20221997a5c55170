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
    else this.countRing(counter, this.memory.bits[directionRelay(counter)] ? -1 : 1, preset);
  }

  /** RST: a counter does not count while its reset is driven. */
  driveReset(counter: number, on: boolean): void {
    this.held[counter] = on ? 1 : 0;
    if (on) this.reset(counter);
  }

  isHeld(counter: number): boolean {
    return this.held[counter] === 1;
  }

  stop(): void {
    this.coil.fill(0);
    this.held.fill(0);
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

  /**
   * Moves a 32-bit counter by so many counts, of which only the last may reach the preset or leave it.
   * 4-21: the contact closes on counting up onto the preset, and opens on counting down from it.
   */
  countRing(counter: number, counts: number, preset: number): number {
    const address = wordAddress({ type: "C", number: counter });
    const after = (this.memory.read32(address) + counts) | 0;
    this.memory.write32(address, after);
    if (after === (counts > 0 ? preset : (preset - 1) | 0)) this.memory.bits[CONTACTS + counter] = counts > 0 ? 1 : 0;
    return after;
  }
}

/** The relay that sets, or for the two-input counters shows, the direction of a 32-bit counter. On is down. */
export function directionRelay(counter: number): number {
  return Special.countDown + counter - FIRST_32_BIT_COUNTER;
}
