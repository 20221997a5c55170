import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder } from "../../physics/geometry/solid.ts";
import { aimedAlong, lengthOf } from "../../physics/geometry/space.ts";
import { DARK_GREY } from "../common/fittings.ts";
import { trestles } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, colour, measure, plain, quantity } from "../definition/parameters.ts";
import { AFTER_LANE, atEndOf, LANE_POSITIONS, ON_LANE, requireOnLane, requireStraight, signOfSide } from "./lanes.ts";

// What stands still in the way of loose parts.

const SHEET = 12;
const friction = (usual: number) => plain("The coefficient of friction against cardboard", [0, 2], usual);

export const plate = defineComponent({
  type: "plate",
  summary:
    "A table, a shelf or a dead plate for loose parts. Its origin is the middle of its top's tail end, as for a conveyor.",
  omits: "Bending.",
  place: "floor",
  staysLevel: true,
  looseParts: true,
  links: AFTER_LANE,
  parameters: {
    length: quantity("Size along its X axis", "mm", [5, 100_000], 400),
    width: quantity("Size along its Y axis", "mm", [5, 100_000], 400),
    friction: friction(0.4),
    colour: colour("grey"),
  },
  seat: ({ links }) => atEndOf(links.after),
  create: ({ parameters: { length, width } }) => ({ ports: { lane: { length, width } } }),
  shape: ({ parameters: { length, width, friction, colour }, frame }) => [
    box(
      [length, width, 2 * SHEET],
      [length / 2, 0, -SHEET],
      { colour: COLOURS[colour], shine: 0.3 },
      { friction, seamless: true },
    ),
    ...trestles(
      frame,
      Math.min(25, length / 2),
      Math.max(length - 25, length / 2),
      Math.max(0, width / 2 - 25),
      -2 * SHEET,
    ),
  ],
});

export const chute = defineComponent({
  type: "chute",
  summary:
    "A slide with side walls. Give it a negative tilt: parts slide when the tangent of the tilt is above their friction coefficient.",
  omits: "Curves.",
  place: "floor",
  staysLevel: true,
  looseParts: true,
  links: AFTER_LANE,
  parameters: {
    length: quantity("Length along the slope", "mm", [20, 100_000], 800),
    width: quantity("Width between the walls", "mm", [5, 5000], 420),
    wall: quantity("The walls' height", "mm", [1, 2000], 80),
    friction: friction(0.2),
  },
  seat: ({ links }) => atEndOf(links.after),
  create: ({ parameters: { length, width } }) => ({ ports: { lane: { length, width } } }),
  shape: ({ parameters: { length, width, wall, friction }, frame }) => [
    box([length, width, SHEET], [length / 2, 0, -SHEET / 2], Finishes.steel, { friction, seamless: true }),
    ...bothSides((side) =>
      box(
        [length, SHEET, wall + SHEET],
        [length / 2, (side * (width + SHEET)) / 2, (wall - SHEET) / 2],
        Finishes.steel,
        { friction },
      ),
    ),
    ...trestles(frame, 0.2 * length, 0.8 * length, width / 2, -SHEET),
  ],
});

export const guide = defineComponent({
  type: "guide",
  summary:
    "A rail along a conveyor, or a pair of them. With two different offsets it guides parts across, as a funnel does.",
  omits: "Bending.",
  place: "floor",
  looseParts: true,
  links: ON_LANE,
  parameters: {
    side: choice("The side of the conveyor, looking in the direction of travel", ["both", "left", "right"], "both"),
    from: quantity("Where the rail begins, along the conveyor", "mm", LANE_POSITIONS, 0),
    to: measure("mm", LANE_POSITIONS).optional().describe("Where the rail ends. Default: the conveyor's end"),
    offset: measure("mm", [-2500, 2500])
      .optional()
      .describe("Distance from the centre line to the rail's face. Default: at the conveyor's edge"),
    endOffset: measure("mm", [-2500, 2500])
      .optional()
      .describe("The offset at the rail's end. Default: the same as offset"),
    height: quantity("Height of the rail's top above the surface", "mm", [2, 2000], 60),
    friction: friction(0.15),
  },
  create({ parameters: { from, to }, links, reject }) {
    requireStraight(links.on, reject);
    requireOnLane(links.on, to ?? from, reject, to === undefined ? "from" : "to");
    if ((to ?? links.on.length) <= from) reject("to", `The rail has no length. Set to higher than from, ${from} mm.`);
    return {};
  },
  shape({ parameters, links: { on } }) {
    const { side, from, to = on.length, offset = on.width / 2, endOffset = offset, height, friction } = parameters;
    return (side === "both" ? [-1, 1] : [signOfSide(side)]).flatMap((sign) => {
      const [first, last] = [offset, endOffset].map((each) => sign * (each + SHEET / 2));
      const run = [to - from, last - first, 0] as const;
      const options = { friction, rotation: aimedAlong(run) };
      return [
        box(
          [lengthOf(run), SHEET, height - 0.5],
          [(from + to) / 2, (first + last) / 2, (height + 0.5) / 2],
          Finishes.plate,
          options,
        ),
        ...[0.1, 0.9].map((share) => {
          const [inner, outer] = [first + share * run[1], sign * (on.width / 2 + 25)];
          return cylinder(
            "y",
            8,
            Math.abs(outer - inner),
            [from + share * run[0], (inner + outer) / 2, height - 8],
            Finishes.steel,
            { drawnOnly: true },
          );
        }),
      ];
    });
  },
  trim: (_, { solids }) =>
    solids
      .filter(({ round }) => round === "y")
      .flatMap(({ at: [x, y, z], size }) => {
        const outer = y + (Math.sign(y) * size[1]) / 2;
        return [
          cylinder("z", 12, z + 70, [x, outer + 4 * Math.sign(y), z / 2 - 25], Finishes.steel),
          box([20, 20, 18], [x, outer + 4 * Math.sign(y), z], DARK_GREY),
        ];
      }),
});
