import { z } from "zod";
import type { Nanoseconds } from "../../../engine/simulation/time.ts";
import { choice } from "../definition/parameters.ts";
import { CwCcwReceiver } from "./cw-ccw-receiver.ts";
import { PhaseReceiver } from "./phase-receiver.ts";
import type { PulseReceiver, ReceiverContext } from "./receiver.ts";
import { SignReceiver } from "./sign-receiver.ts";

export const PULSE_TERMINALS = {
  "pulse-sign": ["pulse", "direction"],
  "cw-ccw": ["cw", "ccw"],
  "a-b": ["phaseA", "phaseB"],
} as const;
const USUAL_MULTIPLIER = 4;

type Form = keyof typeof PULSE_TERMINALS;

const FORMS = Object.keys(PULSE_TERMINALS) as Form[];

export const PULSE_PARAMETERS = {
  pulseInput: choice("The form of the command pulses", FORMS, "pulse-sign"),
  multiplier: z
    .literal([1, 2, 4], { error: "Use 1, 2 or 4." })
    .optional()
    .describe(`For a-b: the command pulses in one cycle of the two phases. The default is ${USUAL_MULTIPLIER}. One of`),
};

export const PULSE_INPUTS = {
  pulse: { summary: "For pulse-sign: counts one pulse at each rising edge" },
  direction: { summary: "For pulse-sign: on for forward" },
  cw: { summary: "For cw-ccw: counts one pulse forward at each rising edge" },
  ccw: { summary: "For cw-ccw: counts one pulse in reverse at each rising edge" },
  phaseA: { summary: "For a-b: phase A, which leads going forward" },
  phaseB: { summary: "For a-b: phase B" },
};

export const PULSE_FAULTS = { pulseWireBroken: "No pulses reach the drive" };

/** The pulse inputs of the form that a drive is set to. `setUp` is the time that a sign needs ahead of a pulse. */
export function receiverFor(
  context: ReceiverContext<keyof typeof PULSE_INPUTS> & { parameters: { pulseInput: Form; multiplier?: number } },
  setUp: Nanoseconds = 0,
): PulseReceiver {
  const { parameters, inputs, isWired, reject, warn } = context;
  const { pulseInput, multiplier } = parameters;
  for (const form of FORMS.filter((each) => each !== pulseInput)) {
    const remedy = `Write pulseInput: ${form}, or use ${PULSE_TERMINALS[pulseInput].join(" and ")}.`;
    for (const name of PULSE_TERMINALS[form]) {
      if (isWired(name)) reject("pulseInput", `${name} is wired, but ${pulseInput} does not use it. ${remedy}`);
      inputs[name].onChange(() => warn("unused", `${name} was switched, but ${pulseInput} does not use it. ${remedy}`));
    }
  }
  if (pulseInput === "a-b") return new PhaseReceiver(context, multiplier ?? USUAL_MULTIPLIER);
  if (multiplier) reject("multiplier", "Only A/B pulses are multiplied. Write pulseInput: a-b, or remove multiplier.");
  return pulseInput === "cw-ccw" ? new CwCcwReceiver(context) : new SignReceiver(context, setUp);
}
