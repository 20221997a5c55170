import { fromBcd, swapBytes, toBcd } from "../arithmetic/codes.ts";
import { is32BitCounter } from "../devices/device.ts";
import { Special } from "../devices/special.ts";
import { clearDevice } from "../hardware/clearing.ts";
import { FX2N_ONWARD } from "../models/families.ts";
import { asDevice, type Operand } from "../operands/operand.ts";
import { CONSTANTS, constant, destination, named, type OperandRule, source, WORD_DEVICES } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, inRange, type Site, type Timing } from "./definition.ts";

const LONGEST_BLOCK = 512;

function shiftMove(site: Site): () => void {
  const [from, firstDigit, digitCount, to, targetDigit] = site.references;
  const [m1, m2, n] = [firstDigit.get(), digitCount.get(), targetDigit.get()];
  const mask = ((1 << (4 * m2)) - 1) << (4 * (n - m2));
  const merge = (digits: number, into: number): number =>
    (into & ~mask) | (((digits >> (4 * (m1 - m2))) << (4 * (n - m2))) & mask);
  const isDecimal = (value: number): boolean => value >= 0 && value <= 9999;
  return () => {
    if (m2 > m1 || m2 > n) site.fail(6706, `SMOV cannot move ${m2} digits from digit ${m1} to digit ${n}. Lower m2.`);
    else if (site.hardware.memory.bits[Special.shiftMoveRaw]) to.set(merge(from.get(), to.get()));
    else if (isDecimal(from.get()) && isDecimal(to.get())) to.set(fromBcd(merge(toBcd(from.get()), toBcd(to.get()))));
    else site.fail(6706, `SMOV found ${from.get()} and ${to.get()}. Keep both values within 0 to 9999.`);
  };
}

function blockMove(site: Site): () => void {
  const [first, second, length] = site.references;
  const { memory, family, fileRegisters } = site.hardware;
  const [a, b] = site.operands.slice(0, 2).map(asDevice);
  const reversible = family.processor === "FX2" && a.type !== "X";
  return () => {
    const wanted = length.get();
    if (!inRange(site, "n", wanted, 1, LONGEST_BLOCK)) return;
    if (a.digits !== undefined && b.digits !== undefined && a.digits !== b.digits) {
      site.fail(6706, "BMOV has bit groups of different sizes. Use the same Kn for both.");
      return;
    }
    const reversed = reversible && memory.bits[Special.reverseBlockMove] === 1;
    const [from, to] = reversed ? [second, first] : [first, second];
    const count = Math.min(wanted, from.room, to.room);
    site.spend(count);
    const ontoItself = a.type === b.type && from.number === to.number;
    if (a.type === "D" && ontoItself && !reversed) fileRegisters.load(to.number, count);
    // 5-23: overlapping blocks are copied in the order that loses nothing.
    if (to.number > from.number) for (let item = count - 1; item >= 0; item--) to.set(from.get(item), item);
    else for (let item = 0; item < count; item++) to.set(from.get(item), item);
    if ((reversed ? a : b).type === "D") fileRegisters.store(to.number, count);
  };
}

const ZONE_RESET_TIMING: Record<string, Timing> = {
  D: { FX1: [[32.4, 2.5, 0.5]], FX2: [[77, 6.4, 1.7]] },
  timed: { FX1: [[37.8, 2.5, 0.9]], FX2: [[83, 6.4, 11.1]] },
  relay: { FX1: [[51.8, 2.5, 0.8]], FX2: [[89.2, 6.4, 9.4]] },
};

const ZONE_START = named("D1", ["Y", "M", "S", "T", "C", "D"]);

function zoneEnd(first?: Operand): OperandRule {
  if (first?.kind !== "device") return { ...ZONE_START, name: "D2" };
  return named("D2", [first.type === "R" ? "D" : first.type], {
    check(last) {
      if (last.kind !== "device") return undefined;
      if (last.type !== first.type) return `Use ${first.type} at both ends.`;
      const mixed = last.number > first.number && is32BitCounter(last) !== is32BitCounter(first);
      return mixed ? "Reset 16-bit and 32-bit counters with one ZRST each." : undefined;
    },
  });
}

