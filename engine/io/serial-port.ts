import { flagSerialError } from "../devices/errors.ts";
import type { Memory } from "../devices/memory.ts";
import { SpecialRegister } from "../devices/special.ts";
import { Signal } from "../signals/signal.ts";
import { warningAt } from "../simulation/diagnostic.ts";
import type { Simulation } from "../simulation/simulation.ts";
import { Sender, type SerialNode } from "./serial-sender.ts";

/** 9600 bit/s, 7 data bits, even parity and one stop bit. */
const USUAL_FRAMING = 0x86;
const FRAMING_ERROR = 6301;

/** The PLC's optional serial port. */
export class SerialPort implements SerialNode {
  /** On while its cable is cut. */
  readonly cut: Signal;
  private readonly readers: ((byte: number) => void)[] = [];
  private readonly sender: Sender;
  private readonly feeder: Sender;

  constructor(
    private readonly simulation: Simulation,
    private readonly memory: Memory,
    private readonly plcName: string,
  ) {
    this.cut = new Signal(simulation);
    this.sender = new Sender(simulation);
    this.feeder = new Sender(simulation);
    this.feeder.peers.push(this);
  }

  /** Bytes that have yet to go out. */
  get unsent(): number {
    return this.sender.unsent;
  }

  /** Bytes that were fed, and have yet to come in. */
  get unfed(): number {
    return this.feeder.unsent;
  }

  /** Whether anything is on its cable. */
  get connected(): boolean {
    return this.sender.peers.length > 0;
  }

  get framing(): number {
    const framing = this.memory.words[SpecialRegister.serialFormat] & 0xff;
    const rate = framing >> 4;
    return rate >= 3 && rate <= 9 ? framing : USUAL_FRAMING;
  }

  connect(peer: SerialNode): void {
    this.sender.peers.push({ receive: (byte, framing) => this.cut.on || peer.receive(byte, framing) });
  }

  onByte(reader: (byte: number) => void): void {
    this.readers.push(reader);
  }

  send(bytes: number[]): void {
    this.sender.send(bytes, this.framing);
  }

  /** Bytes from outside the twin. They come in at the port's own rate. */
  feed(bytes: number[]): void {
    this.feeder.send(bytes, this.framing);
  }

  receive(byte: number, framing: number): void {
    if (this.readers.length === 0 || this.cut.on) return;
    if (framing !== this.framing)
      this.fail(FRAMING_ERROR, "a byte arrived in a different format. Set the same D8120 at both ends.");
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
    this.sender.stop();
  }
}
