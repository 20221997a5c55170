import { sineAndCosine } from "../../../engine/arithmetic/trigonometry.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder } from "../../physics/geometry/solid.ts";
import { add, type Vector } from "../../physics/geometry/space.ts";
import type { Joint } from "../../physics/mechanisms/joint.ts";
import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";
import { onShaft, RAM, type RamLayout, ramHousing, ramParameters, runRam } from "./ram.ts";

const RAM_WIDTH = 80;
const RADIANS = Math.PI / 180;

interface Sizes {
  stroke: number;
  rod: number;
}

/** The ram is so long that it stays in its guides. */
const pinOf = ({ stroke }: Sizes): Vector => [-stroke - 60, 0, 0];

function layoutOf(sizes: Sizes): RamLayout {
  const { stroke, rod } = sizes;
  const arm = stroke / 2;
  return {
    stroke,
    at(degrees) {
      const [sine, cosine] = sineAndCosine(degrees * RADIANS);
      return arm * (1 - cosine) - rod + Math.sqrt(rod * rod - arm * arm * sine * sine);
    },
    shaft: add(pinOf(sizes), [arm - rod, 0, 0]),
    radius: arm + 30,
  };
}

/** The first terms of the series, which are enough for a drawing. */
const arcSine = (x: number): number => x * (1 + x * x * (1 / 6 + x * x * (3 / 40 + (x * x * 15) / 336)));

export const crank = defineComponent({
  type: "crank",
  summary:
    "A motor's shaft moves a ram through a connecting rod. The ram goes out along +X, so `tilt: -90 deg` makes a press. Its origin " +
    "is the ram's face at 0 deg, the top dead centre, and the stroke ends at 180 deg. Mounted things sit on that face. " +
    "Cam switches and encoders follow the shaft.",
  omits:
    "A clutch, the mass of the rod, and the bending of the frame. So near a dead centre the ram's force has no limit.",
  ...RAM,
  parameters: {
    stroke: quantity("The ram's stroke, which is twice the crank's radius", "mm", [1, 5000], 100),
    rod: quantity("Length of the connecting rod, between its pins", "mm", [1, 20_000], 250),
    ...ramParameters({ load: 10, inertia: 0.5 }),
  },

  create(context) {
    const { stroke, rod } = context.parameters;
    if (rod < 0.6 * stroke)
      context.reject(
        "rod",
        `A rod of ${rod} mm is too short for this stroke. Use at least ${Math.ceil(0.6 * stroke)} mm.`,
      );
    const { travel, joints, ...behaviour } = runRam(context, layoutOf(context.parameters));
    const lean = (degrees: number): number => arcSine((stroke / 2 / rod) * sineAndCosine(degrees * RADIANS)[0]);
    const leaning: Joint = { kind: "spin", axis: "y", at: (time) => lean(travel.at(time)) / (2 * Math.PI) };
    return { ...behaviour, joints: { ...joints, rod: leaning } };
  },

  shape({ parameters, frame }) {
    const { stroke, rod } = parameters;
    const layout = layoutOf(parameters);
    const { shaft, radius } = layout;
    const pin = pinOf(parameters);
    const length = 25 - pin[0];
    const leaning = { joint: "ram", drawnOnly: true, swing: { joint: "rod", about: pin } };
    return [
      box([length, 50, RAM_WIDTH], [-length / 2, 0, 0], Finishes.moving, { joint: "ram", friction: 0.3 }),
      box([rod, 14, 26], add(pin, [-rod / 2, -34, 0]), Finishes.steel, leaning),
      ...[0, -rod].map((x) => cylinder("y", 44, 18, add(pin, [x, -34, 0]), Finishes.steel, leaning)),
      ...onShaft(layout, [
        cylinder("y", 2 * radius, 36, shaft, Finishes.black),
        cylinder("y", 20, 50, add(shaft, [-stroke / 2, -22, 0]), Finishes.moving),
      ]),
      ...ramHousing(layout, frame, RAM_WIDTH, -length),
    ];
  },
});
