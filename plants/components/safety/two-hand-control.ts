import { Delay } from "../../../engine/signals/delay.ts";
import { Signal } from "../../../engine/signals/signal.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { cylinder } from "../../physics/geometry/solid.ts";
import { YELLOW } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, measure, quantity } from "../definition/parameters.ts";
import { label, legendPlate } from "../operator/buttons.ts";
import { twoHandDistance } from "./minimum-distance.ts";

const HANDS = [
  ["left", "leftContact", "leftStuck", -17],
  ["right", "rightContact", "rightStuck", 17],
] as const;

export const twoHandControl = defineComponent({
  type: "two-hand-control",
  summary:
    "Two buttons and their monitoring relay. permit is on while both are down, if they were pressed together. It turns on again only after both have " +
    "been released. Each button also has a contact, for a program that does this check itself. " +
    "A `stop` rule after it checks its distance by ISO 13855.",
  omits: "Faults inside the monitoring relay.",
  place: "panel",
  links: {
    guards: {
      summary: "The hazard zone. A `stop` rule then leaves out motion that is no danger there, such as a ram's return",
      port: "zone",
      optional: true,
    },
  },
  parameters: {
    label,
    together: quantity("The second button must follow the first within this time", "ms", [1, 10_000], 500),
    response: quantity("Response time of permit", "ms", [0.1, 1000], 15),
    distance: measure("mm", [0, 100_000]).optional().describe("From the nearest button to the danger"),
    buttons: choice("Shrouds keep a hand on its button from reaching towards the danger", ["open", "shrouded"], "open"),
  },
  outputs: {
    permit: "The monitoring relay's contact",
    leftContact: "On while the left button is down",
    rightContact: "On while the right button is down",
  },
  controls: { left: { summary: "Held down", latches: false }, right: { summary: "Held down", latches: false } },
  faults: { leftStuck: "The left button stays down", rightStuck: "The right button stays down" },
  create({ parameters, links, simulation, outputs, switches }) {
    const { clock } = simulation;
    const state = simulation.keep({ down: 0, firstAt: -Infinity });
    const permit = new Delay(clock, outputs.permit);
    const letGo = new Signal(simulation, true);
    const update = (): void => {
      letGo.set(!switches.left.on || !switches.right.on);
      for (const [hand, contact, stuck] of HANDS) outputs[contact].set(switches[hand].on || switches[stuck].on);
      const down = Number(outputs.leftContact.on) + Number(outputs.rightContact.on);
      if (down === state.down) return;
      if (state.down === 0 && clock.started) state.firstAt = clock.now;
      const inTime = down === 2 && clock.now - state.firstAt <= fromMilliseconds(parameters.together);
      Object.assign(state, { down }, down === 2 && { firstAt: -Infinity });
      permit.request(inTime, fromMilliseconds(parameters.response));
    };
    for (const line of Object.values(switches)) line.onChange(update);
    const minimumDistance = (seconds: number): number => twoHandDistance(parameters.buttons === "shrouded", seconds);
    return { ports: { twoHands: { letGo, zone: links.guards, distance: parameters.distance, minimumDistance } } };
  },
  shape: ({ name, parameters }) => [
    legendPlate(parameters.label ?? name),
    ...HANDS.map(([hand, , , x]) =>
      cylinder("y", 30, 16, [x, -8, 0], Finishes.black, {
        control: hand,
        caption: `${parameters.label ?? name} ${hand}`,
      }),
    ),
  ],
  trim: () => HANDS.map(([, , , x]) => cylinder("y", 38, 6, [x, -3, 0], YELLOW)),
});
