import { Signal } from "../../../engine/signals/signal.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { CodeTrack, EncoderScale } from "../../physics/mechanisms/encoder-scale.ts";
import { defineComponent, type Surroundings } from "../definition/component.ts";
import { measure, plain, quantity } from "../definition/parameters.ts";
import type { Track } from "../definition/ports.ts";
import { driveSensorOutput, SENSOR_TERMINALS, sensorParameters } from "./sensor-output.ts";

// The switches that a mechanism works.

const ON_TRACK = { on: { summary: "The axis, cylinder or tank whose travel is sensed", port: "track" } } as const;
const ALONG: [number, number] = [0, 50_000];
const hysteresis = (unit: string) =>
  quantity("How much further the mechanism must move before the switch changes back", unit, [0, 100], 0);
/** A cam's divisions, from one lobe to the next. */
const CAM_DIVISIONS = 3_600_000;

function requireReach(
  { travel, unit }: Track,
  parameter: string,
  position: number,
  reject: Surroundings["reject"],
): void {
  if (unit === "deg") reject("on", "This mechanism rotates, and has no end of travel. Use a cam-switch.");
  if (travel.max === Infinity)
    reject(
      "on",
      "This mechanism has no end of travel. Detect its parts with a photo-eye or an inductive-sensor, or measure its travel with an encoder.",
    );
  if (position > travel.max)
    reject(parameter, `${position} mm is never reached. Keep it within the stroke of ${travel.max} mm.`);
}

export const proximitySensor = defineComponent({
  type: "proximity-sensor",
  summary: "Detects a mechanism over a range of its travel, as a homing dog or an extra reed switch does.",
  omits: "Sensing distance and drift.",
  place: "floor",
  drawnOnly: true,
  links: ON_TRACK,
  parameters: {
    from: quantity("Where the sensing range begins", "mm", ALONG),
    to: quantity("Where the sensing range ends", "mm", ALONG),
    hysteresis: hysteresis("mm"),
    ...sensorParameters("open", 0.2),
  },
  ...SENSOR_TERMINALS,
  seat: ({ parameters: { from, to }, links: { on } }) => on.seat((from + Math.min(to, on.travel.max)) / 2),
  create(context) {
    const { parameters, links, reject } = context;
    if (parameters.to <= parameters.from)
      reject("to", `The sensing range is empty. Set to higher than from, ${parameters.from} mm.`);
    requireReach(links.on, "from", parameters.from, reject);
    driveSensorOutput(context, links.on.travel.watch(parameters));
    return {};
  },
  shape: ({ parameters: { from, to }, links: { on } }) => [
    box([Math.max(Math.min(to, on.travel.max) - from, 8), 16, 24], [0, 0, 2], Finishes.sensor),
    box([8, 6, 8], [0, -9, 4], Finishes.led, { glow: "output" }),
  ],
});

export const limitSwitch = defineComponent({
  type: "limit-switch",
  summary:
    "A switch that is actuated from one point of a travel to its end. Set either below or above. On a tank it is a float switch.",
  omits: "Overtravel.",
  place: "floor",
  drawnOnly: true,
  links: ON_TRACK,
  parameters: {
    below: measure("mm", ALONG).optional().describe("The switch is actuated at this position and below"),
    above: measure("mm", ALONG).optional().describe("The switch is actuated at this position and above"),
    hysteresis: hysteresis("mm"),
    ...sensorParameters("closed", 1),
  },
  ...SENSOR_TERMINALS,
  seat: ({ parameters: { below, above }, links }) => links.on.seat(above ?? below ?? 0),
  create(context) {
    const { parameters, links, reject } = context;
    const { below, above } = parameters;
    if ((below === undefined) === (above === undefined))
      reject("above", "Set either below or above, such as below: 5 mm.");
    requireReach(links.on, above === undefined ? "below" : "above", above ?? below ?? 0, reject);
    const zone = { from: above ?? -Infinity, to: below ?? Infinity, hysteresis: parameters.hysteresis };
    driveSensorOutput(context, links.on.travel.watch(zone));
    return {};
  },
  shape: () => [
    box([20, 18, 20], [0, 0, 0], { colour: COLOURS.blue }),
    cylinder("y", 10, 8, [0, 0, 13], Finishes.steel),
    box([7, 6, 7], [0, -10, 0], Finishes.led, { glow: "output" }),
  ],
});

export const camSwitch = defineComponent({
  type: "cam-switch",
  summary: "Detects a rotary table over a part of each turn, or at each of several evenly spaced lobes.",
  omits: "Differences between the lobes.",
  place: "floor",
  drawnOnly: true,
  links: { on: { summary: "The rotary table that the switch senses", port: "track" } },
  parameters: {
    from: quantity("The table's angle at which the first lobe begins", "deg", [-360, 360]),
    to: quantity("The table's angle at which the first lobe ends", "deg", [-360, 720]),
    lobes: plain("The number of lobes in one turn", [1, 3600], 1, "whole number"),
    hysteresis: hysteresis("deg"),
    ...sensorParameters("open", 0.2),
  },
  ...SENSOR_TERMINALS,
  seat: ({ parameters: { from, to }, links }) => links.on.seat((from + to) / 2),
  create(context) {
    const { parameters, simulation, links, reject } = context;
    const { from, to, lobes, hysteresis } = parameters;
    if (links.on.unit !== "deg")
      reject("on", "This mechanism does not rotate. Use a proximity-sensor or a limit-switch.");
    if (to <= from || to - from + 2 * hysteresis >= 360 / lobes)
      reject(
        "to",
        `to must be more than from. The difference, plus the hysteresis on both sides, must be less than ${360 / lobes} deg.`,
      );
    const perDegree = (CAM_DIVISIONS * lobes) / 360;
    const encoderScale = new EncoderScale(simulation, links.on.travel, perDegree, from);
    const [lobe, margins] = [0, hysteresis].map((margin) => {
      const [before, width] = [margin, to - from + 2 * margin].map((degrees) => Math.round(degrees * perDegree));
      return new CodeTrack(encoderScale, { period: CAM_DIVISIONS, from: -before, width });
    });
    const detects = new Signal(simulation, lobe.on);
    for (const track of [lobe, margins]) track.onChange(() => detects.set(lobe.on || (detects.on && margins.on)));
    driveSensorOutput(context, detects);
    return {};
  },
  shape: () => [
    box([18, 24, 22], [0, 0, 0], Finishes.sensor),
    box([8, 6, 8], [0, -13, 0], Finishes.led, { glow: "output" }),
  ],
});
