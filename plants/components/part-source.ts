import { z } from "zod";
import { fromSeconds } from "../../engine/simulation/time.ts";
import { defineComponent } from "../definition/component.ts";
import { colour, measure, plainNumber, quantity, text, vector } from "../definition/parameters.ts";
import { COLOURS, Finishes } from "../geometry/finishes.ts";
import { box } from "../geometry/solid.ts";
import { AXES, compose, dot, type Pose, rotate, toLocal, turnedBy, type Vector } from "../geometry/space.ts";
import { seededChance } from "../mechanisms/chance.ts";
import { MOST_PARTS, type Part } from "../parts/part.ts";
import { PHYSICS_STEP } from "../parts/parts-world.ts";
import { LANE_POSITIONS, ON_LANE, requireOnLane } from "./belt-conveyor.ts";

const DROP = 0.5;

const partKind = z.strictObject({
  name: text("tall"),
  size: vector([1, 5000]),
  mass: measure("kg", [0.001, 10_000]).prefault("1 kg"),
  colour: colour("brown"),
  share: plainNumber([0.001, 1000]).default(1),
});

/** Whether a part reaches into a box of this size at this pose. It may say so of a near miss too. */
function intrudes(part: Part, pose: Pose, size: Vector): boolean {
  const centre = toLocal(pose, part.pose.at);
  const edges = Object.values(AXES).map((axis) => rotate(part.pose.rotation, axis));
  return Object.values(AXES).every((axis, at) => {
    const across = rotate(pose.rotation, axis);
    const extent = edges.reduce((sum, edge, each) => sum + Math.abs(dot(edge, across)) * part.size[each], 0);
    return Math.abs(centre[at]) < (extent + size[at]) / 2;
  });
}

export const partSource = defineComponent({
  type: "part-source",
  summary: "Sets boxes down on a conveyor, at rest, in an order that its seed fixes. It waits while the spot is taken.",
  omits: "Shapes other than boxes.",
  place: "host",
  looseParts: true,
  links: ON_LANE,
  parameters: {
    position: quantity("Of the spot, along the conveyor", "mm", LANE_POSITIONS, 200),
    parts: z
      .array(partKind, {
        error: "Write a list of 1 to 100 kinds, such as [{ name: box, size: [200 mm, 150 mm, 100 mm] }].",
      })
      .min(1)
      .max(100)
      .prefault([{ name: "box", size: ["200 mm", "150 mm", "100 mm"] }])
      .describe(
        "The kinds of box. Each has a name, a size as [length, width, height], and optionally a mass (1 kg), a colour (brown) and a share of the mix (1)",
      ),
    every: quantity("The time from one box to the next, counted while it is enabled", "s", [0.005, 86_400], 2),
    jitter: quantity("Up to this much is added to each interval", "s", [0, 86_400], 0),
    scatter: quantity("How far a box may be off the centre line", "mm", [0, 2500], 0),
    skew: quantity("How far a box may be turned", "deg", [0, 180], 0),
    count: plainNumber([0, 1e9], "whole number").optional().describe("It stops after this many. Endless, if left out"),
    seed: plainNumber([0, 2_147_483_647], "whole number").default(1).describe("The same seed gives the same boxes"),
  },
  inputs: { enable: { summary: "It feeds only while this is on", unwired: "on" } },
  probes: {
    fed: { summary: "Boxes set down", prominent: true },
    lost: { summary: "Its boxes that fell to the floor" },
  },

  create({ name, parameters, simulation, world, frame, links, inputs, warn, reject }) {
    const { position, parts: kinds, count = Infinity } = parameters;
    requireOnLane(links.on, position, reject);
    for (const kind of kinds) world.kinds.add(kind.name);
    const chance = seededChance(simulation, parameters.seed);
    const eitherWay = (most: number): number => (2 * chance() - 1) * most;
    const shares = kinds.reduce((sum, kind) => sum + kind.share, 0);
    const draw = (): { kind: number; pose: Pose } => {
      let pick = chance() * shares;
      let kind = 0;
      for (; kind < kinds.length - 1 && pick >= kinds[kind].share; kind++) pick -= kinds[kind].share;
      const at: Vector = [position, eitherWay(parameters.scatter), kinds[kind].size[2] / 2 + DROP];
      return { kind, pose: compose(frame, { at, rotation: turnedBy(eitherWay(parameters.skew)) }) };
    };
    const state = simulation.keep({ fed: 0, lost: 0, wait: 0, next: draw() });

    world.beforeStep(() => {
      if (!inputs.enable.on || state.fed >= count) return;
      state.wait -= PHYSICS_STEP;
      if (state.wait > 0) return;
      const { pose } = state.next;
      const kind = kinds[state.next.kind];
      if (world.parts.length >= MOST_PARTS) {
        warn(
          "full",
          `It waits, because a twin holds at most ${MOST_PARTS} loose parts. Take parts away with a part-sink.`,
        );
        return;
      }
      if (world.parts.some((part) => intrudes(part, pose, kind.size))) return;
      world.add({
        kind: kind.name,
        source: name,
        size: kind.size,
        kilograms: kind.mass,
        colour: COLOURS[kind.colour],
        pose,
      });
      state.fed++;
      state.wait = fromSeconds(parameters.every + chance() * parameters.jitter);
      state.next = draw();
    });
    world.whenLost((part) => {
      if (part.source !== name) return;
      state.lost++;
      const [x, y] = part.pose.at.map(Math.round);
      warn(
        "lost",
        `A part (${part.kind}) fell to the floor at x = ${x} mm, y = ${y} mm. Check the timing, or put a part-sink there.`,
      );
    });
    return { probes: { fed: () => state.fed, lost: () => state.lost } };
  },

  shape({ name, parameters: { position, parts }, links }) {
    const length = Math.max(...parts.map(({ size }) => size[0])) + 120;
    const height = Math.max(...parts.map(({ size }) => size[2])) + 70;
    const side = links.on.width / 2 + 28;
    return [
      box([length, 2 * side + 10, 10], [position, 0, height], Finishes.enclosure),
      ...[-side, side].map((y) => box([length, 10, height + 60], [position, y, height / 2 - 30], Finishes.enclosure)),
      box([Math.min(length - 20, 190), 2, 46], [position, -side - 6, height - 60], Finishes.plate, { label: name }),
    ];
  },
});
