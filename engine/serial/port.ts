import { flagSerialError } from "../devices/errors.ts";
import type { Memory } from "../devices/memory.ts";
import { SpecialRegister } from "../devices/special.ts";
import type { Alarm, Clock } from "../simulation/clock.ts";
import { warningAt } from "../simulation/diagnostic.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { type Nanoseconds, SECOND } from "../simulation/time.ts";

/** 9600 bit/s, 7 data bits, even parity and one stop bit. */
const USUAL_FRAMING = 0x86;
const FRAMING_ERROR = 6301;

/** Anything on a serial cable. `framing` is the low byte of D8120: length, parity, stop bits and rate. */
export interface SerialNode {
  receive(byte: number, framing: number): void;
}

/** 10-18: a start bit, the data, a parity bit and the stop bits. */
export function characterTime(framing: number): Nanoseconds {
  const bits = 1 + (framing & 1 ? 8 : 7) + (framing & 2 ? 1 : 0) + (framing & 8 ? 2 : 1);
  return Math.round((bits * SECOND) / (300 << ((framing >> 4) - 3)));
}

/** The PLC's optional serial port. Each byte takes its time, and reaches every other node of the cable as it ends. */
export class SerialPort implements SerialNode {
  private readonly peers: SerialNode[] = [];
  private readonly readers: ((byte: number) => void)[] = [];
  private readonly clock: Clock;
  private readonly alarm: Alarm;
  private readonly state: { queue: number[]; sent: number; framing: number };

  constructor(
    private readonly simulation: Simulation,
    private readonly memory: Memory,
    private readonly plcName: string,
  ) {
    this.clock = simulation.clock;
    this.state = simulation.keep({ queue: [], sent: 0, framing: USUAL_FRAMING });
    this.alarm = this.clock.alarm(() => this.finishByte());
  }

  /** Bytes that have yet to go out. */
  get unsent(): number {
    return this.state.queue.length - this.state.sent;
  }

  /** Whether anything is on its cable. */
  get connected(): boolean {
    return this.peers.length > 0;
  }

  get framing(): number {
    const framing = this.memory.words[SpecialRegister.serialFormat] & 0xff;
    const rate = framing >> 4;
    return rate >= 3 && rate <= 9 ? framing : USUAL_FRAMING;
  }

  connect(peer: SerialNode): void {
    this.peers.push(peer);
  }

  onByte(reader: (byte: number) => void): void {
    this.readers.push(reader);
  }

  send(bytes: number[]): void {
    const { state } = this;
    Object.assign(state, { queue: [...state.queue.slice(state.sent), ...bytes], sent: 0, framing: this.framing });
    if (this.unsent > 0 && !this.alarm.pending) this.alarm.after(characterTime(state.framing));
  }

  receive(byte: number, framing: number): void {
    if (this.readers.length === 0) return;
    if (framing !== this.framing)
      this.fail(FRAMING_ERROR, "a byte came in another format. Give both ends the same D8120.");
    else for (const reader of this.readers) reader(byte);
  }

  /** Raises M8063. The PLC runs on. */
  fail(code: number, cause: string): void {
    const { plcName } = this;
    flagSerialError(this.memory, code);
    this.simulation.report(`${plcName} serial ${code}`, () =>
      warningAt({}, `${plcName}: serial error: ${cause}`, code),
    );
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
