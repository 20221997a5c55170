import { z } from "zod";
import { didYouMean, listOf, quote } from "../../../engine/simulation/wording.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, type Finish, type Solid } from "../../physics/geometry/solid.ts";
import { toLocal, upright, type Vector } from "../../physics/geometry/space.ts";
import { trestles } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, colour, quantity, text } from "../definition/parameters.ts";
import { alongLane, MAYBE_ON_LANE, maybeLanePosition, requireOnLane, signOfSide } from "./lanes.ts";
import { ribs } from "./trim.ts";

export const WALL = 14;
/** How far its rim is below a conveyor's surface. */
const RIM_BELOW = 100;
const SLIPPERY = { friction: 0.2 };

/** Four walls round an opening, from Z = 0 downwards. */
export function walls([length, width, depth]: Vector, finish: Finish): Solid[] {
  return bothSides((side) => [
    box([length + 2 * WALL, WALL, depth], [0, (side * (width + WALL)) / 2, -depth / 2], finish, SLIPPERY),
    box([WALL, width, depth], [(side * (length + WALL)) / 2, 0, -depth / 2], finish, SLIPPERY),
  ]);
}

/** Whether a point is within those walls, and at least `below` their rim. */
export function isWithinWalls([x, y, z]: Vector, [length, width, depth]: Vector, below = 0): boolean {
  return z <= -below && z >= -depth && Math.abs(x) <= length / 2 && Math.abs(y) <= width / 2;
}

export const partSink = defineComponent({
  type: "part-sink",
  summary:
    "A bin, at the end or the side of a conveyor or by itself. It counts the parts that fall into it, and takes them " +
    "out of the twin. Its origin is the middle of its opening.",
  omits: "The bin never gets full.",
  place: "floor",
  staysLevel: true,
  looseParts: true,
  links: MAYBE_ON_LANE,
  parameters: {
    side: choice("The side of the conveyor, looking in the direction of travel", ["end", "left", "right"], "end"),
    position: maybeLanePosition("the middle of a bin at the side"),
    length: quantity("Length of the opening, along the conveyor", "mm", [50, 10_000], 600),
    width: quantity("Width of the opening, across the conveyor", "mm", [50, 10_000], 600),
    depth: quantity("Depth from the rim to the bottom", "mm", [50, 10_000], 460),
    accepts: z
      .union([text("tall"), z.array(text("tall")).max(100)], {
        error: "Write the name of a kind of part, or a list of them.",
      })
      .optional()
      .describe("The kind of part that belongs in the bin, or a list of kinds. Default: any kind"),
    colour: colour("grey"),
  },
  probes: {
    count: { summary: "Parts that fell in", prominent: true },
    wrong: { summary: "Parts that fell in, but are not of an accepted kind" },
  },
  seat: ({ parameters: { side, position = 0, length, width }, links: { on } }) =>
    on &&
    alongLane(
      on,
      upright(
        side === "end"
          ? [on.length + length / 2 - 20, 0, -RIM_BELOW]
          : [position, signOfSide(side) * ((on.width + width) / 2 - 10), -RIM_BELOW],
      ),
    ),

  create({ parameters, simulation, world, frame, links, warn, reject }) {
    const { side, position, length, width, depth } = parameters;
    if ((side === "end") !== (position === undefined)) {
      reject(
        "position",
        side === "end"
          ? "A bin at the end takes no position. Remove position, or set side to left or right."
          : `needs a position along its conveyor, such as 500 mm, because its side is ${side}.`,
      );
    }
    if (position !== undefined) requireOnLane(links.on, position, reject);
    const accepted = parameters.accepts === undefined ? undefined : [parameters.accepts].flat();
    const state = simulation.keep({ count: 0, wrong: 0 });
    world.beforeStep(() => {
      const opening = frame.at(simulation.clock.now);
      for (const part of world.parts) {
        // A part too big to sink half-way counts once it is on the bottom.
        const below = Math.min(depth / 2, depth - WALL - Math.max(...part.size) / 2);
        if (part.held || !isWithinWalls(toLocal(opening, part.pose.at), [length, width, depth], below)) continue;
        world.remove(part);
        state.count++;
        if (!accepted || accepted.includes(part.kind)) continue;
        state.wrong++;
        warn(
          "wrong",
          `A part of the kind ${quote(part.kind)} fell in, but this bin is for ${listOf(accepted)}. Check the sorting logic.`,
        );
      }
    });
    return {
      probes: { count: () => state.count, wrong: () => state.wrong },
      verify() {
        const unknown = accepted?.find((kind) => !world.kinds.has(kind));
        if (unknown === undefined) return;
        reject(
          "accepts",
          `No source feeds ${quote(unknown)}. ${didYouMean(unknown, world.kinds)}Use a name from a part-source's parts.`,
        );
      },
    };
  },

  shape({ name, parameters: { length, width, depth, colour }, frame }) {
    const finish = { colour: COLOURS[colour], shine: 0.15 };
    const plate = Math.min(0.7 * length, 240, depth);
    return [
      box([length, width, WALL], [0, 0, -depth], finish, SLIPPERY),
      ...walls([length, width, depth], finish),
      ...trestles(frame, 10 - length / 2, length / 2 - 10, width / 2 - 10, -depth),
      box([plate, 2, plate / 4], [0, -width / 2 - WALL - 1, -plate / 8 - Math.min(36, depth / 6)], Finishes.plate, {
        label: name,
      }),
    ];
  },
  trim: ({ parameters: { length, width, depth, colour } }) =>
    ribs([length + 2 * WALL, width + 2 * WALL, depth + WALL / 2], { colour: COLOURS[colour], shine: 0.15 }),
});
