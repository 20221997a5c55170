import { fromSeconds } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder } from "../../physics/geometry/solid.ts";
import { DEMAND_UNITS } from "../../physics/mechanisms/level.ts";
import { louvres } from "../common/fittings.ts";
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
    "An inverter like the FR-A500 and FR-E500. At first it is controlled from its terminals, and from its RS-485 link once " +
    "EXTR has selected the link. It pauses its ramp above 150 % of the motor's current, and trips at 300 %.",
  omits:
    "Regeneration and its overvoltage alarm, DC braking, jog, the combined speeds of Pr. 24 to 27, and every " +
    "parameter that is not named here. [Compatibility](compatibility.md#the-inverter) has the codes of its link.",
  place: "cabinet",
  links: {
    motor: { summary: "The motor that the inverter feeds", port: "windings", takes: "windings" },
    plc: {
      summary: "The PLC whose serial port the inverter is connected to. If left out, there is no link",
      port: "plc",
      optional: true,
    },
  },
  parameters: {
    maxFrequency: frequency(Pr.maximum, "the upper limit", 120),
    minFrequency: frequency(Pr.minimum, "the lower limit", 0),
    highSpeed: frequency(Pr.high, "the speed while the high input is on", 50),
    middleSpeed: frequency(Pr.middle, "the speed while the middle input is on", 30),
    lowSpeed: frequency(Pr.low, "the speed while the low input is on", 10),
    acceleration: quantity(`Pr. ${Pr.acceleration}: time from rest to rampReference`, "s", [0, 3600], 5),
    deceleration: quantity(`Pr. ${Pr.deceleration}: time from rampReference to rest`, "s", [0, 3600], 5),
    rampReference: frequency(Pr.rampReference, "the frequency that the ramp times refer to", 50, 1),
    fullReference: frequency(Pr.fullReference, "the frequency at 10 V, 20 mA or 100 %", 50),
    referenceFilter: quantity("The lag of the reference input, which smooths a PWM output", "ms", [0, 10_000], 100),
    station: plain("The station number on the link", [0, 31], 0, "whole number"),
    format: serialFormat,
    linkTimeout: quantity(
      "Under link control, the inverter trips after this time without a request. 0 means no timeout",
      "s",
      [0, 1000],
      0,
    ),
  },
  inputs: {
    power: { summary: "The power supply. Turning it off also clears an alarm", unwired: "on" },
    forward: { summary: "STF. With forward and reverse both on, the motor stops" },
    reverse: { summary: "STR: runs the motor in reverse" },
    high: { summary: "RH. The three preset speeds have priority over the reference" },
    middle: { summary: "RM. Has priority over high" },
    low: { summary: "RL. Has priority over high and middle" },
    outputStop: { summary: "MRS: the motor coasts" },
    reset: { summary: "RES: clears an alarm when it turns on" },
  },
  analogInputs: {
    reference: { summary: "The frequency, as 0 to 10 V, 4 to 20 mA, or a Y with PWM", units: DEMAND_UNITS },
  },
  outputs: {
    running: "RUN: on while the inverter is running",
    upToFrequency: "SU: within 10 % of the set frequency",
    alarm: "On during an alarm",
  },
  probes: { frequency: { summary: "The output frequency, negative in reverse", unit: "Hz", prominent: true } },
  faults: {
    tripped: "The inverter is in alarm, and cannot be reset",
    linkLost: "The inverter receives nothing on its link",
  },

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
  trim: () => [
    ...louvres(3, 80, 6, [0, -120, -64]),
    ...bothSides((x) => box([16, 3, 12], [x * 34, -121, -34], { colour: x < 0 ? COLOURS.green : COLOURS.red })),
  ],
});
