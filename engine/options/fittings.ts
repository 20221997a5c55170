/** A special function block on the extension bus, as FROM and TO see it. */
export interface SpecialBlock {
  read(buffer: number): number;
  write(buffer: number, value: number): void;
}

/** What is plugged into a PLC. */
export interface Fittings {
  /** By their place on the bus, from 0. */
  blocks: SpecialBlock[];
  /** The board of eight pots: how far one is turned, from 0 to 1. */
  potBoard?: (pot: number) => number;
}
