import { hexDigits } from "../arithmetic/codes.ts";
import { Special } from "../devices/special.ts";
import { FX2N_ONWARD } from "../models/families.ts";
import { byteOf, setByte } from "../operands/items.ts";
import type { Reference } from "../operands/references.ts";
import { CONSTANTS, destination, named, REGISTERS, source, TABLE, WRITABLE_TABLE } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, inRange, type Site } from "./definition.ts";

const LONGEST = 256;
const TEXT_LENGTH = 8;
const COUNT = source("n", { accepts: [...CONSTANTS, "D"], limits: [1, LONGEST] });

/** Characters in each register: two, the first in the low byte, or with M8161 one. */
export function bytesPerWord({ hardware }: Pick<Site, "hardware">): 1 | 2 {
  return hardware.memory.bits[Special.eightBitMode] ? 1 : 2;
}

/** The instruction's n, if so many characters fit into `bytes`, and so many digits into `digits`. */
function countOf(site: Site, bytes: Reference, digits?: Reference): number | undefined {
  const count = site.references[2].get();
  if (!inRange(site, "n", count, 1, Math.min(LONGEST, bytes.room * bytesPerWord(site), 4 * (digits?.room ?? LONGEST))))
    return undefined;
  site.spend(count);
  return count;
}

export const CHARACTER_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "ASC",
    fnc: 76,
    page: "5-110",
    summary: "Writes a text of up to eight characters to D",
    forms: "",
    families: FX2N_ONWARD,
    steps: 11,
    operands: [
      named("S", ["text"], {
        check: (given) =>
          given.kind === "text" && /^[ -~]{1,8}$/.test(given.text) ? undefined : "Write one to eight ASCII characters.",
      }),
      destination("D", { accepts: REGISTERS, span: TEXT_LENGTH / 2 }),
    ],
    timing: driven([], [49.5]),
    execute(site) {
      const [given] = site.operands;
      const [, to] = site.references;
      const text = (given.kind === "text" ? given.text : "").padEnd(TEXT_LENGTH);
      return () => {
        if (
          !inRange(
            site,
            "the number of registers available from D",
            to.room,
            TEXT_LENGTH / bytesPerWord(site),
            Infinity,
          )
        )
          return;
        for (let at = 0; at < TEXT_LENGTH; at++) setByte(to, at, text.charCodeAt(at), bytesPerWord(site));
      };
    },
  }),
  applied({
    mnemonic: "ASCI",
    fnc: 82,
    page: "5-121",
    summary: "Writes the lowest n hexadecimal digits of S to D as characters, the highest first",
    forms: "P",
    operands: [source("S"), destination("D", { accepts: WRITABLE_TABLE }), COUNT],
    timing: driven([52.8], [88.2], { fx1: [5.8], fx2: [10.8] }),
    execute(site) {
      const [from, to] = site.references;
      return () => {
        const count = countOf(site, to, from) ?? 0;
        const digits = Array.from({ length: count }, (_, place) =>
          hexDigits(from.get(place >> 2) >> (4 * (place & 3)), 1),
        );
        for (const [at, digit] of digits.reverse().entries()) setByte(to, at, digit.charCodeAt(0), bytesPerWord(site));
      };
    },
  }),
  applied({
    mnemonic: "HEX",
    fnc: 83,
    page: "5-122",
    summary: "Reads n characters from S into D as hexadecimal digits, the last one lowest",
    forms: "P",
    operands: [source("S", { accepts: [...CONSTANTS, ...TABLE] }), destination("D"), COUNT],
    timing: driven([54], [89.7], { fx1: [8.9], fx2: [20] }),
    execute(site) {
      const [from, to] = site.references;
      return () => {
        const count = countOf(site, from, to) ?? 0;
        const text = String.fromCharCode(
          ...Array.from({ length: count }, (_, at) => byteOf(from, at, bytesPerWord(site))),
        );
        if (/[^0-9A-F]/.test(text))
          return site.fail(6706, `${site.mnemonic} found a character other than 0 to 9 and A to F. Check n and M8161.`);
        for (let end = count; end > 0; end -= 4)
          to.set(Number.parseInt(text.slice(Math.max(0, end - 4), end), 16), (count - end) / 4);
      };
    },
  }),
  applied({
    mnemonic: "CCD",
    fnc: 84,
    page: "5-123",
    summary: "Writes the sum of n bytes from S to D, and their XOR to D+1",
    forms: "P",
    operands: [source("S", { accepts: TABLE }), destination("D", { accepts: WRITABLE_TABLE, span: 2 }), COUNT],
    timing: driven([54.3], [90.5], { fx1: [4.5], fx2: [4.8] }),
    execute(site) {
      const [from, to] = site.references;
      return () => {
        const bytes = Array.from({ length: countOf(site, from) ?? 0 }, (_, at) => byteOf(from, at, bytesPerWord(site)));
        if (bytes.length === 0) return;
        to.set(bytes.reduce((sum, byte) => sum + byte));
        to.set(
          bytes.reduce((parity, byte) => parity ^ byte),
          1,
        );
      };
    },
  }),
];
