import { fromGray, swapBytes, toGray } from "../arithmetic/codes.ts";
import { Special } from "../devices/special.ts";
import { FX2N_ONWARD } from "../models/families.ts";
import { readBits } from "../operands/items.ts";
import { constantOf, isDevice, type Operand } from "../operands/operand.ts";
import { bit, COILS, CONSTANTS, CONTACTS, constant, destination, REGISTERS, source, WORDS } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, inRange, type Site, type Timing } from "./definition.ts";

const isBits = (operand: Operand | undefined): boolean => isDevice(operand, "X", "Y", "M", "S");

/** The n of DECO and ENCO picks one of 2^n bits: of 256 relays at most, or of the 16 in a word. */
const placeCount = (oneHot: Operand | undefined) => constant("n", [0, isBits(oneHot) ? 8 : 4]);
const placesOf = (given: readonly Operand[]): number => 1 << Math.min(8, constantOf(given[2], 0));

function unsigned(site: Site, value: number): number {
  return site.width === 16 ? value & 0xffff : value >>> 0;
}

function gray(
  mnemonic: string,
  fnc: number,
  page: string,
  summary: string,
  timing: Timing,
  convert: (value: number) => number,
): InstructionDefinition {
  return applied({
    mnemonic,
    fnc,
    page,
    summary,
    timing,
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [source("S"), destination("D")],
    execute(site) {
      const [from, to] = site.references;
      const most = site.width === 16 ? 0x7fff : 0x7fff_ffff;
      return () => inRange(site, "its source", from.get(), 0, most) && to.set(convert(from.get()));
    },
  });
}

export const BIT_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "DECO",
    fnc: 41,
    page: "5-56",
    summary: "Turns on the bit of D whose number is in the low n bits of S, and turns off the other bits",
    forms: "P",
    operands: (given) => [
      isBits(given[0])
        ? bit("S", CONTACTS, { span: constantOf(given[2], 1) })
        : source("S", { accepts: [...CONSTANTS, ...CONTACTS, ...WORDS] }),
      isBits(given[1])
        ? bit("D", COILS, { span: placesOf(given) })
        : destination("D", { accepts: [...COILS, ...REGISTERS] }),
      placeCount(given[1]),
    ],
    timing: driven([65.6], [76]),
    execute({ operands, references: [from, to, digits] }) {
      const [fromBits, toBits, count] = [isBits(operands[0]), isBits(operands[1]), digits.get()];
      return () => {
        if (count === 0) return;
        const place = fromBits ? readBits(from, 0, count) : from.get() & ((1 << count) - 1);
        if (toBits) for (let item = 0; item < 1 << count; item++) to.set(item === place ? 1 : 0, item);
        else to.set(1 << place);
      };
    },
  }),
  applied({
    mnemonic: "ENCO",
    fnc: 42,
    page: "5-57",
    summary: "Writes to D the position of the highest bit that is on among 2^n bits of S",
    forms: "P",
    operands: (given) => [
      isBits(given[0])
        ? bit("S", CONTACTS, { span: placesOf(given) })
        : source("S", { accepts: [...CONTACTS, ...WORDS] }),
      destination("D", { accepts: WORDS }),
      placeCount(given[0]),
    ],
    timing: driven([46.7], [81.8]),
    execute(site) {
      const [from, to, digits] = site.references;
      const fromBits = isBits(site.operands[0]);
      return () => {
        if (digits.get() === 0) return;
        let place = (1 << digits.get()) - 1;
        while (place >= 0 && !(fromBits ? from.get(place) : (from.get() >> place) & 1)) place--;
        to.set(Math.max(0, place));
        if (place < 0)
          site.fail(6706, `${site.mnemonic} found no bit on, and wrote 0. Drive it only while a bit is on.`);
      };
    },
  }),
  applied({
    mnemonic: "SUM",
    fnc: 43,
    page: "5-58",
    summary: "Counts the bits of S that are on",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [source("S"), destination("D")],
    timing: driven([], [72.8, 94.6]),
    execute(site) {
      const [from, to] = site.references;
      return () => {
        let count = 0;
        for (let rest = unsigned(site, from.get()); rest !== 0; rest >>>= 1) count += rest & 1;
        to.set(count);
        site.hardware.memory.bits[Special.zero] = count === 0 ? 1 : 0;
      };
    },
  }),
  applied({
    mnemonic: "BON",
    fnc: 44,
    page: "5-59",
    summary: "Copies bit n of S to D",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: (_, width) => [source("S"), bit("D", [...COILS, "D.b"]), constant("n", [0, width - 1])],
    timing: driven([], [78.2, 82.3]),
    execute({ references: [from, to, place] }) {
      return () => to.set((from.get() >> place.get()) & 1);
    },
  }),
  applied({
    mnemonic: "ALT",
    fnc: 66,
    page: "5-92",
    summary: "Inverts D",
    forms: "P",
    operands: [bit("D", [...COILS, "D.b"])],
    timing: driven([21.8], [50.1]),
    execute({ references: [target] }) {
      return () => target.set(1 - target.get());
    },
  }),
  applied({
    mnemonic: "SWAP",
    fnc: 147,
    page: "5-152",
    summary: "Exchanges the bytes of each word of S",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [destination("S")],
    timing: driven([], [36.1, 41.2]),
    execute({ references: [target] }) {
      return () => target.set(swapBytes(target.get()));
    },
  }),
  gray("GRY", 170, "5-185", "Converts binary to Gray code", driven([], [102.5, 107.1]), toGray),
  gray("GBIN", 171, "5-186", "Converts Gray code to binary", driven([], [103.4, 107.5]), fromGray),
];
