import { COLOURS } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { ORIGIN } from "../../physics/geometry/space.ts";
import { inertiaOf } from "../../physics/mechanisms/point-mass.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, colour, plain, quantity, vector } from "../definition/parameters.ts";

export const block = defineComponent({
  type: "block",
  summary:
    "A plain solid, fixed or mounted: a wall, a post, a shelf, a fork, a tool or a weight. Mechanisms and loose parts stop on it. " +
    "Its origin is the middle of its underside.",
  omits: "Bending and breaking. It has no holes: build an opening from several blocks.",
  place: "floor",
  since: 2,
  parameters: {
    size: vector([0.5, 100_000]).prefault(["100 mm", "100 mm", "100 mm"]).describe("Along its X, Y and Z"),
    shape: choice(
      "A cylinder stands on its Z, and its size is [diameter, diameter, height]",
      ["box", "cylinder"],
      "box",
    ),
    mass: quantity("Spread evenly through it. It loads the mechanisms that carry the block", "kg", [0, 100_000], 0),
    friction: plain("The coefficient of friction against cardboard", [0, 2], 0.4),
    colour: colour("grey"),
  },
  create({ parameters: { size, shape, mass }, reject }) {
    if (shape === "cylinder" && size[0] !== size[1])
      reject("size", "Write the size of a cylinder as [diameter, diameter, height].");
    return { masses: [{ kilograms: mass, at: [0, 0, size[2] / 2], inertia: inertiaOf(shape, size, mass) }] };
  },
  shape({ parameters: { size, shape, friction, colour } }) {
    const [at, finish] = [[0, 0, size[2] / 2] as const, { colour: COLOURS[colour], shine: 0.25 }];
    return [
      shape === "box"
        ? box(size, at, finish, { friction, seamless: true })
        : cylinder("z", size[0], size[2], at, finish, { friction }),
    ];
  },
  trim: ({ parameters: { size } }, site) => site.hold(ORIGIN, Math.min(40, Math.max(16, Math.min(size[0], size[1])))),
});
