import { defineComponent } from "../definition/component.ts";
import { measure, quantity } from "../definition/parameters.ts";
import type { Track } from "../definition/ports.ts";
import { COLOURS, Finishes } from "../geometry/finishes.ts";
import { box, cylinder } from "../geometry/solid.ts";
import { driveSensorOutput, SENSOR_TERMINALS, sensorParameters } from "./sensor-output.ts";

const ON_TRACK = { on: { summary: "The mechanism whose travel it senses", port: "track" } } as const;
const ALONG: [number, number] = [0, 50_000];
const hysteresis = quantity("How much further the mechanism must go for it to let go", "mm", [0, 100], 0);
const LED = { colour: COLOURS.amber };

function beyondReach({ travel }: Track, position: number): string | undefined {
  return position > travel.max
    ? `${position} mm is never reached. Keep it within the stroke of ${travel.max} mm.`
    : undefined;
}

export const proximitySensor = defineComponent({
  type: "proximity-sensor",
  summary: "Detects a mechanism over a stretch of its travel, as a homing dog does.",
  omits: "Sensing distance and drift.",
  place: "host",
  links: ON_TRACK,
  parameters: {
    from: quantity("Where the stretch begins", "mm", ALONG),
    to: quantity("Where it ends", "mm", ALONG),
    hysteresis,
    ...sensorParameters("open", 0.2),
  },
  ...SENSOR_TERMINALS,
  create(context) {
    const { parameters, links, reject } = context;
    if (parameters.to <= parameters.from)
      reject("to", `The stretch is empty. Make it more than from, ${parameters.from} mm.`);
    const problem = beyondReach(links.on, parameters.from);
    if (problem) reject("from", problem);
    driveSensorOutput(context, links.on.travel.watch(parameters));
    return {};
  },
  shape({ parameters: { from, to }, links: { on } }) {
    const end = Math.min(to, on.travel.max);
    const x = (from + end) / 2;
    return [
      box([Math.max(end - from, 8), 16, 24], [x, on.y, on.z + 2], Finishes.sensor),
      box([8, 6, 8], [x, on.y - 9, on.z + 4], LED, { glow: "output" }),
    ];
  },
});

export const limitSwitch = defineComponent({
  type: "limit-switch",
  summary: "A switch that is worked from one point of a travel to its end. Give either below or above.",
  omits: "Contact bounce and overtravel.",
  place: "host",
  links: ON_TRACK,
  parameters: {
    below: measure("mm", ALONG).optional().describe("It is worked at this position and below"),
    above: measure("mm", ALONG).optional().describe("It is worked at this position and above"),
    hysteresis,
    ...sensorParameters("closed", 1),
  },
  ...SENSOR_TERMINALS,
  create(context) {
    const { parameters, links, reject } = context;
    const { below, above } = parameters;
    if ((below === undefined) === (above === undefined))
      reject("above", "Give either below or above, such as below: 5 mm.");
    const problem = beyondReach(links.on, above ?? below ?? 0);
    if (problem) reject(above === undefined ? "below" : "above", problem);
    const zone = { from: above ?? -Infinity, to: below ?? Infinity, hysteresis: parameters.hysteresis };
    driveSensorOutput(context, links.on.travel.watch(zone));
    return {};
  },
  shape({ parameters: { below, above }, links: { on } }) {
    const x = above ?? below ?? 0;
    return [
      box([20, 18, 20], [x, on.y, on.z], { colour: COLOURS.blue }),
      cylinder("y", 10, 8, [x, on.y, on.z + 13], Finishes.steel),
      box([7, 6, 7], [x, on.y - 10, on.z], LED, { glow: "output" }),
    ];
  },
});
