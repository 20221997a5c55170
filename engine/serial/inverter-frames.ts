import { hexDigits } from "../arithmetic/codes.ts";
import { bytesOf } from "../io/serial-sender.ts";

// What both ends of an inverter's computer link agree on (5-199).

export const [STX, ETX, ENQ, ACK, NAK, CR] = ["\x02", "\x03", "\x05", "\x06", "\x15", "\r"];

/** Instruction codes. A code that writes is the one that reads, plus `write`. */
export const Code = { write: 0x80, secondParameter: 0xec, reset: 0xfd, parameterPage: 0xff } as const;

const TWO_DIGIT_CODES = [0xec, 0xf3, 0xfa, 0xff];

/** How many digits the data of an instruction code has, whether it reads or writes. */
export function digitsOf(code: number): number {
  return TWO_DIGIT_CODES.includes(code | Code.write) ? 2 : 4;
}

export function sumOf(text: string): string {
  return hexDigits(
    bytesOf(text).reduce((sum, byte) => sum + byte, 0),
    2,
  );
}
