import { Special, SpecialRegister } from "../../engine/devices/special.ts";
import { specialRowOf } from "../../engine/devices/special-table.ts";
import { constantOf, isDevice } from "../../engine/operands/operand.ts";
import type { Instruction } from "../../engine/program/program.ts";
import { type Draft, type Section, shortName } from "./draft.ts";

const BLOCK_NUMBERS = [0, 1, 2, 3, 4, 5, 6, 7];
const Buffer = { firstReading: 5, lastReading: 12, byteOut: 16, command: 17, code: 30 } as const;
/** What buffer 30 holds, which a careful program compares before it uses a block. */
const CODES: Record<number, string> = { 2010: "fx2n-4ad", 2030: "fx2n-4ad-tc", 2040: "fx2n-4ad-pt", 3020: "fx2n-4da" };
const INPUTS: Record<string, number> = {
  "fx0n-3a": 2,
  "fx2n-2ad": 2,
  "fx2n-4ad": 4,
  "fx2n-4ad-tc": 4,
  "fx2n-4ad-pt": 4,
};
/** RD3A and WR3A, by channel. */
const BY_CHANNEL: Record<string, Record<number, string>> = {
  RD3A: { 1: "fx0n-3a", 2: "fx0n-3a", 21: "fx2n-2ad", 22: "fx2n-2ad" },
  WR3A: { 1: "fx0n-3a", 21: "fx2n-2da", 22: "fx2n-2da" },
};

function named(draft: Draft, ...mnemonics: string[]): Instruction[] {
  return draft.program.instructions.filter(({ definition }) => mnemonics.includes(definition.mnemonic));
}

/** A knob for each channel. `signalOf` says what a channel takes from its knob. */
function knobs(
  draft: Draft,
  name: string,
  channels: number[],
  signalOf: (knob: string, channel: number) => string,
): Section["components"] {
  return Object.fromEntries(
    channels.map((channel) => {
      const knob = `${name}ch${channel}`;
      draft.wires.set(`${name}.ch${channel}`, signalOf(knob, channel));
      return [knob, { type: "potentiometer", label: `${name} CH${channel}` }];
    }),
  );
}

/** FROM and TO do not say what a block is, but the buffers that they use mostly show it. */
function typeByBuffers(draft: Draft, transfers: Instruction[]): string | undefined {
  const buffersOf = (mnemonic: string): number[] =>
    transfers
      .filter(({ definition }) => definition.mnemonic === mnemonic)
      .map(({ operands }) => constantOf(operands[1], -1));
  const [read, written] = [buffersOf("FROM"), buffersOf("TO")];
  if ([...read, ...written].some((buffer) => buffer > 31)) return undefined;
  const holder = transfers.find(({ operands }) => constantOf(operands[1], -1) === Buffer.code)?.operands[2];
  const checks = draft.program.instructions.filter(
    ({ operands }) =>
      isDevice(holder, "D") && operands.some((each) => isDevice(each, "D") && each.number === holder.number),
  );
  const [code] = checks.flatMap(({ operands }) => operands.flatMap((each) => CODES[constantOf(each, 0)] ?? []));
  if (code) return code;
  if (written.includes(Buffer.command)) {
    if (!read.includes(0)) return "fx2n-2da";
    const twoBytes = read.includes(1) || transfers.some(({ operands }) => constantOf(operands[3], 1) === 2);
    return twoBytes && !written.includes(Buffer.byteOut) ? "fx2n-2ad" : "fx0n-3a";
  }
  if (read.some((buffer) => buffer >= Buffer.firstReading && buffer <= Buffer.lastReading)) return "fx2n-4ad";
  return written.some((buffer) => buffer >= 1 && buffer <= 4) && written.every((buffer) => buffer <= 5)
    ? "fx2n-4da"
    : undefined;
}

