import { z } from "zod";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, colour, measure, quantity, text } from "../definition/parameters.ts";
import type { Lane } from "../definition/ports.ts";
import { COLOURS, Finishes } from "../geometry/finishes.ts";
import { box } from "../geometry/solid.ts";
import { toLocal } from "../geometry/space.ts";
import { LANE_POSITIONS, ON_LANE, requireOnLane, signOfSide } from "./belt-conveyor.ts";
import { leg } from "./stands.ts";

/** Heights below the conveyor's surface. */
const RIM = -100;
const TAKEN = -300;
const BOTTOM = -560;
const WALL = 14;

interface Placing {
  side: "end" | "left" | "right";
  position?: number;
  length: number;
  width: number;
}

function centreOf({ side, position = 0, length, width }: Placing, lane: Lane): [x: number, y: number] {
  return side === "end"
    ? [lane.length + length / 2 - 20, 0]
    : [position, signOfSide(side) * ((lane.width + width) / 2 - 10)];
}

export const partSink = defineComponent({
  type: "part-sink",
  summary:
    "A bin at the end or the side of a conveyor. It counts the parts that fall into it, and takes them out of the twin.",
  omits: "Filling up.",
  place: "host",
  looseParts: true,
  links: ON_LANE,
  parameters: {
    side: choice("Where it stands, looking the way that the conveyor runs", ["end", "left", "right"], "end"),
    position: measure("mm", LANE_POSITIONS)
      .optional()
      .describe("Of its middle along the conveyor, for a bin at the side"),
    length: quantity("Of its opening, along the conveyor", "mm", [50, 10_000], 600),
    width: quantity("Of its opening, across the conveyor", "mm", [50, 10_000], 600),
    accepts: z
      .union([text("tall"), z.array(text("tall")).max(100)], {
        error: "Write the name of a kind of part, or a list of them.",
      })
      .optional()
      .describe("The kind of part that belongs in it, or a list of kinds. Any, if left out"),
    colour: colour("grey"),
  },
  probes: {
    count: { summary: "Parts that fell in", prominent: true },
    wrong: { summary: "Those of them that it does not accept" },
  },

  create({ parameters, simulation, world, frame, links, warn, reject }) {
    const { side, position, length, width } = parameters;
    if ((side === "end") !== (position === undefined)) {
      reject("position", "A bin at the left or right needs a position, and one at the end takes none.");
    }
    requireOnLane(links.on, position ?? 0, reject);
    const accepted = parameters.accepts === undefined ? undefined : [parameters.accepts].flat();
    const [x, y] = centreOf(parameters, links.on);
    const state = simulation.keep({ count: 0, wrong: 0 });
    world.beforeStep(() => {
      for (const part of world.parts) {
        const [partX, partY, partZ] = toLocal(frame, part.pose.at);
        // A part too big to sink that far counts once it is on the bottom.
        const taken = Math.min(RIM, Math.max(TAKEN, BOTTOM + WALL + Math.max(...part.size) / 2));
        if (partZ > taken || partZ < BOTTOM || Math.abs(partX - x) > length / 2 || Math.abs(partY - y) > width / 2)
          continue;
        world.remove(part);
        state.count++;
        if (!accepted || accepted.includes(part.kind)) continue;
        state.wrong++;
        warn(
          "wrong",
          `A part of the kind ${quote(part.kind)} fell in, where ${listOf(accepted)} belongs. Check the sorting logic.`,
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

  shape({ name, parameters, links, frame }) {
    const { length, width } = parameters;
    const [x, y] = centreOf(parameters, links.on);
    const finish = { colour: COLOURS[parameters.colour], shine: 0.15 };
    const [height, middle, slippery] = [RIM - BOTTOM, (RIM + BOTTOM) / 2, { friction: 0.2 }];
    return [
      box([length, width, WALL], [x, y, BOTTOM], finish, slippery),
      ...[-1, 1].flatMap((sign) => [
        box([length + 2 * WALL, WALL, height], [x, y + (sign * (width + WALL)) / 2, middle], finish, slippery),
        box([WALL, width, height], [x + (sign * (length + WALL)) / 2, y, middle], finish, slippery),
        ...[-1, 1].flatMap((other) =>
          leg(x + sign * (length / 2 - 20), y + other * (width / 2 - 20), BOTTOM, frame.at[2]),
        ),
      ]),
      box([Math.min(length, 290), 2, 70], [x, y - width / 2 - WALL - 1, RIM - 90], Finishes.plate, { label: name }),
    ];
  },
});
