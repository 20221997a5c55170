import type { Alarm } from "../simulation/clock.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { type Nanoseconds, SECOND } from "../simulation/time.ts";

/** Anything on a serial cable. `framing` is the low byte of D8120: length, parity, stop bits and rate. */
export interface SerialNode {
  receive(byte: number, framing: number): void;
}

/** 10-18: a start bit, the data, a parity bit and the stop bits. */
export function characterTime(framing: number): Nanoseconds {
  const bits = 1 + (framing & 1 ? 8 : 7) + (framing & 2 ? 1 : 0) + (framing & 8 ? 2 : 1);
  return Math.round((bits * SECOND) / (300 << ((framing >> 4) - 3)));
}

export function bytesOf(text: string): number[] {
  return [...text].map((character) => character.charCodeAt(0));
}

/** The sending half of a serial port. Each byte takes its time, and reaches the other nodes as it ends. */
export class Sender {
  readonly peers: SerialNode[] = [];
  private readonly alarm: Alarm;
  private readonly state: { queue: number[]; sent: number; framing: number };

  constructor(simulation: Simulation) {
    this.state = simulation.keep({ queue: [], sent: 0, framing: 0 });
    this.alarm = simulation.clock.alarm(() => this.finishByte());
  }

  /** Bytes that have yet to go out. */
  get unsent(): number {
    return this.state.queue.length - this.state.sent;
  }

  /** On an idle line, the first byte begins after `wait`. */
  send(bytes: number[], framing: number, wait: Nanoseconds = 0): void {
    const { state } = this;
    Object.assign(state, { queue: [...state.queue.slice(state.sent), ...bytes], sent: 0, framing });
    if (this.unsent > 0 && !this.alarm.pending) this.alarm.after(wait + characterTime(framing));
  }

  stop(): void {
    Object.assign(this.state, { queue: [], sent: 0 });
    this.alarm.cancel();
  }

  private finishByte(): void {
    const { state } = this;
    const byte = state.queue[state.sent++] & (state.framing & 1 ? 0xff : 0x7f);
    if (this.unsent > 0) this.alarm.after(characterTime(state.framing));
    for (const peer of this.peers) peer.receive(byte, state.framing);
  }
}
