import { FX2N_ONWARD } from "../models/families.ts";
import { constantOf, type Operand } from "../operands/operand.ts";
import { bit, COILS, constant, type OperandRule, source, TABLE } from "../operands/rules.ts";
import { applied, driven, type InstructionDefinition, ONCE, type Site } from "./definition.ts";

function drumOperands(given: readonly Operand[], entriesEach: number, counters: number): OperandRule[] {
  const outputs = constantOf(given[3], 1);
  return [
    source("S1", { accepts: TABLE, span: entriesEach * outputs }),
    source("S2", { accepts: ["C"], span: counters }),
    bit("D", COILS, { span: outputs }),
    constant("n", [1, 64]),
  ];
}

function incrementalDrum(site: Site): (on: boolean) => void {
  const [table, counter, outputs, length] = site.references;
  const { counters } = site.hardware;
  return (on) => {
    const steps = length.get();
    let step = on ? Math.min(steps - 1, Math.max(0, counter.get(1))) : 0;
    const moves = on && counter.get() >= table.get(step);
    if (moves || !on) counters.reset(counter.number);
    if (moves) step++;
    site.complete(step === steps);
    step %= steps;
    counter.set(step, 1);
    for (let item = 0; item < steps; item++) outputs.set(on && item === step ? 1 : 0, item);
  };
}

const Table = {
  phaseA: 0,
  phaseB: 1,
  zero: 2,
  fastForward: 3,
  slowForward: 4,
  stop: 5,
  slowReverse: 6,
  fastReverse: 7,
} as const;

function rotaryTable(site: Site): (on: boolean) => void {
  const [places, pulsesATurn, slowPulses, flags] = site.references;
  const state = site.keep({ phaseB: 0 });
  return (on) => {
    const turn = pulsesATurn.get();
    const wrapped = (pulses: number): number => ((pulses % turn) + turn) % turn;
    const counted = flags.get(Table.phaseA) ? flags.get(Table.phaseB) - state.phaseB : 0;
    state.phaseB = flags.get(Table.phaseB);
    if (on) places.set(flags.get(Table.zero) ? 0 : wrapped(places.get() + counted));
    // S is the station that stands at the zero point. The station S+2 is to stand at the place S+1.
    const forward = wrapped(places.get(2) - places.get(1) - places.get());
    const distance = 2 * forward <= turn ? forward : forward - turn;
    const wanted = Table.stop - Math.sign(distance) * (Math.abs(distance) > slowPulses.get() ? 2 : 1);
    for (let item: number = Table.fastForward; item <= Table.fastReverse; item++)
      flags.set(on && item === wanted ? 1 : 0, item);
  };
}

export const SEQUENCER_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "ABSD",
    fnc: 62,
    page: "5-88",
    summary: "A cam switch: each of n bits from D is on while the counter S2 is between its pair of values from S1",
    forms: "D",
    mostUses: ONCE,
    operands: (given) => drumOperands(given, 2, 1),
    timing: driven([56.5, 62.7], [91.8, 97.5], { fx1: [6.3, 11], fx2: [20.2, 21.5] }),
    execute(site) {
      const [table, counter, outputs, length] = site.references;
      return () => {
        const count = counter.get();
        for (let item = 0; item < length.get(); item++) {
          const [from, to] = [table.get(2 * item), table.get(2 * item + 1)];
          const on = from <= to ? count >= from && count < to : count >= from || count < to;
          outputs.set(on ? 1 : 0, item);
        }
        site.spend(length.get());
      };
    },
  }),
  applied({
    mnemonic: "INCD",
    fnc: 63,
    page: "5-89",
    summary: "A drum: each of n bits from D is on in turn, for as many counts of S2 as its value from S1",
    forms: "",
    completes: true,
    mostUses: ONCE,
    operands: (given) => drumOperands(given, 1, 2),
    timing: { FX1: [[60.5, 52.7]], FX2: [[110.5, 19.5]] },
    drive: incrementalDrum,
  }),
  applied({
    mnemonic: "ROTC",
    fnc: 68,
    page: "5-95",
    summary:
      "Turns a table of m1 pulses the shorter way, and slowly for the last m2, until station S+2 is at place S+1",
    forms: "",
    families: FX2N_ONWARD,
    mostUses: ONCE,
    operands: (given) => [
      source("S", { accepts: ["D"], span: 3 }),
      constant("m1", [2, 32_767]),
      constant("m2", [0, constantOf(given[1], 32_767)]),
      bit("D", COILS, { span: 8 }),
    ],
    timing: { FX2: [[118.4, 107.2]] },
    drive: rotaryTable,
  }),
];