function typeOf(draft: Draft, block: number): string | undefined {
  const onBlock = (...mnemonics: string[]): Instruction[] =>
    named(draft, ...mnemonics).filter(({ operands }) => constantOf(operands[0], -1) === block);
  const transfers = onBlock("FROM", "TO");
  const [stated] = onBlock("RD3A", "WR3A").flatMap(
    ({ definition, operands }) => BY_CHANNEL[definition.mnemonic][constantOf(operands[1], 1)] ?? [],
  );
  const type = stated ?? typeByBuffers(draft, transfers);
  if (!stated && transfers.length > 0)
    draft.notes.push(
      type
        ? `Block ${block} is assumed to be an ${type}, from the buffers that the program uses.`
        : `Block ${block} is of an unknown type. Its FROM and TO have no useful effect until you add the block.`,
    );
  return type;
}

function addBlock(draft: Draft, block: number, type: string): void {
  const name = `block${block}`;
  const channels = Array.from({ length: INPUTS[type] ?? 0 }, (_, at) => at + 1);
  const signalOf = (knob: string): string =>
    /-(tc|pt)$/.test(type) ? `${knob}.voltage / 10 V * 200 °C` : `${knob}.voltage`;
  draft.add(`Special block ${block}. Wire its channels to your own process.`, {
    [name]: { type, block },
    ...knobs(draft, name, channels, signalOf),
  });
}

/** A unit has one slot for a board. */
function addBoard(draft: Draft): void {
  const { family } = draft.program.model;
  const names = (type: "M" | "D", number: number): boolean =>
    draft.uses.touches({ type, number }, "reads", "writes").length > 0;
  const hasAnalogBoards = specialRowOf(family, { type: "D", number: SpecialRegister.analogInput }) !== undefined;
  const channels = [1, 2].filter((channel) => names("D", SpecialRegister.analogInput + channel - 1));
  const [type, ...others] = [
    ...(hasAnalogBoards && channels.length > 0 ? ["fx1n-2ad-bd"] : []),
    ...(hasAnalogBoards && names("D", SpecialRegister.analogOutput) ? ["fx1n-1da-bd"] : []),
    ...(named(draft, "VRRD", "VRSC").length > 0 && family.name !== "FX2NC" ? ["fx-8av-bd"] : []),
  ];
  for (const other of others)
    draft.notes.push(`The program also uses an ${other}, but a main unit has only one slot for a board.`);
  const signalOf = (knob: string, channel: number): string =>
    `${knob}.${draft.uses.touches({ type: "M", number: Special.currentInput + channel - 1 }, "writes").length > 0 ? "current" : "voltage"}`;
  if (type)
    draft.add("The board in the PLC's slot.", {
      board: { type },
      ...(type === "fx1n-2ad-bd" ? knobs(draft, "board", channels, signalOf) : {}),
    });
  const pots = [SpecialRegister.settingPot, SpecialRegister.settingPot + 1];
  if (specialRowOf(family, { type: "D", number: pots[0] }) && pots.some((number) => names("D", number)))
    draft.add("The pots of the main unit.", { pots: { type: "setting-pots" } });
}

export function addAnalog(draft: Draft): void {
  const types = BLOCK_NUMBERS.map((block) => typeOf(draft, block));
  for (const [block, type] of types.slice(0, types.findLastIndex(Boolean) + 1).entries()) {
    if (!type) draft.notes.push(`block${block} is only a placeholder, so that the later blocks get the right numbers.`);
    addBlock(draft, block, type ?? "fx2n-2da");
  }
  addBoard(draft);
  for (const {
    operands: [, channel, target],
    step,
  } of named(draft, "RD3A")) {
    if (BY_CHANNEL.RD3A[constantOf(channel, 1)] || !isDevice(target, "D", "R")) continue;
    draft.standIns.push(target);
    const text = `The RD3A of step ${step} reads a channel that only clone boards have, and raises an operation error.`;
    draft.notes.push(`${text} Set ${shortName(target)} on the touch panel.`);
  }
}
