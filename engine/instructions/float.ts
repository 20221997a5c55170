import { floatFromBits, floatToBits } from "../arithmetic/codes.ts";
import { sineAndCosine } from "../arithmetic/trigonometry.ts";
import { Special } from "../devices/special.ts";
import { FX2N_ONWARD, FX3_FAMILIES } from "../models/families.ts";
import { CONSTANTS, destination, type OperandRule, source } from "../operands/rules.ts";
import { compare, compareZone, THREE_RESULTS } from "./compare.ts";
import { applied, driven, type InstructionDefinition, inRange, type Site } from "./definition.ts";

const LARGEST = floatFromBits(0x7f7f_ffff);
const SMALLEST = floatFromBits(0x0080_0000);

const REGISTER = { accepts: ["D"], width: 32, float: true } as const;
const floatSource = (name: string): OperandRule => source(name, { ...REGISTER, accepts: [...CONSTANTS, "E", "D"] });
const REAL = source("S", { ...REGISTER, accepts: ["E", "D"] });
const RESULT = destination("D", REGISTER);

/** Runs `use` on the first operands as floats. K and H are whole numbers, and a register holds a float. */
function withFloats(site: Site, count: number, use: (values: number[]) => void): () => void {
  const readers = site.references
    .slice(0, count)
    .map((reference, at) =>
      site.operands[at].kind === "constant" ? () => Math.fround(reference.get()) : () => floatFromBits(reference.get()),
    );
  return () => {
    const values = readers.map((read) => read());
    if (values.every(Number.isFinite)) use(values);
    else
      site.fail(
        6706,
        `${site.mnemonic} is skipped, because a source is not a valid float. Convert whole numbers with FLT first.`,
      );
  };
}

function setFlags(
  {
    hardware: {
      memory: { bits },
    },
  }: Site,
  zero: boolean,
  borrow: boolean,
  carry: boolean,
): void {
  bits[Special.zero] = zero ? 1 : 0;
  bits[Special.borrow] = borrow ? 1 : 0;
  bits[Special.carry] = carry ? 1 : 0;
}

// 5-139: a result beyond the format is held at its largest or smallest number.
function store(site: Site, exact: number, flags?: "with flags"): void {
  const size = Math.abs(Math.fround(exact));
  const held = exact === 0 ? 0 : Math.sign(exact) * Math.min(LARGEST, Math.max(SMALLEST, size));
  site.references[site.references.length - 1].set(floatToBits(held));
  if (flags) setFlags(site, exact === 0, exact !== 0 && size < SMALLEST, size > LARGEST);
}

interface FloatEntry {
  fnc: number;
  page: string;
  microseconds: number;
  summary: string;
  operands: OperandRule[];
}

function floating(
  mnemonic: string,
  { microseconds, ...entry }: FloatEntry,
  execute: (site: Site) => () => void,
): InstructionDefinition {
  return applied({
    ...entry,
    mnemonic,
    execute,
    forms: "D only P",
    families: FX2N_ONWARD,
    timing: driven([], [microseconds]),
  });
}

function arithmetic(
  mnemonic: string,
  fnc: number,
  page: string,
  microseconds: number,
  sign: string,
  compute: (a: number, b: number) => number,
): InstructionDefinition {
  const entry = {
    fnc,
    page,
    microseconds,
    summary: `D = S1 ${sign} S2, as floats`,
    operands: [floatSource("S1"), floatSource("S2"), RESULT],
  };
  return floating(mnemonic, entry, (site) =>
    withFloats(site, 2, ([a, b]) => {
      if (sign === "/" && b === 0)
        site.fail(
          6706,
          `${site.mnemonic} divides by zero, and is skipped. Set the divisor to a value other than 0 first.`,
        );
      else store(site, compute(a, b), "with flags");
    }),
  );
}

function circular(
  mnemonic: string,
  fnc: number,
  page: string,
  microseconds: number,
  noun: string,
  pick: (sine: number, cosine: number) => number,
): InstructionDefinition {
  const entry = {
    fnc,
    page,
    microseconds,
    summary: `D = the ${noun} of S radians`,
    operands: [REAL, RESULT],
  };
  return floating(mnemonic, entry, (site) =>
    withFloats(site, 1, ([angle]) => store(site, pick(...sineAndCosine(angle)))),
  );
}

function toScientific(site: Site): () => void {
  const [, result] = site.references;
  return withFloats(site, 1, ([value]) => {
    // Rounded to the seven digits that a float has, and then cut to four: 3.4567e-5 gives 3456 and -8 (5-137).
    const [digits, exponent] = value.toExponential(6).split("e");
    result.set(Math.trunc(Number(digits.replace(".", "")) / 1000));
    result.set(value === 0 ? 0 : Number(exponent) - 3, 1);
  });
}

