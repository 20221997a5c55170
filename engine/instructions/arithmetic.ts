import { Special } from "../devices/special.ts";
import { FX2N_ONWARD } from "../models/families.ts";
import { formatOperand, type Operand } from "../operands/operand.ts";
import { destination, source } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, type Site } from "./definition.ts";

const SOURCES = [source("S1"), source("S2")];

// 5-30: a result past a limit keeps that limit's sign. It does not wrap as two's complement would.
function sum({ hardware, width, references: [a, b, result] }: Site, sign: 1 | -1): () => void {
  const { bits } = hardware.memory;
  const most = width === 16 ? 0x7fff : 0x7fff_ffff;
  const least = -most - 1;
  return () => {
    const exact = a.get() + sign * b.get();
    const stored = exact > most ? exact - (most + 1) : exact < least ? exact - (least - 1) : exact;
    result.set(stored);
    bits[Special.zero] = stored === 0 ? 1 : 0;
    bits[Special.borrow] = exact < least ? 1 : 0;
    bits[Special.carry] = exact > most ? 1 : 0;
  };
}

/** A bit group takes the low half of a product, and no remainder (5-32, 5-33). */
function halves(operands: readonly Operand[]): 1 | 2 {
  return operands[2]?.kind === "device" && operands[2].digits !== undefined ? 1 : 2;
}

/** Bits 32 to 63 of a product of two 32-bit values. */
function upperProduct(a: number, b: number): number {
  // The rounded product less the exact low half is within 2^11 of a multiple of 2^32, so rounding gives that multiple.
  return Math.round((a * b - (Math.imul(a, b) >>> 0)) / 0x1_0000_0000);
}

function bitwise(
  mnemonic: string,
  fnc: number,
  page: string,
  fx2: [number, number],
  combine: (a: number, b: number) => number,
): InstructionDefinition {
  return applied({
    mnemonic: `W${mnemonic}`,
    wideMnemonic: `D${mnemonic}`,
    fnc,
    page,
    summary: `D = S1 ${mnemonic} S2, bit by bit`,
    forms: "D P",
    operands: [...SOURCES, destination("D")],
    timing: driven([35.7, 37.3], fx2),
    execute({ references: [a, b, result] }) {
      return () => result.set(combine(a.get(), b.get()));
    },
  });
}

export const ARITHMETIC_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "ADD",
    fnc: 20,
    page: "5-30",
    summary: "D = S1 + S2, with the zero, borrow and carry flags",
    forms: "D P",
    operands: [...SOURCES, destination("D")],
    timing: driven([37.5, 40.2], [27.6, 28.9]),
    execute: (site) => sum(site, 1),
  }),
  applied({
    mnemonic: "SUB",
    fnc: 21,
    page: "5-31",
    summary: "D = S1 - S2, with the zero, borrow and carry flags",
    forms: "D P",
    operands: [...SOURCES, destination("D")],
    timing: driven([37.5, 40.5], [27.6, 28.9]),
    execute: (site) => sum(site, -1),
  }),
  applied({
    mnemonic: "MUL",
    fnc: 22,
    page: "5-32",
    summary: "D = S1 x S2, with a result twice as wide as S1 and S2",
    forms: "D P",
    operands: (given, width) => [...SOURCES, destination("D", width === 32 ? { span: halves(given) } : { width: 32 })],
    timing: driven([38.2, 50.3], [25.2, 31.4]),
    execute(site) {
      const [first, second, product] = site.references;
      const storesUpper = site.width === 32 && halves(site.operands) === 2;
      return () => {
        const a = first.get();
        const b = second.get();
        product.set(Math.imul(a, b));
        if (storesUpper) product.set(upperProduct(a, b), 1);
      };
    },
  }),
  applied({
    mnemonic: "DIV",
    fnc: 23,
    page: "5-33",
    summary: "D = S1 / S2, with the remainder in the next device",
    forms: "D P",
    operands: (given) => [...SOURCES, destination("D", { span: halves(given) })],
    timing: driven([39.2, 63.5], [32, 36.4]),
    execute(site) {
      const [dividend, divisor, quotient] = site.references;
      const storesRemainder = halves(site.operands) === 2;
      const byZero = `${site.mnemonic} divides by zero, and is skipped. Set ${formatOperand(site.operands[1])} to a value other than 0 first.`;
      return () => {
        const a = dividend.get();
        const b = divisor.get();
        if (b === 0) return site.fail(6706, byZero);
        quotient.set(Math.trunc(a / b));
        if (storesRemainder) quotient.set(a % b, 1);
      };
    },
  }),
  applied({
    mnemonic: "INC",
    fnc: 24,
    page: "5-34",
    summary: "Adds 1 to D, wrapping at the limit",
    forms: "D P",
    operands: [destination("D")],
    timing: driven([14.5, 16.7], [18.8, 20.2]),
    execute({ references: [value] }) {
      return () => value.set(value.get() + 1);
    },
  }),
  applied({
    mnemonic: "DEC",
    fnc: 25,
    page: "5-35",
    summary: "Subtracts 1 from D, wrapping at the limit",
    forms: "D P",
    operands: [destination("D")],
    timing: driven([14.5, 16.7], [18.9, 20]),
    execute({ references: [value] }) {
      return () => value.set(value.get() - 1);
    },
  }),
  bitwise("AND", 26, "5-36", [23.4, 24.7], (a, b) => a & b),
  bitwise("OR", 27, "5-37", [23.5, 24.7], (a, b) => a | b),
  bitwise("XOR", 28, "5-38", [23.5, 25], (a, b) => a ^ b),
  applied({
    mnemonic: "NEG",
    fnc: 29,
    page: "5-39",
    summary: "Changes the sign of D",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [destination("D")],
    timing: driven([], [35.3, 38.4]),
    execute({ references: [value] }) {
      return () => value.set(-value.get());
    },
  }),
];
