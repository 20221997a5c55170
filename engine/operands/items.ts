import type { Reference } from "./references.ts";

type Items = Pick<Reference, "get" | "set">;

/** So many single bits from `first` on, as a number. */
export function readBits(bits: Items, first: number, count: number): number {
  let value = 0;
  for (let item = 0; item < count; item++) value |= bits.get(first + item) << item;
  return value;
}

export function writeBits(bits: Items, first: number, count: number, value: number): void {
  for (let item = 0; item < count; item++) bits.set((value >> item) & 1, first + item);
}

/** A character of a text in registers. Of two in a word, the first is the low byte. */
export function byteOf(words: Items, at: number, perWord: 1 | 2): number {
  return (words.get(Math.floor(at / perWord)) >> (8 * (at % perWord))) & 0xff;
}

/** The first character of a word clears the rest of it. */
export function setByte(words: Items, at: number, byte: number, perWord: 1 | 2): void {
  const item = Math.floor(at / perWord);
  words.set(at % perWord === 0 ? byte : (words.get(item) & 0xff) | (byte << 8), item);
}
