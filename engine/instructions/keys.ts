import { fromBcd } from "../arithmetic/codes.ts";
import { Special } from "../devices/special.ts";
import { FX2N_ONWARD } from "../models/families.ts";
import { readBits, writeBits } from "../operands/items.ts";
import { asDevice, constantOf, isDevice, type Operand } from "../operands/operand.ts";
import type { Reference } from "../operands/references.ts";
import { bit, COILS, CONTACTS, constant, destination, WORDS } from "../operands/rules.ts";
import { MILLISECOND } from "../simulation/time.ts";
import { applied, type InstructionDefinition, ONCE, type Site } from "./definition.ts";
import { warnIfRelay } from "./pulse-drive.ts";

// The instructions that read keys and switches, most of them a few at a time through shared wires.

const DIGIT_TIME = 100 * MILLISECOND;

/** Follows a set of keys. Of several that are down together, only the first counts (5-101). */
function keyboard(site: Site): { struck(down: number): number | undefined; readonly held: number } {
  const state = site.keep({ down: 0, key: -1 });
  return {
    struck(down) {
      const fresh = state.down === 0 && down !== 0;
      state.down = down;
      if (fresh) state.key = 31 - Math.clz32(down & -down);
      else if (state.key >= 0 && !(down & (1 << state.key))) state.key = -1;
      return fresh ? state.key : undefined;
    },
    get held(): number {
      return state.key;
    },
  };
}

/** The highest digit falls out. */
function appendDigit(site: Site, number: Reference, digit: number): void {
  const limit = site.width === 16 ? 10_000 : 100_000_000;
  number.set((Math.abs(number.get()) * 10 + digit) % limit);
}

function tenKeys(site: Site): (on: boolean) => void {
  const [keys, number, flags] = site.references;
  const board = keyboard(site);
  return (on) => {
    const key = board.struck(on ? readBits(keys, 0, 10) : 0);
    if (key !== undefined) appendDigit(site, number, key);
    if (key !== undefined || !on) writeBits(flags, 0, 10, key === undefined ? 0 : 1 << key);
    flags.set(board.held < 0 ? 0 : 1, 10);
  };
}

// 5-102: each of four columns is driven for two scans, so a whole reading takes eight.
function sixteenKeys(site: Site): (on: boolean, rose: boolean) => void {
  const [rows, columns, number, flags] = site.references;
  const { memory, scan, inputs } = site.hardware;
  const board = keyboard(site);
  const state = site.keep({ phase: 0, down: 0 });
  const take = (key: number): void => {
    if (memory.bits[Special.hexadecimalKeys]) number.set((number.get() << 4) | key);
    else if (key < 10) appendDigit(site, number, key);
    if (key >= 10) writeBits(flags, 0, 6, 1 << (key - 10));
  };
  return (on, rose) => {
    if (!on || rose) {
      Object.assign(state, { phase: 0, down: 0 });
      board.struck(0);
      writeBits(flags, 0, 8, 0);
    } else if (++state.phase % 2 === 0) {
      if (scan.lastLength <= inputs.filterOf(rows.number) && !site.hardware.interrupts.serving) {
        site.warn(
          "scan",
          `${site.mnemonic} misreads its keys while a scan is shorter than the input filter. Use a constant scan of 20 ms.`,
        );
      }
      state.down |= readBits(rows, 0, 4) << (2 * state.phase - 4);
    }
    if (state.phase === 8) {
      const key = board.struck(state.down);
      if (key !== undefined) take(key);
      writeBits(flags, 6, 2, board.held < 0 ? 0 : board.held < 10 ? 2 : 1);
      Object.assign(state, { phase: 0, down: 0 });
    }
    if (rose) warnIfRelay(site);
    writeBits(columns, 0, 4, on ? 1 << (state.phase >> 1) : 0);
    site.complete(board.held >= 0);
  };
}

function thumbwheels(site: Site): (on: boolean, rose: boolean) => void {
  const [lines, strobes, result, sets] = site.references;
  const state = site.keep({ digit: 0, due: 0, read: 0 });
  const store = (): void => {
    for (let set = 0; set < sets.get(); set++) {
      const value = fromBcd((state.read >>> (16 * set)) & 0xffff);
      if (Number.isNaN(value)) site.fail(6706, "DSW read a digit above 9. Check the switch's wiring.", "unlatched");
      else result.set(value, set);
    }
  };
  return (on, rose) => {
    const { now } = site.hardware.sequencer;
    if (rose) Object.assign(state, { digit: 0, due: now + DIGIT_TIME, read: 0 });
    if (on && now >= state.due) {
      for (let set = 0; set < sets.get(); set++)
        state.read |= readBits(lines, 4 * set, 4) << (16 * set + 4 * state.digit);
      state.digit++;
      state.due = now + DIGIT_TIME;
    }
    site.complete(on && state.digit === 4);
    if (state.digit === 4) {
      store();
      Object.assign(state, { digit: 0, read: 0 });
    }
    writeBits(strobes, 0, 4, on ? 1 << state.digit : 0);
  };
}

