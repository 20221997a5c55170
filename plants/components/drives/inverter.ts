import { fromSeconds } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { DEMAND_UNITS } from "../../physics/mechanisms/level.ts";
import { SerialEnd, serialFormat } from "../common/serial-end.ts";
import { defineComponent } from "../definition/component.ts";
import { plain, quantity } from "../definition/parameters.ts";
import { InverterStation } from "./inverter-station.ts";
import { InverterUnit, Pr } from "./inverter-unit.ts";
import { driveCase } from "./motor-parts.ts";

const frequency = (parameter: number, summary: string, usual: number, least = 0) =>
  quantity(`Pr. ${parameter}: ${summary}`, "Hz", [least, 400], usual);

export const inverter = defineComponent({
  type: "inverter",
  summary:
    "An inverter in the manner of the FR-A500 and FR-E500. It starts on its terminals, and obeys its RS-485 link once " +
    "EXTR has selected that. It holds its ramp above 150 % of the motor's current, and trips at 300 %.",
  omits:
    "Regeneration and its overvoltage alarm, DC braking, jog, the combined speeds of Pr. 24 to 27, and every " +
    "parameter that is not named here. [Compatibility](compatibility.md#the-inverter) has the codes of its link.",
  place: "cabinet",
  links: {
    motor: { summary: "The motor that it feeds", port: "windings", takes: "windings" },
    plc: { summary: "The PLC on whose serial port it is. Without one it has no link", port: "plc", optional: true },
  },
  parameters: {
    maxFrequency: frequency(Pr.maximum, "the upper limit", 120),
    minFrequency: frequency(Pr.minimum, "the lower limit", 0),
    highSpeed: frequency(Pr.high, "with high", 50),
    middleSpeed: frequency(Pr.middle, "with middle", 30),
    lowSpeed: frequency(Pr.low, "with low", 10),
    acceleration: quantity(`Pr. ${Pr.acceleration}: from rest to rampReference`, "s", [0, 3600], 5),
    deceleration: quantity(`Pr. ${Pr.deceleration}: from rampReference to rest`, "s", [0, 3600], 5),
    rampReference: frequency(Pr.rampReference, "what the ramp times refer to", 50, 1),
    fullReference: frequency(Pr.fullReference, "at 10 V, 20 mA or 100 %", 50),
    referenceFilter: quantity("The lag of the reference input, which smooths a PWM output", "ms", [0, 10_000], 100),
    station: plain("Its number on the link", [0, 31], 0, "whole number"),
    format: serialFormat,
    linkTimeout: quantity(
      "On the link, it trips after this long without a request. At 0 it runs on",
      "s",
      [0, 1000],
      0,
    ),
  },
  inputs: {
    power: { summary: "Its supply. Losing it also clears an alarm", unwired: "on" },
    forward: { summary: "STF. Together with reverse, it stops" },
    reverse: { summary: "STR" },
    high: { summary: "RH. The three speeds go ahead of the reference" },
    middle: { summary: "RM, which goes ahead of high" },
    low: { summary: "RL, which goes ahead of both" },
    outputStop: { summary: "MRS: the motor coasts" },
    reset: { summary: "RES: clears an alarm as it turns on" },
  },
  analogInputs: {
    reference: { summary: "The frequency, as 0 to 10 V, 4 to 20 mA, or a Y with PWM", units: DEMAND_UNITS },
  },
  outputs: { running: "RUN", upToFrequency: "SU: within 10 % of the set frequency", alarm: "On during an alarm" },
  probes: { frequency: { summary: "Its output, negative in reverse", unit: "Hz", prominent: true } },
  faults: { tripped: "It is in alarm, and cannot be reset", linkLost: "It hears nothing on its link" },

  create(context) {
    const { parameters: given, steps, outputs, links } = context;
    const parameters = {
      [Pr.maximum]: 100 * given.maxFrequency,
      [Pr.minimum]: 100 * given.minFrequency,
      [Pr.high]: 100 * given.highSpeed,
      [Pr.middle]: 100 * given.middleSpeed,
      [Pr.low]: 100 * given.lowSpeed,
      [Pr.acceleration]: 10 * given.acceleration,
      [Pr.deceleration]: 10 * given.deceleration,
      [Pr.rampReference]: 100 * given.rampReference,
      [Pr.fullReference]: 100 * given.fullReference,
    };
    const unit = new InverterUnit(context, links.motor, parameters, given.referenceFilter / 1000);
    steps.each(() => {
      outputs.running.set(unit.running.on);
      outputs.alarm.set(unit.inAlarm.on);
      outputs.upToFrequency.set(unit.upToFrequency);
    });
    if (links.plc) {
      const end = new SerialEnd(context, links.plc, given.format);
      new InverterStation(context, unit, end, { station: given.station, timeout: fromSeconds(given.linkTimeout) });
    }
    return { probes: { frequency: () => unit.state.hertz } };
  },

  shape: ({ name }) => [
    ...driveCase(name, [100, 120, 150], "running", "alarm", Finishes.black),
    box([70, 2, 26], [0, -121, 12], Finishes.screen, { shows: "frequency" }),
    cylinder("y", 34, 10, [0, -125, -34], Finishes.aluminium),
  ],
});
