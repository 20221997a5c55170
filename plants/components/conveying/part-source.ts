import { z } from "zod";
import { fromSeconds } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box } from "../../physics/geometry/solid.ts";
import {
  AXES,
  compose,
  type Pose,
  rotate,
  toLocal,
  turnedBy,
  upright,
  type Vector,
} from "../../physics/geometry/space.ts";
import { seededChance } from "../../physics/mechanisms/seeded-random.ts";
import { extentOf, MATERIALS, type Material, MOST_PARTS, PART_SHAPES, type Part } from "../../physics/parts/part.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, colour, measure, plainNumber, quantity, seed, text, vector } from "../definition/parameters.ts";
import { alongLane, MAYBE_ON_LANE, maybeLanePosition, requireOnLane } from "./lanes.ts";
import { tunnelTrim } from "./trim.ts";

const DROP = 0.2;
const USUAL_POSITION = 200;

const partKind = z
  .strictObject({
    name: text("tall"),
    shape: choice("The part's shape", PART_SHAPES, "box"),
    size: vector([1, 5000]),
    mass: measure("kg", [0.0001, 10_000]).prefault("1 kg"),
    strength: measure("N", [0.01, 1e8]).optional(),
    material: choice("The part's material", Object.keys(MATERIALS) as Material[], "cardboard"),
    colour: colour("brown"),
    share: plainNumber([0.001, 1000]).default(1),
  })
  .refine(({ shape, size: [x, y, z] }) => shape === "box" || (x === y && (shape === "cylinder" || y === z)), {
    path: ["size"],
    error: "Write a cylinder's size as [diameter, diameter, height], and a ball's size as its diameter three times.",
  });

/** Whether a part reaches into a box of this size at this pose. It may say so of a near miss too. */
function intrudes(part: Part, pose: Pose, size: Vector): boolean {
  const centre = toLocal(pose, part.pose.at);
  return Object.values(AXES).every(
    (axis, at) => Math.abs(centre[at]) < (extentOf(part, rotate(pose.rotation, axis)) + size[at]) / 2,
  );
}

/** The length, half the width and the height of its housing. */
function tunnelOf(
  { parts, scatter }: { parts: { size: Vector }[]; scatter: number },
  lane?: { width: number },
): Vector {
  const [length, width, height] = [120, 40, 70].map(
    (room, axis) => Math.max(...parts.map(({ size }) => size[axis])) + room,
  );
  return [length, lane ? lane.width / 2 + 28 : width / 2 + scatter, height];
}

