import { toBcd } from "../arithmetic/codes.ts";
import { Special } from "../devices/special.ts";
import { FX2N_ONWARD } from "../models/families.ts";
import { byteOf, readBits, writeBits } from "../operands/items.ts";
import { constantOf } from "../operands/operand.ts";
import type { Reference } from "../operands/references.ts";
import { bit, CONTACTS, constant, destination, REGISTERS, source, WORDS } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, inRange, ONCE, type Site } from "./definition.ts";
import { warnIfRelay } from "./pulse-drive.ts";

/** The segments of 0 to F, with the top one in bit 0 and the rest clockwise. The middle one is bit 6. */
export const SEGMENTS = [
  0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x27, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71,
];

/** Each digit takes three scans: its data, its strobe on, its strobe off (5-107). */
const SCANS_A_DIGIT = 3;
const SCANS_A_CYCLE = 4 * SCANS_A_DIGIT;

/** Puts one digit of each number on the data lines. 5-108: `logic` has 1 for an inverted strobe and 2 for inverted data. */
function showDigit(outputs: Reference, numbers: number[], digit: number, strobe: boolean, logic: number): void {
  for (const [set, number] of numbers.entries())
    writeBits(outputs, 8 * set, 4, (toBcd(number) >> (4 * digit)) ^ (logic & 2 ? 0xf : 0));
  writeBits(outputs, 4, 4, (strobe ? 1 << digit : 0) ^ (logic & 1 ? 0xf : 0));
}

function showPhase(outputs: Reference, numbers: number[], phase: number, logic: number): void {
  showDigit(outputs, numbers, Math.floor(phase / SCANS_A_DIGIT), phase % SCANS_A_DIGIT === 1, logic);
}

function latchedDisplay(site: Site): (on: boolean, rose: boolean) => void {
  const [from, outputs, mode] = site.references;
  const state = site.keep({ phase: 0 });
  return (on, rose) => {
    const numbers = mode.get() < 4 ? [from.get()] : [from.get(), from.get(1)];
    if (rose) warnIfRelay(site);
    if (!on && site.edgeMemory) writeBits(outputs, 0, 4 + 4 * numbers.length, 0);
    const shows = on && numbers.every((number) => inRange(site, "its source", number, 0, 9999));
    if (shows) showPhase(outputs, numbers, state.phase, mode.get());
    state.phase = shows ? (state.phase + 1) % SCANS_A_CYCLE : 0;
    site.complete(shows && state.phase === 0);
  };
}

const Arrow = { down: 1, up: 2, right: 4, left: 8 } as const;

function arrowKeys(site: Site): (on: boolean, rose: boolean) => void {
  const [keys, number, outputs, logic] = site.references;
  const state = site.keep({ digit: 3, down: 0, phase: 0, shown: -1 });
  return (on, rose) => {
    if (!on && site.edgeMemory) writeBits(outputs, 0, 8, 0);
    if (rose) Object.assign(state, { digit: 3, down: 0, shown: -1 });
    if (rose) warnIfRelay(site);
    if (!on || !inRange(site, "its number", number.get(), 0, 9999)) return;
    const struck = readBits(keys, 0, 4) & ~state.down;
    state.down = readBits(keys, 0, 4);
    const change = (more: number, less: number): number => (struck & more ? 1 : 0) - (struck & less ? 1 : 0);
    state.digit = (state.digit + change(Arrow.left, Arrow.right)) & 3;
    const weight = [1, 10, 100, 1000][state.digit];
    const figure = Math.floor(number.get() / weight) % 10;
    number.set(number.get() + weight * (((figure + change(Arrow.up, Arrow.down) + 10) % 10) - figure));
    // A new number is first written whole. Then the strobe rests on the digit that is being edited, to light its lamp.
    if (number.get() !== state.shown) Object.assign(state, { shown: number.get(), phase: 0 });
    if (state.phase < SCANS_A_CYCLE) showPhase(outputs, [state.shown], state.phase++, logic.get());
    else showDigit(outputs, [state.shown], state.digit, true, logic.get());
  };
}

const Printer = { strobe: 8, busy: 9 } as const;

// 5-111: a byte takes three scans. In 16-byte mode a message ends at a zero, and runs on if its drive drops.
function printer(site: Site): (on: boolean, rose: boolean) => void {
  const [text, outputs] = site.references;
  const state = site.keep({ phase: -1, finished: false });
  return (on, rose) => {
    const long = site.hardware.memory.bits[Special.print16Bytes] === 1;
    if (rose) warnIfRelay(site);
    if (rose && state.phase < 0) state.phase = 0;
    if (!on) state.finished = false;
    if (state.phase >= 0) {
      const at = Math.floor(state.phase / 3);
      const byte = at < Math.min(long ? 16 : 8, 2 * text.room) ? byteOf(text, at, 2) : -1;
      const ends = byte < 0 || (long ? byte === 0 : !on);
      writeBits(
        outputs,
        0,
        10,
        ends ? 0 : byte | (state.phase % 3 === 1 ? 1 << Printer.strobe : 0) | (1 << Printer.busy),
      );
      state.phase = ends ? -1 : state.phase + 1;
      state.finished = ends && long;
    }
    site.complete(state.finished);
  };
}

export const DISPLAY_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "SEGD",
    fnc: 73,
    page: "5-106",
    summary: "Writes the seven segments of the low digit of S to the low byte of D",
    forms: "P",
    families: FX2N_ONWARD,
    operands: [source("S"), destination("D")],
    timing: driven([], [65]),
    execute({ references: [from, to] }) {
      return () => to.set((to.get() & 0xff00) | SEGMENTS[from.get() & 0xf]);
    },
  }),
  applied({
    mnemonic: "SEGL",
    fnc: 74,
    page: "5-107",
    summary: "Writes S, and if n is 4 or more also S+1, to latching four-digit displays on the outputs D",
    forms: "",
    completes: true,
    mostUses: { FX2: 2 },
    operands(given) {
      const sets = constantOf(given[2], 0) < 4 ? 1 : 2;
      return [source("S", { span: sets }), bit("D", ["Y"], { span: 4 + 4 * sets }), constant("n", [0, 7])];
    },
    timing: { FX1: [[84.5, 40.7]], FX2: [[105.9, 26.5]] },
    drive: latchedDisplay,
  }),
  applied({
    mnemonic: "ARWS",
    fnc: 75,
    page: "5-109",
    summary: "Edits D1 with four arrow keys at S, on a latching display at D2",
    forms: "",
    families: FX2N_ONWARD,
    mostUses: ONCE,
    operands: [
      bit("S", CONTACTS, { span: 4 }),
      destination("D1", { accepts: WORDS }),
      bit("D2", ["Y"], { span: 8 }),
      constant("n", [0, 3]),
    ],
    timing: { FX2: [[134.4, 22.1]] },
    drive: arrowKeys,
  }),
  applied({
    mnemonic: "PR",
    fnc: 77,
    page: "5-111",
    summary: "Sends 8 characters from S, or with M8027 up to 16, over the outputs D with a strobe and a busy line",
    forms: "",
    families: FX2N_ONWARD,
    completes: true,
    mostUses: { FX2: 2 },
    operands: [source("S", { accepts: REGISTERS, span: 4 }), bit("D", ["Y"], { span: 10 })],
    timing: { FX2: [[114.8, 88.5]] },
    drive: printer,
  }),
];
