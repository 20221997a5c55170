import { Special } from "../devices/special.ts";
import { FX2N_ONWARD } from "../models/families.ts";
import { constantOf, type Operand } from "../operands/operand.ts";
import type { Reference } from "../operands/references.ts";
import {
  bit,
  COILS,
  CONTACTS,
  constant,
  destination,
  type OperandRule,
  source,
  TABLE,
  WRITABLE_TABLE,
} from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, inRange, type Site, type Timing } from "./definition.ts";

const LONGEST_STACK = 512;
/** 5-47, 7-10 */
const LONGEST_BIT_STACK = { FX1S: 512, FX1N: 1536, later: 1024 };

function rotation(mnemonic: string, fnc: number, page: string, timing: Timing): InstructionDefinition {
  const [left, throughCarry] = [mnemonic.endsWith("L"), mnemonic.includes("C")];
  return applied({
    mnemonic,
    fnc,
    page,
    timing,
    summary: `Rotates D ${left ? "left" : "right"} by n bits, ${throughCarry ? "through M8022" : "and copies the last one to M8022"}`,
    forms: "D P",
    families: FX2N_ONWARD,
    operands: (_, width) => [
      destination("D", {
        check: (operand) =>
          operand.kind === "device" && operand.digits && operand.digits !== width / 4
            ? `Use a group of K${width / 4}.`
            : undefined,
      }),
      constant("n", [1, width]),
    ],
    execute(site) {
      const [target, count] = site.references;
      const { bits } = site.hardware.memory;
      const top = site.width - 1;
      return () => {
        let value = site.width === 16 ? target.get() & 0xffff : target.get();
        for (let turn = 0; turn < count.get(); turn++) {
          const out = (left ? value >>> top : value) & 1;
          const into = throughCarry ? bits[Special.carry] : out;
          value = left ? (value << 1) | into : (value >>> 1) | (into << top);
          bits[Special.carry] = out;
        }
        target.set(value);
        site.spend(count.get());
      };
    },
  });
}

function stackOperands(given: readonly Operand[], words: boolean): OperandRule[] {
  const longest = words ? LONGEST_STACK : LONGEST_BIT_STACK.FX1N;
  const [length, shift] = [constantOf(given[2], longest), constantOf(given[3], 1)];
  return [
    words ? source("S", { accepts: TABLE, span: shift }) : bit("S", CONTACTS, { span: shift }),
    words ? destination("D", { accepts: WRITABLE_TABLE, span: length }) : bit("D", COILS, { span: length }),
    constant("n1", [1, longest]),
    constant("n2", [1, length]),
  ];
}

function stackShift(mnemonic: string, fnc: number, page: string, timing: Timing): InstructionDefinition {
  const [left, words] = [mnemonic.endsWith("L"), mnemonic.startsWith("W")];
  return applied({
    mnemonic,
    fnc,
    page,
    timing,
    summary: `Shifts n1 ${words ? "words" : "bits"} from D ${left ? "up" : "down"} by n2 places, and fills in from S`,
    forms: "P",
    ...(words ? { families: FX2N_ONWARD } : {}),
    operands: (given) => stackOperands(given, words),
    execute(site) {
      const [from, stack] = site.references;
      const [length, shift] = site.references.slice(2).map((reference) => reference.get());
      const { name } = site.hardware.family;
      const longest = LONGEST_BIT_STACK[name === "FX1S" || name === "FX1N" ? name : "later"];
      return () => {
        if (!words && !inRange(site, "n1", length, 1, longest)) return;
        if (left) for (let item = length - 1; item >= shift; item--) stack.set(stack.get(item - shift), item);
        else for (let item = shift; item < length; item++) stack.set(stack.get(item), item - shift);
        for (let item = 0; item < shift; item++) stack.set(from.get(item), left ? item : length - shift + item);
        site.spend(length);
      };
    },
  });
}

const queueOperand = (name: string, given: readonly Operand[]): OperandRule =>
  source(name, { accepts: WRITABLE_TABLE, span: constantOf(given[2], 2) });

/** The number of values in a queue, which its first word holds. */
function queued(site: Site, queue: Reference): number | undefined {
  return inRange(site, "its pointer", queue.get(), 0, 32_767) ? queue.get() : undefined;
}

export const SHIFT_INSTRUCTIONS: InstructionDefinition[] = [
  rotation("ROR", 30, "5-43", driven([], [61.7, 65.3])),
  rotation("ROL", 31, "5-44", driven([], [61.2, 65.2])),
  rotation("RCR", 32, "5-45", driven([], [66.3, 69.7], { fx2: [2.2, 2.6] })),
  rotation("RCL", 33, "5-46", driven([], [65.8, 69.5], { fx2: [2.2, 2.6] })),
  stackShift("SFTR", 34, "5-47", driven([55], [107], { fx1: [1.25], fx2: [53.8] })),
  stackShift("SFTL", 35, "5-48", driven([56.1], [104.9], { fx1: [1.25], fx2: [53.8] })),
  stackShift("WSFR", 36, "5-49", driven([], [126], { fx2: [11.7] })),
  stackShift("WSFL", 37, "5-50", driven([], [125], { fx2: [11.7] })),
  applied({
    mnemonic: "SFWR",
    fnc: 38,
    page: "5-51",
    summary: "Puts S at the end of a queue of n - 1 values, whose length is in D",
    forms: "P",
    operands: (given) => [source("S"), queueOperand("D", given), constant("n", [2, LONGEST_STACK])],
    timing: driven([41.6], [83.9]),
    execute(site) {
      const [from, queue, size] = site.references;
      return () => {
        const length = queued(site, queue);
        if (length === undefined) return;
        const full = length >= size.get() - 1;
        site.hardware.memory.bits[Special.carry] = full ? 1 : 0;
        if (full) return;
        queue.set(from.get(), length + 1);
        queue.set(length + 1);
      };
    },
  }),
  applied({
    mnemonic: "SFRD",
    fnc: 39,
    page: "5-52",
    summary: "Takes the first value of the queue at S into D",
    forms: "P",
    operands: (given) => [queueOperand("S", given), destination("D"), constant("n", [2, LONGEST_STACK])],
    timing: driven([52.3], [80.2]),
    execute(site) {
      const [queue, to, size] = site.references;
      return () => {
        const length = queued(site, queue);
        if (length === undefined) return;
        site.hardware.memory.bits[Special.zero] = length <= 1 ? 1 : 0;
        if (length === 0) return;
        to.set(queue.get(1));
        for (let item = 2; item < size.get(); item++) queue.set(queue.get(item), item - 1);
        queue.set(length - 1);
      };
    },
  }),
];
