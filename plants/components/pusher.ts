import { Delay } from "../../engine/signals/delay.ts";
import { Signal } from "../../engine/signals/signal.ts";
import { fromMilliseconds } from "../../engine/simulation/time.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, quantity } from "../definition/parameters.ts";
import { COLOURS, Finishes } from "../geometry/finishes.ts";
import { box, cylinder } from "../geometry/solid.ts";
import { Travel } from "../mechanisms/travel.ts";
import { LANE_POSITIONS, ON_LANE, requireOnLane, signOfSide } from "./belt-conveyor.ts";
import { leg } from "./stands.ts";

const REED_WINDOW = 3;
const PLATE_THICKNESS = 16;
const PLATE_FRICTION = 0.15;

export const pusher = defineComponent({
  type: "pusher",
  summary:
    "An air cylinder with a plate that sweeps across a conveyor, on a single-solenoid valve, with two reed switches.",
  omits: "Air pressure, acceleration and cushioning. No part can hold it back.",
  place: "host",
  looseParts: true,
  links: ON_LANE,
  parameters: {
    position: quantity("Of the plate's middle, along the conveyor", "mm", LANE_POSITIONS),
    side: choice("Where it stands, looking the way that the conveyor runs", ["left", "right"], "left"),
    stroke: quantity("The cylinder's stroke", "mm", [10, 5000], 400),
    extendSpeed: quantity("Outwards", "mm/s", [1, 3000], 600),
    retractSpeed: quantity("Back", "mm/s", [1, 3000], 800),
    plateWidth: quantity("Along the conveyor", "mm", [10, 5000], 250),
    plateHeight: quantity("From 5 mm above the surface", "mm", [5, 2000], 90),
    valveDelay: quantity("From the solenoid switching to the piston moving", "ms", [0.1, 10_000], 20),
  },
  inputs: { solenoid: { summary: "Extends while on, and retracts while off" } },
  outputs: {
    extended: `Reed switch: within ${REED_WINDOW} mm of fully out`,
    retracted: `Reed switch: within ${REED_WINDOW} mm of fully back`,
  },
  probes: {
    position: { summary: "How far it is out", unit: "mm" },
    strokes: { summary: "How often it was fully out" },
  },
  faults: { valveStuck: "The valve stays as it is" },

  create({ parameters, simulation, links, inputs, outputs, switches, reject }) {
    const { stroke, extendSpeed, retractSpeed } = parameters;
    requireOnLane(links.on, parameters.position, reject);
    const travel = new Travel(simulation, 0, 0, stroke);
    const reeds = {
      retracted: { from: -Infinity, to: REED_WINDOW },
      extended: { from: stroke - REED_WINDOW, to: Infinity },
    };
    for (const name of ["retracted", "extended"] as const)
      outputs[name].follow(travel.watch({ ...reeds[name], hysteresis: 0 }));
    const valve = new Signal(simulation);
    const spool = new Delay(simulation.clock, valve);
    const update = (): void =>
      spool.request(switches.valveStuck.on ? valve.on : inputs.solenoid.on, fromMilliseconds(parameters.valveDelay));
    inputs.solenoid.onChange(update);
    switches.valveStuck.onChange(update);
    valve.onChange((open) => travel.move(open ? extendSpeed : -retractSpeed));
    const outwards = -signOfSide(parameters.side);
    return {
      probes: { position: () => travel.position, strokes: () => outputs.extended.rises },
      joints: { rod: { kind: "slide", axis: "y", at: (time) => outwards * travel.at(time) } },
    };
  },

  shape({ parameters: { position: x, side, stroke, plateWidth, plateHeight }, links, frame }) {
    const y = (fromEdge: number): number => signOfSide(side) * (links.on.width / 2 + fromEdge);
    const z = 5 + plateHeight / 2;
    const [front, back] = [50, 110 + stroke];
    const moving = { joint: "rod", friction: PLATE_FRICTION };
    return [
      box([plateWidth, PLATE_THICKNESS, plateHeight], [x, y(10 + PLATE_THICKNESS / 2), z], Finishes.moving, moving),
      cylinder("y", 18, stroke + 50, [x, y(45 + stroke / 2), z], Finishes.steel, moving),
      cylinder("y", 50, back - front, [x, y((front + back) / 2), z], Finishes.aluminium),
      ...Object.entries({ extended: front, retracted: back }).flatMap(([reed, end]) => [
        box([62, 30, 62], [x, y(end), z], Finishes.black),
        box([12, 22, 10], [x, y(end + (end === front ? 32 : -32)), z + 28], { colour: COLOURS.amber }, { glow: reed }),
      ]),
      box([80, back - front + 30, 12], [x, y((front + back) / 2), z - 37], Finishes.frame),
      ...[front + 20, back - 10].flatMap((end) => leg(x, y(end), z - 43, frame.at[2])),
    ];
  },
});
