import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { box } from "../../physics/geometry/solid.ts";
import { NEWTON, NEWTON_METRE, thrustOf } from "../../physics/mechanisms/load.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { measuredIn, travelMeasure } from "../common/travel-measure.ts";
import { defineComponent } from "../definition/component.ts";
import { choice } from "../definition/parameters.ts";

const FORCES = { N: [0, 1e8], Nm: [0, 1e6] } as const;
/** At rest, it looks this far ahead, in the unit of the travel. */
const NUDGE = 1e-4;

export const processForce = defineComponent({
  type: "process-force",
  summary:
    "A force that resists a mechanism over a part of its travel, as when it presses a bush in or punches a sheet. It is constant, " +
    "or changes evenly from `from` to `to`. It never pushes the mechanism back. On a crank or a cam it acts on the ram, " +
    "and on other turning mechanisms it is a torque. It has no mounting point.",
  omits:
    "The work itself: the force is there on every stroke while it is enabled, and it does not act on a loose part. It does not depend on the speed.",
  place: "floor",
  drawnOnly: true,
  since: 2,
  links: {
    on: {
      summary: "The axis, cylinder, crank, cam, pivot or rotary-actuator that has to overcome the force",
      port: "track",
    },
  },
  parameters: {
    from: travelMeasure().describe("Where the force begins, in mm or deg"),
    to: travelMeasure().describe("Where the force ends"),
    force: travelMeasure(FORCES).describe("The force at from, in N, or the torque in Nm"),
    endForce: travelMeasure(FORCES).optional().describe("The force at to. Default: the same as force"),
    against: choice("The motion that it resists", ["forward", "reverse", "both"], "forward"),
  },
  inputs: {
    enable: {
      summary: "The force acts only while this is on. Wire it to a sensor that sees the part",
      unwired: "on",
      notAWire: true,
    },
  },
  probes: {
    force: { summary: "The force that acts now. It is in Nm where it is a torque", unit: "N" },
    acting: { summary: "The mechanism works against the force", unit: "bit" },
  },
  faults: { doubled: "The force is twice as high, as with two sheets or a blunt tool" },
  membersFor: ({ force, endForce }) =>
    (force.unit ?? endForce?.unit) === "Nm"
      ? { probes: { force: { summary: "The torque that acts now", unit: "Nm" } } as never }
      : {},
  seat: ({ parameters: { from }, links: { on } }) => on.seat(on.ram ? 180 : from.value),

  create({ parameters, simulation, steps, links, inputs, switches, reject }) {
    const { travel, ram } = links.on;
    const { drive } = travel;
    if (!drive || (!ram && travel.max === Infinity))
      return reject(
        "on",
        "This component has no stroke. Name an axis, a cylinder, a crank, a cam, a pivot or a rotary-actuator.",
      );
    const unit = ram ? "mm" : links.on.unit;
    const { from, to } = measuredIn(unit, parameters, ["from", "to"], reject);
    const { force, endForce = force } = measuredIn(
      unit === "mm" ? "N" : "Nm",
      parameters,
      ["force", "endForce"],
      reject,
    );
    const [least, most] = ram ? [0, ram.stroke] : [travel.min, travel.max];
    if (to <= from) reject("to", `The range is empty. Set to higher than from, ${from} ${unit}.`);
    if (from >= most || to <= least)
      reject("from", `This range is never reached. Keep it within ${least} ${unit} to ${most} ${unit}.`);
    const placeAt = ram?.at ?? ((position: number): number => position);
    const perForce = unit === "mm" ? NEWTON : NEWTON_METRE;
    const load = travel.addLoad();
    /** Of the step ahead: the mean force each way, and the way that one unit of the travel makes. */
    const state = simulation.keep({ forward: 0, reverse: 0, forwardRatio: 0, reverseRatio: 0 });

    /** The mean force from one place to another, so that a stretch shorter than a step takes its right energy. */
    const meanForce = (start: number, end: number): number => {
      if (end === start || parameters.against === (end > start ? "reverse" : "forward")) return 0;
      const [first, last] = [clamp(start, from, to), clamp(end, from, to)];
      const middle = force + ((endForce - force) * ((first + last) / 2 - from)) / (to - from);
      return (middle * (last - first)) / (end - start);
    };
    steps.first(() => {
      const { position, speed } = travel;
      const factor = inputs.enable.on ? (switches.doubled.on ? 2 : 1) : 0;
      for (const [side, way] of [
        ["forward", 1],
        ["reverse", -1],
      ] as const) {
        const ahead = Math.max(NUDGE, way * speed * steps.seconds);
        const [start, end] = [placeAt(position), placeAt(position + way * ahead)];
        state[side] = factor * meanForce(start, end);
        state[`${side}Ratio`] = Math.abs(end - start) / ahead;
        load[side] = state[side] * perForce * state[`${side}Ratio`];
      }
    });

    const present = (): number => {
      const { speed } = travel;
      const way = Math.sign(speed || drive.effort + drive.weight);
      const side = way > 0 ? "forward" : "reverse";
      if (state[side] === 0 || speed !== 0) return state[side];
      return Math.min(state[side], thrustOf(drive, way) / perForce / state[`${side}Ratio`]);
    };
    return { probes: { force: present, acting: () => present() > 0 } };
  },

  shape: () => [
    box([26, 20, 20], [0, -24, 0], Finishes.black),
    box([16, 4, 12], [0, -35, 0], { colour: COLOURS.red }, { glow: "acting" }),
  ],
});
