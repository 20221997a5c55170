import type { Device } from "../devices/device.ts";
import { SpecialRegister } from "../devices/special.ts";
import { PULSE_OUTPUTS } from "../io/outputs.ts";
import { FX1_FAMILIES } from "../models/families.ts";
import { asDevice } from "../operands/operand.ts";
import { bit, named, type OperandRule, source } from "../operands/rules.ts";
import { lowestHertz, type Ramp, steady } from "../pulse/profile.ts";
import type { PulseOutput } from "../pulse/pulse-output.ts";
import { applied, type InstructionDefinition, type Site } from "./definition.ts";
import { compileDrive } from "./pulse-drive.ts";

const LONGEST_MOVE = 999_999;
const DIRECTION = bit("D2", ["Y", "M", "S"]);

export const pulseOutput = (name: string): OperandRule =>
  named(name, ["Y"], {
    noIndex: true,
    pulses: true,
    check: (output) => (asDevice(output).number < PULSE_OUTPUTS ? undefined : "Only Y000 and Y001 give pulses."),
  });

/** The nearest value that the PLC can work with. Where that is another one, the user is told. */
export function limited(site: Site, what: string, value: number, least: number, most: number, unit: string): number {
  const used = Math.min(most, Math.max(least, value));
  if (used !== value) {
    const range = `${Math.round(least)} to ${Math.round(most)} ${unit}`;
    site.warn(
      what,
      `${site.mnemonic} runs with ${Math.round(used)} ${unit} as ${what}, not ${value}. Keep it within ${range}.`,
    );
  }
  return used;
}

// 5-158
function readRamp(site: Site): Ramp {
  const { memory, family } = site.core;
  const [bias, milliseconds] = [
    memory.words[SpecialRegister.biasHertz],
    memory.words[SpecialRegister.rampMilliseconds],
  ];
  const maximum = memory.read32(SpecialRegister.maximumHertz);
  const maximumHertz = limited(site, "the maximum speed D8146", maximum, 10, family.pulse.highestHertz, "Hz");
  return {
    maximumHertz,
    biasHertz: limited(site, "the bias speed D8145", bias, 0, maximumHertz / 10, "Hz"),
    seconds: limited(site, "the ramp time D8148", milliseconds, 50, 5000, "ms") / 1000,
  };
}

function rampedHertz(site: Site, what: string, hertz: number, ramp: Ramp): number {
  return limited(site, what, hertz, lowestHertz(ramp), ramp.maximumHertz, "Hz");
}

/** A frequency for an instruction without ramps. At 0 Hz the pulses pause. */
function plainHertz(site: Site, hertz: number): number {
  const { lowestHertz: least, highestHertz: most } = site.core.family.pulse;
  return hertz === 0 ? 0 : limited(site, "its frequency", hertz, least, most, "Hz");
}

function deviceAt(site: Site, operand: number): Device {
  return { type: asDevice(site.operands[operand]).type, number: site.references[operand].number };
}

function move(mnemonic: string, absolute: boolean): Pick<InstructionDefinition, "compile" | "completes"> {
  return {
    completes: true,
    compile: (site, code) =>
      compileDrive(site, code, {
        outputOperand: 2,
        positioning: true,
        start(output: PulseOutput) {
          const [pulses, hertz] = site.references.map((reference) => reference.get());
          if (Math.abs(pulses) > LONGEST_MOVE) {
            const text = `${mnemonic} is specified to ${LONGEST_MOVE} pulses, and was given ${pulses}.`;
            site.warn("length", `${text} The twin makes the move, but a PLC may not. Split it.`);
          }
          const distance = absolute ? pulses - output.position : pulses;
          if (distance === 0) return "nothing to do";
          const ramp = readRamp(site);
          output.startMove(site.step, distance, rampedHertz(site, "its speed", hertz, ramp), ramp, deviceAt(site, 3));
          return "started";
        },
      }),
  };
}

const POSITIONING = { families: FX1_FAMILIES, forms: "D", outside: "while engaged" } as const;
const MOVE_OPERANDS = [source("S1"), source("S2"), pulseOutput("D1"), DIRECTION];

