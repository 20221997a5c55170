import { parseQuantity, readQuantity, sameDimension, unitNamed } from "../../expression/units.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { defineComponent } from "../definition/component.ts";
import { written } from "../definition/parameters.ts";
import { ANALOG_SIGNAL, analogSignal } from "./signal.ts";

const anyQuantity = (summary: string) => written((text) => readQuantity(text, []), "1000 mm").describe(summary);

export const transmitter = defineComponent({
  type: "transmitter",
  summary: "Turns any probe into an analog signal: a level, a temperature, a pressure, a speed or a position.",
  omits: "Drift and non-linearity.",
  place: "cabinet",
  parameters: {
    from: anyQuantity("The value that gives 0 V and 4 mA, with its unit"),
    to: anyQuantity("The value that gives 10 V and 20 mA"),
    ...ANALOG_SIGNAL.parameters(100),
  },
  analogInputs: { input: { summary: "The value to measure, in the same unit as from", units: [] as string[] } },
  probes: ANALOG_SIGNAL.probes,
  faults: ANALOG_SIGNAL.faults,
  membersFor: ({ from }) => ({ analogInputs: { input: { summary: "The measured value", units: [from.unit] } } }),
  create(context) {
    const { from, to } = context.parameters;
    if (!sameDimension(unitNamed(from.unit).dimension, unitNamed(to.unit).dimension))
      context.reject("to", `to is in ${to.unit}, but from is in ${from.unit}. Use the same kind of unit for both.`);
    const span = parseQuantity(`${to.value} ${to.unit}`, from.unit) - from.value;
    if (span === 0) context.reject("to", "from and to are equal, so the span is 0. Use two different values.");
    return { probes: analogSignal(context, () => (context.levels.input.value - from.value) / span) };
  },
  shape: ({ name }) => [
    cylinder("y", 76, 60, [0, -30, 12], Finishes.motor),
    box([52, 2, 22], [0, -61, 20], Finishes.screen, { shows: "current" }),
    box([52, 2, 13], [0, -61, 0], Finishes.plate, { label: name }),
    cylinder("z", 24, 44, [0, -30, -44], Finishes.steel),
  ],
});