function fromScientific(site: Site): () => void {
  const [from] = site.references;
  return () => {
    if (!inRange(site, "the mantissa", from.get(), -9999, 9999) || !inRange(site, "the exponent", from.get(1), -41, 35))
      return;
    store(site, Number(`${from.get()}e${from.get(1)}`));
  };
}

const SCIENTIFIC = { accepts: ["D"], width: 16, span: 2 } as const;

export const FLOAT_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "SQR",
    fnc: 48,
    page: "5-63",
    summary: "D = the whole part of the square root of S",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [source("S", { accepts: [...CONSTANTS, "D"] }), destination("D", { accepts: ["D"] })],
    timing: driven([], [150.2, 154.8]),
    execute(site) {
      const [from, to] = site.references;
      const { bits } = site.hardware.memory;
      return () => {
        const value = from.get();
        if (!inRange(site, "its source", value, 0, 0x7fff_ffff)) return;
        const root = Math.floor(Math.sqrt(value));
        to.set(root);
        bits[Special.zero] = root === 0 ? 1 : 0;
        bits[Special.borrow] = root * root < value ? 1 : 0;
      };
    },
  }),
  applied({
    mnemonic: "FLT",
    fnc: 49,
    page: "5-64",
    summary: "Converts a whole number to a float",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [source("S", { accepts: ["D"] }), RESULT],
    timing: driven([], [66.8, 66.8]),
    execute: (site) => () => store(site, site.references[0].get()),
  }),
  floating(
    "ECMP",
    {
      fnc: 110,
      page: "5-135",
      microseconds: 104.4,
      summary: "CMP for floats",
      operands: [floatSource("S1"), floatSource("S2"), THREE_RESULTS],
    },
    (site) => withFloats(site, 2, ([a, b]) => compare(a, b, site.references[2])),
  ),
  floating(
    "EZCP",
    {
      fnc: 111,
      page: "5-136",
      microseconds: 124.5,
      summary: "ZCP for floats",
      operands: [...["S1", "S2", "S3"].map(floatSource), THREE_RESULTS],
    },
    (site) => withFloats(site, 3, ([lower, upper, value]) => compareZone(lower, upper, value, site.references[3])),
  ),
  applied({
    mnemonic: "EMOV",
    fnc: 112,
    summary: "Copies a float",
    forms: "D only P",
    families: FX3_FAMILIES,
    operands: [REAL, RESULT],
    // That of DMOV.
    timing: { FX2: [[1.84]] },
    execute:
      ({ references: [from, to] }) =>
      () =>
        to.set(from.get()),
  }),
  floating(
    "EBCD",
    {
      fnc: 118,
      page: "5-137",
      microseconds: 106.9,
      summary: "Converts a float to a mantissa and a power of ten",
      operands: [source("S", REGISTER), destination("D", SCIENTIFIC)],
    },
    toScientific,
  ),
  floating(
    "EBIN",
    {
      fnc: 119,
      page: "5-138",
      microseconds: 81.3,
      summary: "Converts a mantissa and a power of ten to a float",
      operands: [source("S", SCIENTIFIC), RESULT],
    },
    fromScientific,
  ),
  arithmetic("EADD", 120, "5-139", 117.4, "+", (a, b) => a + b),
  arithmetic("ESUB", 121, "5-140", 117.4, "-", (a, b) => a - b),
  arithmetic("EMUL", 122, "5-141", 96.4, "x", (a, b) => a * b),
  arithmetic("EDIV", 123, "5-142", 100.4, "/", (a, b) => a / b),
  floating(
    "ESQR",
    {
      fnc: 127,
      page: "5-143",
      microseconds: 152.1,
      summary: "D = the square root of S, as floats",
      operands: [floatSource("S"), RESULT],
    },
    (site) =>
      withFloats(site, 1, ([value]) => {
        if (value < 0)
          return site.fail(6706, `${site.mnemonic} is skipped, because its source is negative. Test the sign first.`);
        store(site, Math.sqrt(value));
        site.hardware.memory.bits[Special.zero] = value === 0 ? 1 : 0;
      }),
  ),
  applied({
    mnemonic: "INT",
    fnc: 129,
    page: "5-144",
    summary: "Converts a float to a whole number, without its fraction",
    forms: "D P",
    families: FX2N_ONWARD,
    operands: [source("S", REGISTER), destination("D", { accepts: ["D"] })],
    timing: driven([], [67.5, 70.4]),
    execute: (site) =>
      withFloats(site, 1, ([value]) => {
        const whole = Math.trunc(value);
        const limit = site.width === 16 ? 0x8000 : 0x8000_0000;
        site.references[1].set(whole);
        setFlags(site, whole === 0, whole !== value, whole < -limit || whole >= limit);
      }),
  }),
  circular("SIN", 130, "5-147", 199.5, "sine", (sine) => sine),
  circular("COS", 131, "5-148", 262.5, "cosine", (_, cosine) => cosine),
  circular("TAN", 132, "5-149", 425.3, "tangent", (sine, cosine) => sine / cosine),
];