export const partSource = defineComponent({
  type: "part-source",
  summary:
    "Creates parts at rest, with their underside at its origin. The seed sets their order. The source waits while another part is on the spot.",
  omits: "Shapes other than boxes, upright cylinders and balls. Parts do not bounce.",
  place: "floor",
  drawnOnly: true,
  looseParts: true,
  links: MAYBE_ON_LANE,
  parameters: {
    position: maybeLanePosition(`the spot (${USUAL_POSITION} mm if left out)`),
    parts: z
      .array(partKind, {
        error: "Write a list of 1 to 100 kinds, such as [{ name: box, size: [200 mm, 150 mm, 100 mm] }].",
      })
      .min(1)
      .max(100)
      .prefault([{ name: "box", size: ["200 mm", "150 mm", "100 mm"] }])
      .describe(
        "The kinds of part. Each has a name and a size as [length, width, height], and optionally a shape (box), " +
          "a mass (1 kg), a [material](#materials) (cardboard), a colour (brown), a share of the mix (1), and a strength: the force that crushes it (none)",
      ),
    every: quantity("The time from one part to the next, counted while the source is enabled", "s", [0.005, 86_400], 2),
    jitter: quantity("A random time of up to this much is added to each interval", "s", [0, 86_400], 0),
    scatter: quantity("How far a part may be off the centre line", "mm", [0, 2500], 0),
    skew: quantity("How far a part may be turned", "deg", [0, 180], 0),
    count: plainNumber([0, 1e9], "whole number")
      .optional()
      .describe("The source stops after this many parts. Default: no limit"),
    seed: seed("parts"),
    housing: choice("What the 3D view shows over the spot", ["hood", "none"], "hood"),
  },
  inputs: { enable: { summary: "The source feeds parts only while this is on", unwired: "on" } },
  probes: {
    fed: { summary: "Parts fed so far", prominent: true },
    lost: { summary: "Parts from this source that fell to the floor" },
  },
  seat: ({ parameters: { position = USUAL_POSITION }, links }) => alongLane(links.on, upright([position, 0, 0])),

  create({ name, parameters, simulation, world, frame, links, inputs, physics, remark, incident, reject }) {
    const { position = links.on && USUAL_POSITION, parts: kinds, count = Infinity } = parameters;
    requireOnLane(links.on, position, reject);
    if (!physics.contacts && kinds.some(({ strength }) => strength !== undefined))
      reject("parts", "A part's strength needs a twin of version 2. Run fxtwin upgrade on this file.");
    const samples = kinds.map(({ name: kind, shape, size, mass, strength = Infinity, material, colour }) => ({
      kind,
      source: name,
      shape,
      size,
      kilograms: mass,
      strength,
      material,
      colour,
    }));
    world.samples.push(...samples);
    const chance = seededChance(simulation, parameters.seed);
    const eitherWay = (most: number): number => (2 * chance() - 1) * most;
    const shares = kinds.reduce((sum, kind) => sum + kind.share, 0);
    const draw = (): { kind: number; pose: Pose } => {
      let pick = chance() * shares;
      let kind = 0;
      for (; kind < kinds.length - 1 && pick >= kinds[kind].share; kind++) pick -= kinds[kind].share;
      const at: Vector = [0, eitherWay(parameters.scatter), kinds[kind].size[2] / 2 + DROP];
      return { kind, pose: { at, rotation: turnedBy(eitherWay(parameters.skew)) } };
    };
    const state = simulation.keep({ fed: 0, lost: 0, wait: 0, next: draw() });

    world.beforeStep(() => {
      if (!inputs.enable.on || state.fed >= count) return;
      state.wait -= world.step;
      if (state.wait > 0) return;
      if (world.parts.length >= MOST_PARTS) {
        remark(
          "full",
          `The source is waiting, because a twin holds at most ${MOST_PARTS} loose parts. Take parts away with a part-sink.`,
        );
        return;
      }
      const pose = compose(frame.at(simulation.clock.now), state.next.pose);
      const sample = samples[state.next.kind];
      if (world.parts.some((part) => intrudes(part, pose, sample.size))) return;
      const blocker = world.solidAt({ ...sample, pose });
      if (blocker && state.fed === 0)
        remark(
          "blocked",
          `The source is waiting, because ${blocker} stands where the part would be. If that stays there, move the source.`,
        );
      if (blocker) return;
      world.add({ ...sample, pose });
      state.fed++;
      state.wait = fromSeconds(parameters.every + chance() * parameters.jitter);
      state.next = draw();
    });
    world.whenLost((part) => {
      if (part.source !== name) return;
      state.lost++;
      const [x, y] = part.pose.at.map(Math.round);
      incident(
        "lost-part",
        "lost",
        `A part (${part.kind}) fell to the floor at x = ${x} mm, y = ${y} mm. Check the timing, or put a part-sink there.`,
        { at: part.pose.at },
      );
    });
    return { probes: { fed: () => state.fed, lost: () => state.lost } };
  },

  shape({ name, parameters, links }) {
    if (parameters.housing === "none") return [];
    const [length, side, height] = tunnelOf(parameters, links.on);
    return [
      box([length, 2 * side + 10, 10], [0, 0, height], Finishes.enclosure),
      ...bothSides((sign) => box([length, 10, height + 60], [0, sign * side, height / 2 - 30], Finishes.enclosure)),
      box([Math.min(length - 50, 190), 2, 46], [0, -side - 6, height - 60], Finishes.plate, { label: name }),
    ];
  },
  trim({ parameters, links }, site) {
    if (parameters.housing === "none") return [];
    const [length, side, height] = tunnelOf(parameters, links.on);
    const stands = links.on ? [] : bothSides((sign) => site.hold([0, sign * side, -60]));
    return [...tunnelTrim([length, 2 * side, height]), ...stands];
  },
});
