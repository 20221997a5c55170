import { bytesOf, Sender } from "../../../engine/io/serial-sender.ts";
import type { Plc } from "../../../engine/plc.ts";
import { refuse } from "../../../engine/simulation/diagnostic.ts";
import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { listOf, quote } from "../../../engine/simulation/wording.ts";
import type { Surroundings } from "../definition/component.ts";
import { written } from "../definition/parameters.ts";

const RATES = ["300", "600", "1200", "2400", "4800", "9600", "19200"];
const PARITIES: Record<string, number> = { N: 0, O: 2, E: 6 };

export const FRAMINGS = RATES.flatMap((rate) =>
  ["7", "8"].flatMap((bits) =>
    Object.keys(PARITIES).flatMap((parity) => [1, 2].map((stops) => `${rate} ${bits}${parity}${stops}`)),
  ),
);

/** Reads "9600 7E1" as the low byte of D8120. */
function parseFraming(text: string): number {
  const [, rate, bits, parity, stops] =
    /^(\d+)[ ,]*([78])[ ,]*([NOE])[ ,]*([12])$/.exec(text.trim().toUpperCase()) ?? [];
  if (!RATES.includes(rate))
    refuse(
      `${quote(text)} is not a serial format. Write a baud rate of ${listOf(RATES)}, and then data bits, parity and stop bits: 9600 7E1.`,
    );
  return ((RATES.indexOf(rate) + 3) << 4) | (stops === "2" ? 8 : 0) | PARITIES[parity] | (bits === "8" ? 1 : 0);
}

export const serialFormat = written(parseFraming, "9600 7E1")
  .prefault("9600 7E1")
  .describe("Baud rate, data bits, parity and stop bits. The PLC's D8120 must match");

/** A device's end of the cable from a PLC's serial port. */
export class SerialEnd {
  private readonly sender: Sender;

  constructor(
    private readonly context: Surroundings,
    private readonly plc: Plc,
    private readonly framing: number,
  ) {
    this.sender = new Sender(context.simulation);
    this.sender.peers.push(plc.serial);
  }

  get busy(): boolean {
    return this.sender.unsent > 0;
  }

  send(text: string, wait?: Nanoseconds): void {
    this.sender.send(bytesOf(text), this.framing, wait);
  }

  onCharacter(reader: (character: string) => void): void {
    // Without parity, the bit that says which kind is of no account.
    const plain = (framing: number): number => (framing & 2 ? framing : framing & ~4);
    this.plc.serial.connect({
      receive: (byte, framing) => {
        if (plain(framing) === this.framing) reader(String.fromCharCode(byte));
        else
          this.context.warn(
            "format",
            "This device cannot read what the PLC sends. Set the same baud rate, bits and parity in its format and in D8120.",
          );
      },
    });
  }
}
