import { Special } from "../devices/special.ts";
import { isFx3, POSITIONING_FAMILIES } from "../models/families.ts";
import { source } from "../operands/rules.ts";
import { steady } from "../pulse/profile.ts";
import type { PulseOutput } from "../pulse/pulse-output.ts";
import { applied, type Emitter, type InstructionDefinition, type Site } from "./definition.ts";
import { compileDrive } from "./pulse-drive.ts";
import { DIRECTION, directionOf, plainHertz, pulseOutput, rampedHertz, readRamp } from "./pulse-settings.ts";

const LONGEST_MOVE = 999_999;

function variableSpeed(site: Site, code: Emitter): string {
  const [signedHertz] = site.references;
  const { family, memory } = site.hardware;
  const state = site.keep({ ramped: false });
  const hertz = (output: PulseOutput): number => {
    const given = Math.abs(signedHertz.get());
    return state.ramped ? rampedHertz(site, "its frequency", given, readRamp(site, output)) : plainHertz(site, given);
  };
  return compileDrive(site, code, {
    positioning: true,
    start(output) {
      const sign = Math.sign(signedHertz.get());
      if (sign === 0) return "not yet";
      if (output.atLimit(sign)) return "at a limit";
      state.ramped = isFx3(family) && memory.bits[Special.rampedVariableSpeed] === 1;
      const ramp = state.ramped ? readRamp(site, output) : undefined;
      output.startEndless(site.step, sign * hertz(output), ramp, directionOf(site));
      return "started";
    },
    follow(output) {
      if (output.atLimit()) output.giveUp();
      else if (!output.runsTowards(signedHertz.get()) || (state.ramped && signedHertz.get() === 0))
        return "start again";
      else output.setHertz(hertz(output));
    },
  });
}

function move(mnemonic: string, absolute: boolean): Pick<InstructionDefinition, "compile" | "completes"> {
  return {
    completes: true,
    compile: (site, code) =>
      compileDrive(site, code, {
        positioning: true,
        start(output: PulseOutput) {
          const [pulses, hertz] = site.references.map((reference) => reference.get());
          if (Math.abs(pulses) > LONGEST_MOVE) {
            const text = `${mnemonic} is specified up to ${LONGEST_MOVE} pulses, but was given ${pulses}.`;
            site.warn("length", `${text} The twin makes the move, but a real PLC may not. Split the move.`);
          }
          const distance = absolute ? pulses - output.position : pulses;
          if (distance === 0) return "nothing to do";
          if (output.atLimit(distance)) return "at a limit";
          const ramp = readRamp(site, output);
          output.startMove(site.step, distance, rampedHertz(site, "its speed", hertz, ramp), ramp, directionOf(site));
          return "started";
        },
        follow(output) {
          if (output.atLimit()) output.giveUp();
        },
      }),
  };
}

const POSITIONING = { families: POSITIONING_FAMILIES, forms: "D", outside: "while engaged" } as const;
const MOVE_OPERANDS = [source("S1"), source("S2"), pulseOutput("D1"), DIRECTION];

export const PULSE_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    mnemonic: "PLSY",
    fnc: 57,
    page: "5-79",
    summary: "Sends S2 pulses at S1 Hz, or endless pulses if S2 is 0",
    forms: "D",
    outside: "while engaged",
    completes: true,
    operands: [source("S1"), source("S2"), pulseOutput("D", 2)],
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
    mnemonic: "PLSV",
    fnc: 157,
    page: "5-167",
    summary: "Sends endless pulses at S Hz, without ramps unless M8338 is on. The sign of S is the direction",
    operands: [source("S"), pulseOutput("D1"), DIRECTION],
    timing: {
      FX1: [
        [79.6, 22.7],
        [97.8, 33.5],
      ],
    },
    compile: variableSpeed,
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