export const MOVE_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "MOV",
    fnc: 12,
    page: "5-20",
    summary: "Copies S to D",
    forms: "D P",
    operands: [source("S"), destination("D")],
    timing: {
      FX1: [
        [19, 2.5],
        [22, 3],
      ],
      FX2: [[1.52], [1.84]],
    },
    execute({ references: [from, to] }) {
      return () => to.set(from.get());
    },
  }),
  applied({
    mnemonic: "SMOV",
    fnc: 13,
    page: "5-21",
    summary: "Copies m2 decimal digits from digit m1 of S to digit n of D",
    forms: "P",
    families: FX2N_ONWARD,
    operands: [source("S"), constant("m1", [1, 4]), constant("m2", [1, 4]), destination("D"), constant("n", [1, 4])],
    timing: { FX2: [[155.2, 6.4]] },
    execute: shiftMove,
  }),
  applied({
    mnemonic: "CML",
    fnc: 14,
    page: "5-22",
    summary: "Copies S to D with every bit inverted",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [source("S"), destination("D")],
    timing: driven([], [51.4, 55.9]),
    execute({ references: [from, to] }) {
      return () => to.set(~from.get());
    },
  }),
  applied({
    mnemonic: "BMOV",
    fnc: 15,
    page: "5-23",
    summary: "Copies n values from S to D",
    forms: "P",
    operands: [
      source("S", { accepts: WORD_DEVICES }),
      destination("D"),
      source("n", { accepts: [...CONSTANTS, "D"], limits: [1, LONGEST_BLOCK] }),
    ],
    timing: { FX1: [[78, 2.5, 22]], FX2: [[97, 6.4, 1.7]] },
    execute: blockMove,
  }),
  applied({
    mnemonic: "FMOV",
    fnc: 16,
    page: "5-24",
    summary: "Writes S to n devices, starting at D",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [source("S"), destination("D"), constant("n", [1, LONGEST_BLOCK])],
    timing: driven([], [69.1, 73.2], { fx2: [2.8, 5.2] }),
    execute(site) {
      const [from, to, length] = site.references;
      return () => {
        const value = from.get();
        const count = Math.min(length.get(), to.room);
        site.spend(count);
        for (let item = 0; item < count; item++) to.set(value, item);
      };
    },
  }),
  applied({
    mnemonic: "XCH",
    fnc: 17,
    page: "5-25",
    summary: "Exchanges D1 and D2, or with M8160 the bytes of each word of D1",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [destination("D1"), destination("D2")],
    timing: driven([], [57.2, 64]),
    execute(site) {
      const [a, b] = site.references;
      const sameType = asDevice(site.operands[0]).type === asDevice(site.operands[1]).type;
      return () => {
        const value = a.get();
        if (!site.hardware.memory.bits[Special.swapBytes]) {
          a.set(b.get());
          b.set(value);
        } else if (sameType && a.number === b.number) a.set(swapBytes(value));
        else
          site.fail(6706, `With M8160 on, ${site.mnemonic} swaps bytes within one device. Name the same device twice.`);
      };
    },
  }),
  applied({
    mnemonic: "BCD",
    fnc: 18,
    page: "5-26",
    summary: "Converts binary to BCD",
    forms: "D P",
    operands: [source("S", { accepts: WORD_DEVICES }), destination("D")],
    timing: {
      FX1: [
        [30, 2.5],
        [38.6, 3],
      ],
      FX2: [
        [37.9, 6.4],
        [57.6, 6.4],
      ],
    },
    execute(site) {
      const [from, to] = site.references;
      const most = site.width === 16 ? 9999 : 99_999_999;
      return () => {
        if (inRange(site, "its source", from.get(), 0, most)) to.set(toBcd(from.get()));
      };
    },
  }),
  applied({
    mnemonic: "BIN",
    fnc: 19,
    page: "5-27",
    summary: "Converts BCD to binary",
    forms: "D P",
    operands: [source("S", { accepts: WORD_DEVICES }), destination("D")],
    timing: {
      FX1: [
        [30, 2.5],
        [35.5, 3],
      ],
      FX2: [
        [32.4, 6.4],
        [44.5, 6.4],
      ],
    },
    execute(site) {
      const [from, to] = site.references;
      return () => {
        const value = fromBcd(site.width === 16 ? from.get() & 0xffff : from.get() >>> 0);
        if (!Number.isNaN(value)) to.set(value);
        else site.fail(6706, `${site.mnemonic} found a digit above 9. Use a BCD value as the source.`, "unlatched");
      };
    },
  }),
  applied({
    mnemonic: "ZRST",
    fnc: 40,
    page: "5-55",
    summary: "Resets every device from D1 to D2",
    forms: "P",
    operands: ([first]) => [ZONE_START, zoneEnd(first)],
    timing({ operands }) {
      const { type } = asDevice(operands[0]);
      return ZONE_RESET_TIMING["DR".includes(type) ? "D" : "STC".includes(type) ? "timed" : "relay"];
    },
    execute(site) {
      const [first, last] = site.references;
      const { type } = asDevice(site.operands[0]);
      return () => {
        const count = Math.min(Math.max(1, last.number - first.number + 1), first.room);
        site.spend(count);
        for (let item = 0; item < count; item++) clearDevice(site.hardware, { type, number: first.number + item });
      };
    },
  }),
];
