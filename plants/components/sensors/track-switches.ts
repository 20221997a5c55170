import { Signal } from "../../../engine/signals/signal.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { CodeTrack, EncoderScale } from "../../physics/mechanisms/encoder-scale.ts";
import { rod, tube } from "../common/fittings.ts";
import { measuredIn, travelMeasure } from "../common/travel-measure.ts";
import { defineComponent, type Surroundings } from "../definition/component.ts";
import { plain, quantity } from "../definition/parameters.ts";
import type { Track } from "../definition/ports.ts";
import { driveSensorOutput, SENSOR_TERMINALS, sensorParameters } from "./sensor-output.ts";

// The switches that a mechanism works.

const ON_TRACK = {
  on: { summary: "The axis, cylinder, pivot or tank whose travel is sensed", port: "track" },
} as const;
const HYSTERESIS = "How much further the mechanism must move before the switch changes back";
const hysteresis = travelMeasure({ mm: [0, 100], deg: [0, 100] })
  .prefault(0)
  .describe(HYSTERESIS);
const place = (summary: string) => travelMeasure().describe(`${summary}, in mm or deg`);
/** A cam's divisions, from one lobe to the next. */
const CAM_DIVISIONS = 3_600_000;

const rangeOf = ({ min, max }: Track["travel"], unit: string): string =>
  unit === "mm" ? `the stroke of ${max} mm` : `${min} deg to ${max} deg`;

function requireEnds({ travel, unit }: Track, reject: Surroundings["reject"]): void {
  if (unit === "deg" && travel.max === Infinity)
    reject("on", "This mechanism rotates, and has no end of travel. Use a cam-switch.");
  if (travel.max === Infinity)
    reject(
      "on",
      "This mechanism has no end of travel. Detect its parts with a photo-eye or an inductive-sensor, or measure its travel with an encoder.",
    );
}

/** Refuses a position that is beyond the end on the side of `way`. */
function requireReach(
  { travel, unit }: Track,
  parameter: string,
  position: number,
  way: number,
  reject: Surroundings["reject"],
): void {
  if (way > 0 ? position <= travel.max : position >= travel.min) return;
  reject(parameter, `${position} ${unit} is never reached. Keep it within ${rangeOf(travel, unit)}.`);
}

export const proximitySensor = defineComponent({
  type: "proximity-sensor",
  summary: "Detects a mechanism over a range of its travel, as a homing dog or an extra reed switch does.",
  omits: "Sensing distance and drift.",
  place: "floor",
  drawnOnly: true,
  links: ON_TRACK,
  parameters: {
    from: place("Where the sensing range begins"),
    to: place("Where the sensing range ends"),
    hysteresis,
    ...sensorParameters("open", 0.2),
  },
  ...SENSOR_TERMINALS,
  seat: ({ parameters: { from, to }, links: { on } }) => on.seat((from.value + Math.min(to.value, on.travel.max)) / 2),
  create(context) {
    const { parameters, links, reject } = context;
    const { travel, unit } = links.on;
    requireEnds(links.on, reject);
    const zone = measuredIn(unit, parameters, ["from", "to", "hysteresis"], reject);
    if (zone.to <= zone.from)
      reject("to", `The sensing range is empty. Set to higher than from, ${zone.from} ${unit}.`);
    requireReach(links.on, "from", zone.from, 1, reject);
    requireReach(links.on, "to", zone.to, -1, reject);
    driveSensorOutput(context, travel.watch(zone));
    return {};
  },
  shape: ({ parameters: { from, to }, links: { on } }) => [
    box([Math.max(Math.min(to.value, on.travel.max) - from.value, 8), 16, 24], [0, 0, 2], Finishes.sensor),
    box([8, 6, 8], [0, -9, 4], Finishes.led, { glow: "output" }),
  ],
  trim: () => [
    cylinder("z", 12, 3, [0, 0, 15], { colour: COLOURS.blue }),
    ...tube(
      [
        [0, -8, -5],
        [0, -16, -8],
        [0, -16, -28],
      ],
      5,
      Finishes.black,
    ),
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
    below: travelMeasure().optional().describe("The switch is actuated at this position and below, in mm or deg"),
    above: travelMeasure().optional().describe("The switch is actuated at this position and above, in mm or deg"),
    hysteresis,
    ...sensorParameters("closed", 1),
  },
  ...SENSOR_TERMINALS,
  seat: ({ parameters: { below, above }, links }) => links.on.seat((above ?? below)?.value ?? 0),
  create(context) {
    const { parameters, links, reject } = context;
    requireEnds(links.on, reject);
    const { below, above, hysteresis } = measuredIn(
      links.on.unit,
      parameters,
      ["below", "above", "hysteresis"],
      reject,
    );
    if ((below === undefined) === (above === undefined))
      reject("above", "Set either below or above, such as below: 5 mm.");
    for (const way of [1, -1])
      requireReach(links.on, above === undefined ? "below" : "above", above ?? below ?? 0, way, reject);
    const zone = { from: above ?? -Infinity, to: below ?? Infinity, hysteresis };
    driveSensorOutput(context, links.on.travel.watch(zone));
    return {};
  },
  shape: () => [
    box([20, 18, 20], [0, 0, 0], { colour: COLOURS.blue }),
    cylinder("y", 10, 8, [0, 0, 13], Finishes.steel),
    box([7, 6, 7], [0, -10, 0], Finishes.led, { glow: "output" }),
  ],
  trim: () => [
    box([21, 19, 6], [0, 0, 7], Finishes.black),
    rod([-7, -6, 6], [0, -6, 13], 4, Finishes.steel),
    ...tube(
      [
        [0, -8, -7],
        [0, -16, -10],
        [0, -16, -28],
      ],
      5,
      Finishes.black,
    ),
  ],
});

export const camSwitch = defineComponent({
  type: "cam-switch",
  summary: "Detects a rotary table or a shaft over a part of each turn, or at each of several evenly spaced lobes.",
  omits: "Differences between the lobes.",
  place: "floor",
  drawnOnly: true,
  links: { on: { summary: "The rotary table, pivot, crank, cam or spindle that the switch senses", port: "track" } },
  parameters: {
    from: quantity("The table's angle at which the first lobe begins", "deg", [-360, 360]),
    to: quantity("The table's angle at which the first lobe ends", "deg", [-360, 720]),
    lobes: plain("The number of lobes in one turn", [1, 3600], 1, "whole number"),
    hysteresis: quantity(HYSTERESIS, "deg", [0, 100], 0),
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
  trim: (_, site) => [cylinder("x", 10, 8, [0, 0, 14], Finishes.steel), ...site.hold([0, 0, -11], 20, 500)],
});
