import type { Reference } from "../operands/references.ts";
import { bit, source } from "../operands/rules.ts";
import { CONNECTIONS, type Connection } from "./contacts.ts";
import { applied, driven, type InstructionDefinition, located } from "./definition.ts";

export const THREE_RESULTS = bit("D", ["Y", "M", "S", "D.b"], { span: 3 });

function setOneOfThree(result: Reference, which: number): void {
  for (let item = 0; item < 3; item++) result.set(item === which ? 1 : 0, item);
}

/** Turns on the first, second or third result as `a` is above, equal to or below `b`. */
export function compare(a: number, b: number, result: Reference): void {
  setOneOfThree(result, 1 + Math.sign(b - a));
}

/** 0, 1 or 2 as `value` is below, within or above a band. */
export function zoneOf(lower: number, upper: number, value: number): number {
  return value < lower ? 0 : value > Math.max(lower, upper) ? 2 : 1;
}

export function compareZone(lower: number, upper: number, value: number, result: Reference): void {
  setOneOfThree(result, zoneOf(lower, upper, value));
}

const FIRST_FNC: Record<Connection, number> = { LD: 224, AND: 232, OR: 240 };
const PAGES: Record<Connection, string> = { LD: "5-218", AND: "5-219", OR: "5-220" };

const RELATIONS: [sign: string, fncOffset: number, holds: (a: number, b: number) => boolean][] = [
  ["=", 0, (a, b) => a === b],
  [">", 1, (a, b) => a > b],
  ["<", 2, (a, b) => a < b],
  ["<>", 4, (a, b) => a !== b],
  ["<=", 5, (a, b) => a <= b],
  [">=", 6, (a, b) => a >= b],
];

function comparisonContacts(connection: Connection): InstructionDefinition[] {
  const { role, words, connect } = CONNECTIONS[connection];
  return RELATIONS.map(([sign, fncOffset, holds]) =>
    applied({
      mnemonic: connection + sign,
      wideMnemonic: `${connection}D${sign}`,
      fnc: FIRST_FNC[connection] + fncOffset,
      page: PAGES[connection],
      summary: `${words} a contact that is closed while S1 ${sign} S2`,
      forms: "D",
      role,
      operands: [source("S1"), source("S2")],
      timing: { FX1: [[27.6], [28.2]], FX2: [[1.52], [1.84]] },
      compile(site, code) {
        const [a, b] = site.references;
        return connect(`${code.call(located(site, () => holds(a.get(), b.get())))} ? 1 : 0`);
      },
    }),
  );
}

export const COMPARE_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "CMP",
    fnc: 10,
    page: "5-18",
    summary: "Turns on D, D+1 or D+2 when S1 is above, equal to or below S2",
    forms: "D P",
    operands: [source("S1"), source("S2"), THREE_RESULTS],
    timing: driven([40, 41], [87.6, 91.9]),
    execute({ references: [a, b, result] }) {
      return () => compare(a.get(), b.get(), result);
    },
  }),
  applied({
    mnemonic: "ZCP",
    fnc: 11,
    page: "5-19",
    summary: "Turns on D, D+1 or D+2 when S3 is below, within or above the band from S1 to S2",
    forms: "D P",
    operands: [source("S1"), source("S2"), source("S3"), THREE_RESULTS],
    timing: driven([45, 47], [103.2, 108.9]),
    execute({ references: [lower, upper, tested, result] }) {
      return () => compareZone(lower.get(), upper.get(), tested.get(), result);
    },
  }),
  ...comparisonContacts("LD"),
  ...comparisonContacts("AND"),
  ...comparisonContacts("OR"),
];
