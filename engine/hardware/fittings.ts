/** A special function block on the extension bus, as FROM and TO see it. */
export interface SpecialBlock {
  read(buffer: number): number;
  write(buffer: number, value: number): void;
}

/** The buffer memory of the FX0N-3A, FX2N-2AD and FX2N-2DA, which pass their values a byte at a time. */
export const ByteBuffer = { low: 0, high: 1, output: 16, command: 17 } as const;
/** Bits of the command. An input is converted as its bit rises, and the others act as theirs falls. */
export const ByteCommand = { secondInput: 1, convertInput: 2, takeByte: 4, convertOutput: [2, 1] } as const;

/** What is plugged into a PLC. */
export interface Fittings {
  /** By their place on the bus, from 0. */
  blocks: SpecialBlock[];
  /** Which of the two analog boards of an FX1S or FX1N it has. */
  analogBoard?: "2AD" | "1DA";
  /** The board of eight pots: how far one is turned, from 0 to 1. */
  potBoard?: (pot: number) => number;
}