export const PULSE_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "PLSY",
    fnc: 57,
    page: "5-79",
    summary: "Gives S2 pulses at S1 Hz, or endless pulses if S2 is 0",
    forms: "D",
    outside: "while engaged",
    completes: true,
    operands: [source("S1"), source("S2"), pulseOutput("D")],
    timing: {
      FX1: [
        [82.6, 22.8],
        [100.6, 34.9],
      ],
      FX2: [
        [85, 73.3],
        [86.6, 75.8],
      ],
    },
    compile(site, code) {
      const [hertz, pulses] = site.references;
      const isValid = (value: number): boolean => {
        if (value < 0)
          site.fail(6706, `${site.mnemonic} was given ${value}. Keep its frequency and its count positive.`);
        return value >= 0;
      };
      return compileDrive(site, code, {
        outputOperand: 2,
        positioning: false,
        start(output) {
          if (!isValid(hertz.get()) || !isValid(pulses.get()) || hertz.get() === 0) return "not yet";
          const [frequency, count] = [plainHertz(site, hertz.get()), pulses.get() || Infinity];
          output.startPlain(site.step, count, [steady(frequency, count)]);
          return "started";
        },
        // 5-79: a new frequency acts at once, and a new pulse count waits for the next drive.
        follow(output) {
          output.setHertz(isValid(hertz.get()) ? plainHertz(site, hertz.get()) : 0);
        },
      });
    },
  }),
  applied({
    ...POSITIONING,
    mnemonic: "ZRN",
    completes: true,
    fnc: 156,
    page: "5-165",
    summary: "Homes: counts down at S1 Hz, creeps at S2 Hz on the dog S3, and zeroes the position on leaving it",
    operands: [source("S1"), source("S2"), bit("S3", ["X", "Y", "M", "S"]), pulseOutput("D")],
    timing: {
      FX1: [
        [107.8, 27.8],
        [130.5, 40.8],
      ],
    },
    compile(site, code) {
      const [hertz, creep, dog] = site.references;
      // An X is watched behind its filter at all times. Any other dog is looked at once a scan.
      const terminal = () => (deviceAt(site, 2).type === "X" ? site.core.inputs.filtered[dog.number] : undefined);
      return compileDrive(site, code, {
        outputOperand: 3,
        positioning: true,
        start(output) {
          const ramp = readRamp(site);
          output.startHoming(site.step, rampedHertz(site, "its return speed", hertz.get(), ramp), {
            ramp,
            creepHertz: rampedHertz(site, "its creep speed", creep.get(), ramp),
            input: terminal() ? dog.number : -1,
            onDog: terminal()?.on ?? dog.get() === 1,
          });
          return "started";
        },
        follow(output) {
          if (!terminal()) output.reportDog(dog.get() === 1);
        },
      });
    },
  }),
  applied({
    ...POSITIONING,
    mnemonic: "PLSV",
    fnc: 157,
    page: "5-167",
    summary: "Gives endless pulses at S Hz without ramps. The sign of S is the direction",
    operands: [source("S"), pulseOutput("D1"), DIRECTION],
    timing: {
      FX1: [
        [79.6, 22.7],
        [97.8, 33.5],
      ],
    },
    compile(site, code) {
      const [signedHertz] = site.references;
      const hertz = (): number => plainHertz(site, Math.abs(signedHertz.get()));
      return compileDrive(site, code, {
        outputOperand: 1,
        positioning: true,
        start(output) {
          if (hertz() === 0) return "not yet";
          output.startVariable(site.step, Math.sign(signedHertz.get()) * hertz(), deviceAt(site, 2));
          return "started";
        },
        follow(output) {
          if (!output.runsTowards(signedHertz.get())) return "start again";
          output.setHertz(hertz());
        },
      });
    },
  }),
  applied({
    ...POSITIONING,
    mnemonic: "DRVI",
    fnc: 158,
    page: "5-168",
    summary: "Moves by S1 pulses at S2 Hz, with ramps",
    operands: MOVE_OPERANDS,
    timing: {
      FX1: [
        [87.7, 26.8],
        [110.6, 40.7],
      ],
    },
    ...move("DRVI", false),
  }),
  applied({
    ...POSITIONING,
    mnemonic: "DRVA",
    fnc: 159,
    page: "5-170",
    summary: "Moves to the position S1 at S2 Hz, with ramps",
    operands: MOVE_OPERANDS,
    timing: {
      FX1: [
        [89.6, 26.8],
        [112.7, 40.7],
      ],
    },
    ...move("DRVA", true),
  }),
];
