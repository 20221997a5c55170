import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { CodeTrack, EncoderScale, Quadrature } from "../../physics/mechanisms/encoder-scale.ts";
import { wrap } from "../../physics/mechanisms/steps.ts";
import { tube } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, plain, quantity } from "../definition/parameters.ts";
import type { Track } from "../definition/ports.ts";

const MOST_BITS = 16;

const ENCODER = {
  place: "floor",
  drawnOnly: true,
  links: { on: { summary: "The table, axis, conveyor or feeder that turns the encoder", port: "track" } },
} as const;

const COUPLING = {
  circumference: quantity(
    "On a linear mechanism: the travel for one turn, as of a measuring wheel or a screw",
    "mm",
    [0.01, 100_000],
    200,
  ),
  gear: plain("Encoder turns for one turn of the table or the wheel", [0.0001, 100_000], 1),
  phase: quantity("The encoder's angle when the mechanism is at 0", "deg", [-360, 360], 0),
  counts: choice("The count direction when the mechanism runs forward", ["up", "down"], "up"),
};

interface Coupled {
  simulation: Simulation;
  parameters: { circumference: number; gear: number; phase: number; counts: "up" | "down" };
  links: { on: Track };
}

function encoderScaleOf({ simulation, parameters, links: { on } }: Coupled, divisionsATurn: number): EncoderScale {
  const { circumference, gear, phase, counts } = parameters;
  const turnsPerUnit = (counts === "up" ? gear : -gear) / (on.unit === "deg" ? 360 : circumference);
  return new EncoderScale(simulation, on.travel, divisionsATurn * turnsPerUnit, -phase / 360 / turnsPerUnit);
}

function housing(lit: string): Solid[] {
  return [
    cylinder("y", 62, 12, [0, -6, 0], Finishes.black),
    cylinder("y", 50, 44, [0, -38, 0], Finishes.aluminium),
    cylinder("y", 51, 14, [0, -60, 0], Finishes.sensor),
    box([10, 4, 10], [0, -68, 0], Finishes.led, { glow: lit }),
  ];
}

const cable = (): Solid[] => [
  cylinder("z", 12, 14, [0, -44, -30], Finishes.steel),
  ...tube(
    [
      [0, -44, -36],
      [0, -44, -54],
      [0, -10, -66],
    ],
    6,
    Finishes.black,
  ),
];

export const encoder = defineComponent({
  type: "encoder",
  summary:
    "An incremental encoder. If it is wired directly to the inputs of a high-speed counter, a higher frequency does " +
    "not slow the simulation.",
  omits: "Phase error, the encoder's top frequency, and slip of a measuring wheel.",
  ...ENCODER,
  parameters: {
    pulsesPerRevolution: plain("Cycles of each phase in a turn", [1, 1_000_000], 1000, "whole number"),
    ...COUPLING,
  },
  outputs: {
    a: "Phase A, which leads by a quarter of a cycle when counting up",
    b: "Phase B",
    z: "On for the first cycle of each turn",
  },
  probes: { count: { summary: "What an A/B counter would have counted since time 0", prominent: true } },
  faults: { brokenA: "a stays off", brokenB: "b stays off", brokenZ: "z stays off" },
  seat: ({ links }) => links.on.hub,
  create(context) {
    const { pulsesPerRevolution } = context.parameters;
    const { brokenA, brokenB, brokenZ } = context.switches;
    const encoderScale = encoderScaleOf(context, 4 * pulsesPerRevolution);
    const phases = new Quadrature(encoderScale, pulsesPerRevolution);
    for (const fault of [brokenA, brokenB, brokenZ])
      fault.onChange(() => phases.setDead({ a: brokenA.on, b: brokenB.on, z: brokenZ.on }));
    const cycles = (): number => Math.floor((encoderScale.division - 1) / 4);
    const first = cycles();
    return { lines: phases.tracks, probes: { count: () => cycles() - first } };
  },
  shape: () => housing("a"),
  trim: cable,
});

export const absoluteEncoder = defineComponent({
  type: "absolute-encoder",
  summary: "A single-turn encoder with a Gray code on parallel outputs, `bit0` and up, which GBIN reads.",
  omits: "The encoder's top frequency, and codes that are cut to 360 or 720 steps.",
  ...ENCODER,
  parameters: { bits: plain("The number of output bits", [2, MOST_BITS], 8, "whole number"), ...COUPLING },
  outputs: { bit0: "The lowest bit of the code. The others are numbered up to bits minus 1" } as Record<string, string>,
  probes: { step: { summary: "The position as a plain number, not Gray code", prominent: true } },
  faults: { brokenBit: "The highest bit stays off" },
  membersFor: ({ bits }) => ({
    outputs: Object.fromEntries(Array.from({ length: bits }, (_, bit) => [`bit${bit}`, "A bit of the code"])),
  }),
  seat: ({ links }) => links.on.hub,
  create(context) {
    const { bits } = context.parameters;
    const steps = 1 << bits;
    const encoderScale = encoderScaleOf(context, steps);
    const tracks = Array.from({ length: bits }, (_, bit) => {
      const period = Math.min(steps, 4 << bit);
      return new CodeTrack(encoderScale, { period, from: 1 << bit, width: period / 2 });
    });
    context.switches.brokenBit.onChange((broken) => tracks[bits - 1].setDead(broken));
    return {
      lines: Object.fromEntries(tracks.map((track, bit) => [`bit${bit}`, track])),
      probes: { step: () => wrap(encoderScale.division, steps) },
    };
  },
  shape: () => housing("bit0"),
  trim: cable,
});
