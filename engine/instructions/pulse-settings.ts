import { deviceName } from "../devices/device.ts";
import { bitAddress } from "../devices/memory.ts";
import { asDevice } from "../operands/operand.ts";
import { bit, named, type OperandRule } from "../operands/rules.ts";
import { lowestHertz, type Ramp } from "../pulse/profile.ts";
import type { PulseOutput } from "../pulse/pulse-output.ts";
import { listOf } from "../simulation/wording.ts";
import type { Site } from "./definition.ts";
import { outputOf } from "./pulse-drive.ts";

// What the pulse instructions read from their operands and from the special registers.

export const DIRECTION = bit("D2", ["Y", "M", "S"], { direction: true });

/** PLSY and PLSR have two outputs at most, also on a PLC with three. */
export function pulseOutput(name: string, most = Infinity): OperandRule {
  return named(name, ["Y"], {
    noIndex: true,
    pulses: true,
    check(output, { pulse }) {
      const names = Array.from({ length: Math.min(most, pulse.outputs) }, (_, number) =>
        deviceName({ type: "Y", number }),
      );
      return asDevice(output).number < names.length ? undefined : `Only ${listOf(names, "and")} can send pulses.`;
    },
  });
}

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
export function readRamp(site: Site, { axis }: PulseOutput): Ramp {
  const { memory, family } = site.hardware;
  const maximum = memory.read32(axis.maximumHertz);
  const maximumHertz = limited(
    site,
    `the maximum speed D${axis.maximumHertz}`,
    maximum,
    10,
    family.pulse.highestHertz,
    "Hz",
  );
  const seconds = (register: number): number =>
    limited(site, `the ramp time D${register}`, memory.words[register], 50, 5000, "ms") / 1000;
  const bias = memory.words[axis.biasHertz];
  return {
    maximumHertz,
    biasHertz: limited(site, `the bias speed D${axis.biasHertz}`, bias, 0, maximumHertz / 10, "Hz"),
    secondsUp: seconds(axis.acceleration),
    secondsDown: seconds(axis.deceleration),
  };
}

export function rampedHertz(site: Site, what: string, hertz: number, ramp: Ramp): number {
  const { maximumHertz } = ramp;
  if (hertz <= maximumHertz) return limited(site, what, hertz, lowestHertz(ramp), maximumHertz, "Hz");
  const { highestHertz } = site.hardware.family.pulse;
  const register = `D${outputOf(site).axis.maximumHertz}`;
  const [cause, remedy] =
    maximumHertz < highestHertz
      ? [`the maximum speed ${register} allows`, `Raise ${register}, up to ${highestHertz} Hz, or use a lower speed.`]
      : [
          "the output can send",
          "Use a lower speed, or increase the travel per pulse with the drive's electronic gear.",
        ];
  site.warn(
    what,
    `${site.mnemonic} runs with ${maximumHertz} Hz as ${what}, not ${hertz}: that is the most that ${cause}. ${remedy}`,
  );
  return maximumHertz;
}

/** A frequency for an instruction without ramps. At 0 Hz the pulses pause. */
export function plainHertz(site: Site, hertz: number): number {
  const { lowestHertz: least, highestHertz: most } = site.hardware.family.pulse;
  return hertz === 0 ? 0 : limited(site, "its frequency", hertz, least, most, "Hz");
}

/** The address of the direction's bit, which is the last operand. */
export function directionOf({ operands, references }: Site): number {
  const last = operands.length - 1;
  return bitAddress({ type: asDevice(operands[last]).type, number: references[last].number });
}
