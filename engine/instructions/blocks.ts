import { Special, SpecialRegister } from "../devices/special.ts";
import { ByteBuffer, ByteCommand, type SpecialBlock } from "../hardware/fittings.ts";
import { EXTENSIBLE_FAMILIES } from "../models/families.ts";
import { constantOf, type Operand } from "../operands/operand.ts";
import { constant, destination, type OperandRule, source } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, inRange, type Site, type Timing } from "./definition.ts";

/** RD3A and WR3A number the channels of the 12-bit blocks from here. */
const TWELVE_BIT = 20;

function blockOf(site: Site): SpecialBlock | undefined {
  const place = site.references[0].get();
  const block = site.hardware.fittings.blocks[place];
  if (!block)
    site.fail(
      6708,
      `${site.mnemonic} is skipped, because the twin has no special block ${place}. Add it under components.`,
    );
  return block;
}

function transfer(mnemonic: "FROM" | "TO", fnc: number, page: string, timing: Timing): InstructionDefinition {
  const reads = mnemonic === "FROM";
  const operands = (given: readonly Operand[]): OperandRule[] => {
    const span = constantOf(given[3], 1);
    const indexable = { noIndex: false, registerOnFx3: true };
    return [
      constant("m1", [0, 7], indexable),
      constant("m2", [0, 32_767], indexable),
      reads ? destination("D", { span }) : source("S", { span }),
      constant("n", [1, 32_767], { registerOnFx3: true }),
    ];
  };
  return applied({
    mnemonic,
    fnc,
    page,
    timing,
    operands,
    summary: reads
      ? "Reads n values from buffer m2 of special block m1 into D"
      : "Writes n values from S to buffer m2 of special block m1",
    forms: "D P",
    families: EXTENSIBLE_FAMILIES,
    outside: "when driven",
    execute(site) {
      const [, firstBuffer, data, length] = site.references;
      const { memory, family, sequencer } = site.hardware;
      const wordsEach = site.width / 16;
      const option = (relay: number): boolean => family.processor === "FX2" && memory.bits[relay] === 1;
      const room = (): number => (site.operands[2].kind === "constant" ? 32_767 : data.room);
      return () => {
        const count = option(Special.variableTransfer) ? memory.words[SpecialRegister.transferPoints] : length.get();
        const block = blockOf(site);
        if (!block || !inRange(site, "n", count, 1, room()) || !inRange(site, "m2", firstBuffer.get(), 0, 32_767))
          return;
        for (let item = 0; item < count; item++) {
          const buffer = firstBuffer.get() + wordsEach * item;
          if (reads)
            data.set(
              wordsEach === 1 ? block.read(buffer) : (block.read(buffer) & 0xffff) | (block.read(buffer + 1) << 16),
              item,
            );
          else
            for (let word = 0; word < wordsEach; word++)
              block.write(buffer + word, (data.get(item) << (16 - 16 * word)) >> 16);
        }
        site.spend(count);
        if (option(Special.interruptibleTransfer)) sequencer.state.interruptibleUntil = sequencer.now;
      };
    },
  });
}

/** The block and its channel from 0, if the PLC can talk to that kind (5-187, 5-188). */
function analogChannel(
  site: Site,
  eightBitChannels: number,
): { block: SpecialBlock; channel: number; wide: boolean } | undefined {
  const number = site.references[1].get();
  const wide = number > TWELVE_BIT && site.hardware.family.processor === "FX2";
  const first = wide ? TWELVE_BIT + 1 : 1;
  const block = inRange(site, "the channel", number, first, wide ? first + 1 : eightBitChannels)
    ? blockOf(site)
    : undefined;
  return block && { block, channel: number - first, wide };
}

function potReader(mnemonic: string, fnc: number, page: string, fullScale: number, fx2: number): InstructionDefinition {
  return applied({
    mnemonic,
    fnc,
    page,
    summary: `Reads pot S of the 8AV board as 0 to ${fullScale}`,
    forms: "P",
    outside: "when driven",
    operands: [constant("S", [0, 7], { noIndex: false }), destination("D")],
    timing: { FX1: [[142.7, 8.9]], FX2: [[fx2, 27.3]] },
    execute(site) {
      const [pot, to] = site.references;
      return () => {
        const { potBoard } = site.hardware.fittings;
        if (!potBoard)
          site.fail(
            6709,
            `${site.mnemonic} is skipped, because the twin has no 8AV board. Add an fx-8av-bd under components.`,
          );
        else if (inRange(site, "the pot", pot.get(), 0, 7)) to.set(Math.round(fullScale * potBoard(pot.get())));
      };
    },
  });
}

const ANALOG = { forms: "P", families: EXTENSIBLE_FAMILIES, outside: "when driven" } as const;

export const BLOCK_INSTRUCTIONS: InstructionDefinition[] = [
  transfer("FROM", 78, "5-112", driven([87, 102], [97, 99], { fx1: [483, 973], fx2: [487, 962] })),
  transfer("TO", 79, "5-114", driven([85, 98], [94, 96], { fx1: [542, 1121], fx2: [557, 1099] })),
  potReader("VRRD", 85, "5-124", 255, 209.7),
  potReader("VRSC", 86, "5-125", 10, 202.4),
  applied({
    ...ANALOG,
    mnemonic: "RD3A",
    fnc: 176,
    page: "5-187",
    summary: "Reads channel m2 of the analog block m1",
    operands: [source("m1"), source("m2"), destination("D")],
    timing: { FX1: [[1248.3, 7.5]], FX2: [[1248.3, 7.5]] },
    execute: (site) => () => {
      const analog = analogChannel(site, 2);
      if (!analog) return;
      const { block, channel, wide } = analog;
      block.write(ByteBuffer.command, channel);
      block.write(ByteBuffer.command, channel | ByteCommand.convertInput);
      site.references[2].set(
        (block.read(ByteBuffer.low) & 0xff) | (wide ? (block.read(ByteBuffer.high) & 0xf) << 8 : 0),
      );
    },
  }),
  applied({
    ...ANALOG,
    mnemonic: "WR3A",
    fnc: 177,
    page: "5-188",
    summary: "Writes S to channel m2 of the analog block m1",
    operands: [source("m1"), source("m2"), source("S")],
    timing: { FX1: [[1263.7, 7.5]], FX2: [[1263.7, 7.5]] },
    execute: (site) => () => {
      const analog = analogChannel(site, 1);
      if (!analog) return;
      const { block, channel, wide } = analog;
      const value = site.references[2].get();
      // A block acts as a command bit falls.
      const send = (byte: number, command: number): void => {
        block.write(ByteBuffer.output, byte);
        block.write(ByteBuffer.command, command);
        block.write(ByteBuffer.command, 0);
      };
      send(value & 0xff, ByteCommand.takeByte);
      if (wide) send((value >> 8) & 0xf, ByteCommand.convertOutput[channel]);
    },
  }),
];
