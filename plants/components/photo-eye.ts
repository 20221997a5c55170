import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import { COLOURS, Finishes } from "../geometry/finishes.ts";
import { box, cylinder } from "../geometry/solid.ts";
import { toWorld } from "../geometry/space.ts";
import { watchBeam } from "../parts/beam.ts";
import { LANE_POSITIONS, ON_LANE, requireOnLane } from "./belt-conveyor.ts";
import { driveSensorOutput, SENSOR_TERMINALS, sensorParameters } from "./sensor-output.ts";

const CLEARANCE = 26;

export const photoEye = defineComponent({
  type: "photo-eye",
  summary: "A through-beam across a conveyor. It detects a loose part that breaks the beam.",
  omits: "The beam's width. Only loose parts break it: a pusher does not.",
  place: "host",
  looseParts: true,
  links: ON_LANE,
  parameters: {
    position: quantity("Along the conveyor", "mm", LANE_POSITIONS),
    height: quantity("Of the beam above the surface", "mm", [0.5, 5000], 25),
    ...sensorParameters("open", 1),
  },
  ...SENSOR_TERMINALS,
  probes: {
    blocked: { summary: "A part is in the beam", unit: "bit" },
    count: { summary: "How often the beam was broken" },
  },
  create(context) {
    const {
      parameters: { position, height },
      links,
      frame,
      simulation,
      world,
      reject,
    } = context;
    requireOnLane(links.on, position, reject);
    const end = (side: number) => toWorld(frame, [position, side * (links.on.width / 2 + CLEARANCE), height]);
    const blocked = watchBeam(simulation, world, [end(-1), end(1)]);
    driveSensorOutput(context, blocked);
    return { probes: { blocked: () => blocked.on, count: () => blocked.rises } };
  },
  shape({ parameters: { position, height }, links }) {
    const reach = links.on.width / 2 + CLEARANCE;
    return [
      cylinder("y", 3, 2 * reach, [position, 0, height], { colour: COLOURS.red, opacity: 0.55 }, { glow: "blocked" }),
      ...[-1, 1].flatMap((side) => [
        box([22, 30, 34], [position, side * (reach + 15), height], Finishes.sensor),
        cylinder("z", 12, height + 70, [position + 17, side * (reach + 4), height / 2 - 20], Finishes.steel),
        box([10, 12, 6], [position, side * (reach + 15), height + 20], { colour: COLOURS.amber }, { glow: "output" }),
      ]),
    ];
  },
});