/** 5-71: a bank of relays or states begins at each ten, and one of outputs at each eight. */
const bankPitch = (table: Operand | undefined): number => (isDevice(table, "Y") ? 8 : 10);

function matrix(site: Site): (on: boolean, rose: boolean) => void {
  const [lines, strobes, table, banks] = site.references;
  const { inputs, outputs, sequencer } = site.hardware;
  const state = site.keep({ bank: 0, due: 0, complete: false });
  // 5-70: the first eight inputs are read twice as fast.
  const period = (lines.number === 0 ? 10 : 20) * MILLISECOND;
  if (lines.number === 0) for (let input = 0; input < 8; input++) inputs.claim(input, "edges");
  return (on, rose) => {
    const moves = on && !rose && sequencer.now >= state.due;
    if (moves) {
      inputs.refresh(lines.number, 8);
      writeBits(table, state.bank * bankPitch(site.operands[2]), 8, readBits(lines, 0, 8));
      state.bank = (state.bank + 1) % banks.get();
      state.complete ||= state.bank === 0;
    }
    if (!on) Object.assign(state, { bank: 0, complete: false });
    if (rose) warnIfRelay(site);
    if (moves || rose) state.due = sequencer.now + period;
    if (on || site.edgeMemory) {
      writeBits(strobes, 0, banks.get(), on ? 1 << state.bank : 0);
      outputs.refresh(strobes.number, banks.get());
    }
    site.complete(state.complete);
  };
}

const roundNumber = (operand: Operand): string | undefined =>
  asDevice(operand).number % (isDevice(operand, "X", "Y") ? 8 : 10) === 0
    ? undefined
    : "Start at a number that ends in 0.";

export const KEY_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "MTR",
    fnc: 52,
    page: "5-70",
    summary: "Reads n banks of eight switches through the inputs S, selected by the outputs D1, into D2",
    forms: "",
    outside: "while engaged",
    completes: true,
    mostUses: ONCE,
    operands(given) {
      const banks = constantOf(given[3], 2);
      const head = { noIndex: true, check: roundNumber };
      const table = bit("D2", COILS, { ...head, span: (banks - 1) * bankPitch(given[2]) + 8 });
      return [
        bit("S", ["X"], { ...head, span: 8 }),
        bit("D1", ["Y"], { ...head, span: banks }),
        table,
        constant("n", [2, 8]),
      ];
    },
    timing: { FX1: [[22.6, 9.8]], FX2: [[39.1, 23.6]] },
    drive: matrix,
  }),
  applied({
    mnemonic: "TKY",
    fnc: 70,
    page: "5-101",
    summary: "Enters a number into D1 from ten keys at S, and shows the latest key in D2",
    forms: "D",
    families: FX2N_ONWARD,
    mostUses: ONCE,
    operands: [bit("S", CONTACTS, { span: 10 }), destination("D1"), bit("D2", COILS, { span: 11 })],
    timing: {
      FX2: [
        [97.2, 22.2],
        [98.7, 22.2],
      ],
    },
    drive: tenKeys,
  }),
  applied({
    mnemonic: "HKY",
    fnc: 71,
    page: "5-102",
    summary: "Enters a number into D2 from sixteen keys on the inputs S and outputs D1, with the function keys in D3",
    forms: "D",
    families: FX2N_ONWARD,
    completes: true,
    mostUses: ONCE,
    operands: [
      bit("S", ["X"], { span: 4 }),
      bit("D1", ["Y"], { span: 4 }),
      destination("D2", { accepts: WORDS }),
      bit("D3", COILS, { span: 8 }),
    ],
    timing: { FX2: [[92.2, 27.4]] },
    drive: sixteenKeys,
  }),
  applied({
    mnemonic: "DSW",
    fnc: 72,
    page: "5-104",
    summary: "Reads n sets of four thumbwheels through the inputs S, selected by the outputs D1, into D2",
    forms: "",
    completes: true,
    mostUses: { FX2: 2 },
    operands(given) {
      const sets = constantOf(given[3], 1);
      return [
        bit("S", ["X"], { span: 4 * sets }),
        bit("D1", ["Y"], { span: 4 }),
        destination("D2", { accepts: WORDS, span: sets }),
        constant("n", [1, 2]),
      ];
    },
    timing: { FX1: [[95, 92.6]], FX2: [[92.2, 27.4]] },
    drive: thumbwheels,
  }),
];
