import { AxisRegister, AxisRelay } from "../devices/special.ts";
import { FX3_FAMILIES, POSITIONING_FAMILIES } from "../models/families.ts";
import { asDevice, isDevice } from "../operands/operand.ts";
import { bit, numbered, source } from "../operands/rules.ts";
import { onAxis } from "../pulse/axis.ts";
import { DogSearch, type SearchState } from "../pulse/dog-search.ts";
import { applied, type Emitter, type InstructionDefinition, type Site } from "./definition.ts";
import { compileDrive, outputOf } from "./pulse-drive.ts";
import { DIRECTION, directionOf, pulseOutput, rampedHertz, readRamp } from "./pulse-settings.ts";

/** A search, with its dog. An X is watched behind its filter at all times. Any other dog is looked at once a scan. */
function searchWithDog(site: Site, operand: number, inverted: () => boolean) {
  const search = new DogSearch(
    outputOf(site),
    site.step,
    site.keep<SearchState>({ phase: "idle", onDog: false, homing: undefined }),
  );
  const dog = site.references[operand];
  const lines = isDevice(site.operands[operand], "X") ? site.hardware.inputs.filtered : [];
  const onDog = (): boolean => (lines[dog.number]?.on ?? dog.get() === 1) !== inverted();
  for (const [input, line] of lines.entries()) line.onChange(() => input === dog.number && search.reportDog(onDog()));
  const follow = (): undefined => {
    search.reportDog(onDog());
    search.watchLimits();
  };
  return { search, onDog, follow };
}

function plainReturn(site: Site, code: Emitter): string {
  const [hertz, creep] = site.references;
  const { search, onDog, follow } = searchWithDog(site, 2, () => false);
  return compileDrive(site, code, {
    positioning: true,
    stopsDead: site.hardware.family.pulse.positioning === "FX1",
    follow,
    start(output) {
      if (output.atLimit(-1)) return "at a limit";
      const ramp = readRamp(site, output);
      const speeds = {
        hertz: rampedHertz(site, "its return speed", hertz.get(), ramp),
        creepHertz: rampedHertz(site, "its creep speed", creep.get(), ramp),
      };
      search.start({ ramp, ...speeds, sign: -1, searches: false, toZero: false }, onDog());
      return "started";
    },
  });
}

function searchingReturn(site: Site, code: Emitter): string {
  const { memory, inputs } = site.hardware;
  const own = (device: number): number => onAxis(device, outputOf(site).number);
  const isOn = (relay: number): boolean => memory.bits[own(relay)] === 1;
  const [dog, zero] = site.operands.map(asDevice);
  const { search, onDog, follow } = searchWithDog(site, 0, () => isOn(AxisRelay.dogInverted));
  inputs.claim(zero.number, "edges").onChange((on) => on !== isOn(AxisRelay.zeroInverted) && search.reportZero());
  return compileDrive(site, code, {
    positioning: true,
    follow,
    carryOn: () => search.turn(),
    start(output) {
      const ramp = readRamp(site, output);
      const [speed, creep] = [own(AxisRegister.homingHertz), own(AxisRegister.creepHertz)];
      search.start(
        {
          ramp,
          hertz: rampedHertz(site, `the homing speed D${speed}`, memory.read32(speed), ramp),
          creepHertz: rampedHertz(site, `the creep speed D${creep}`, memory.words[creep], ramp),
          sign: isOn(AxisRelay.homesForward) ? 1 : -1,
          direction: directionOf(site),
          searches: true,
          toZero: dog.type !== "X" || dog.number !== zero.number,
        },
        onDog(),
      );
      return "started";
    },
  });
}

const HOMING = { outside: "while engaged", completes: true } as const;
// biome-ignore format: a table
const TIMING = { FX1: [[107.8, 27.8], [130.5, 40.8]] } as const;

export const ZERO_RETURN_INSTRUCTIONS: InstructionDefinition[] = [
  applied({
    ...HOMING,
    mnemonic: "DSZR",
    fnc: 150,
    summary: "Homes from anywhere: finds the dog S1, creeps over it, and stops at the first zero signal S2 beyond it",
    forms: "",
    families: FX3_FAMILIES,
    operands: [
      bit("S1", ["X", "Y", "M", "T", "D.b"]),
      bit("S2", ["X"], { noIndex: true, check: numbered("X", [0, 7]) }),
      pulseOutput("D1"),
      DIRECTION,
    ],
    timing: TIMING,
    compile: searchingReturn,
  }),
  applied({
    ...HOMING,
    mnemonic: "ZRN",
    fnc: 156,
    page: "5-165",
    summary: "Homes: counts down at S1 Hz, creeps at S2 Hz on the dog S3, and zeroes the position on leaving the dog",
    forms: "D",
    families: POSITIONING_FAMILIES,
    operands: [source("S1"), source("S2"), bit("S3", ["X", "Y", "M", "S", "D.b"]), pulseOutput("D")],
    timing: TIMING,
    compile: plainReturn,
  }),
];
