// What a component is made with: all that a twin's module gets from "fxtwin". Whatever is added here has to stay.

export { Delay } from "../../engine/signals/delay.ts";
export { fromMilliseconds } from "../../engine/simulation/time.ts";
export { COLOURS, Finishes } from "../physics/geometry/finishes.ts";
export { box, cylinder } from "../physics/geometry/solid.ts";
export { seededChance } from "../physics/mechanisms/seeded-random.ts";
export { Travel } from "../physics/mechanisms/travel.ts";
export { defineComponent } from "./definition/component.ts";
export { choice, colour, plain, quantity } from "./definition/parameters.ts";
