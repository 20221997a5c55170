import { Delay } from "../../../engine/signals/delay.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { cylinder } from "../../physics/geometry/solid.ts";
import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import { label, legendPlate } from "../operator/buttons.ts";

const HANDS = [
  ["left", "leftContact", "leftStuck", -17],
  ["right", "rightContact", "rightStuck", 17],
] as const;

export const twoHandControl = defineComponent({
  type: "two-hand-control",
  summary:
    "Two buttons and their monitoring relay. permit is on while both are down, if they were pressed together. It turns on again only after both have " +
    "been released. Each button also has a contact, for a program that does this check itself.",
  omits: "The distance from the danger, and faults inside the monitoring relay.",
  place: "panel",
  parameters: {
    label,
    together: quantity("The second button must follow the first within this time", "ms", [1, 10_000], 500),
    response: quantity("Response time of permit", "ms", [0.1, 1000], 15),
  },
  outputs: {
    permit: "The monitoring relay's contact",
    leftContact: "On while the left button is down",
    rightContact: "On while the right button is down",
  },
  controls: { left: { summary: "Held down", latches: false }, right: { summary: "Held down", latches: false } },
  faults: { leftStuck: "The left button stays down", rightStuck: "The right button stays down" },
  create({ parameters, simulation, outputs, switches }) {
    const { clock } = simulation;
    const state = simulation.keep({ down: 0, firstAt: -Infinity });
    const permit = new Delay(clock, outputs.permit);
    const update = (): void => {
      for (const [hand, contact, stuck] of HANDS) outputs[contact].set(switches[hand].on || switches[stuck].on);
      const down = Number(outputs.leftContact.on) + Number(outputs.rightContact.on);
      if (down === state.down) return;
      if (state.down === 0 && clock.started) state.firstAt = clock.now;
      const inTime = down === 2 && clock.now - state.firstAt <= fromMilliseconds(parameters.together);
      Object.assign(state, { down }, down === 2 && { firstAt: -Infinity });
      permit.request(inTime, fromMilliseconds(parameters.response));
    };
    for (const line of Object.values(switches)) line.onChange(update);
    return {};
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
});
