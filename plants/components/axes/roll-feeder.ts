import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder } from "../../physics/geometry/solid.ts";
import { turnedBy, upright } from "../../physics/geometry/space.ts";
import { Drivetrain, KGCM2, throughLead } from "../../physics/mechanisms/drivetrain.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { DARK_GREY, PROFILE } from "../common/fittings.ts";
import { leg, trestles } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { plain, quantity } from "../definition/parameters.ts";

/** Along X, from the cutting line. */
const [COIL, ROLLS, WHEEL, RUN_OUT] = [-900, -380, -170, 700];
/** More strip than this against a closed knife buckles. */
const BUCKLES = 0.5;

export const rollFeeder = defineComponent({
  type: "roll-feeder",
  summary:
    "A pair of driven rolls that feed strip from a coil along +X, past a cutting line at its origin. An encoder on " +
    "the feeder is a measuring wheel on the strip, and so does not share the rolls' slip.",
  omits: "The coil's inertia and its end. A piece that is cut off is measured, and does not become a loose part.",
  place: "floor",
  drawnOnly: true,
  parameters: {
    diameter: quantity("Diameter of the rolls", "mm", [5, 400], 64),
    gear: plain("Motor turns for one turn of the rolls", [0.1, 1000], 1),
    inertia: quantity("Inertia of the rolls and the strip, at the rolls", "kgcm2", [0, 1e6], 4),
    tension: quantity("The force needed to pull the strip", "N", [0, 1e6], 8),
    slip: quantity("How much less the strip runs than the rolls", "%", [0, 50], 0),
    width: quantity("Width of the strip", "mm", [5, 2000], 100),
  },
  inputs: {
    knife: {
      summary: "Cuts the strip when it turns on. The knife blocks the strip until this input turns off",
      notAWire: true,
    },
  },
  probes: {
    length: { summary: "The length of strip past the cutting line", unit: "mm", prominent: true },
    piece: { summary: "The length of the latest piece", unit: "mm", prominent: true },
    pieces: { summary: "Pieces cut", prominent: true },
    speed: { summary: "The strip's speed", unit: "mm/s" },
    buckled: { summary: "Strip has been fed against the knife", unit: "bit" },
  },
  faults: { jammed: "The rolls cannot turn", stripOut: "The rolls turn, but the strip does not move" },

  create({ parameters, simulation, steps, inputs, switches, warn }) {
    const { diameter, gear, width } = parameters;
    const lead = (Math.PI * diameter) / gear;
    const [rolls, strip] = [new Travel(simulation, 0), new Travel(simulation, 0)];
    const inertia = (parameters.inertia * KGCM2) / gear / gear;
    const mechanics = {
      lead,
      inertia,
      friction: throughLead(lead).torque(parameters.tension),
      gravity: 0,
      backlash: 0,
    };
    const train = new Drivetrain(simulation, steps, rolls, mechanics, switches.jammed);
    const state = simulation.keep({ cutAt: 0, piece: 0, pieces: 0, buckled: false });
    const beyond = (): number => strip.position - state.cutAt;
    inputs.knife.onChange((on) => {
      if (on && beyond() > 0)
        Object.assign(state, { cutAt: strip.position, piece: beyond(), pieces: state.pieces + 1 });
    });
    steps.each(() => {
      train.step();
      strip.move(switches.stripOut.on ? 0 : rolls.speed * (1 - parameters.slip / 100), steps.length);
      if (!inputs.knife.on || beyond() <= BUCKLES) return;
      state.buckled = true;
      warn(
        "buckled",
        "Strip was fed against the knife, and buckled. Cut only at rest, and feed only with the knife up.",
      );
    });
    return {
      probes: {
        length: beyond,
        piece: () => state.piece,
        pieces: () => state.pieces,
        speed: () => strip.speed,
        buckled: () => state.buckled,
      },
      joints: {
        strip: { kind: "stretch", axis: "x", at: () => clamp(beyond(), 0, RUN_OUT) },
        skin: { kind: "surface", axis: "x", at: (time) => strip.at(time) },
        rolls: { kind: "spin", axis: "y", at: (time) => rolls.at(time) / (Math.PI * diameter) },
      },
      ports: {
        shaft: { train, flange: { at: [ROLLS, width / 2 + 36, -diameter / 2], rotation: turnedBy(-90) } },
        track: { travel: strip, unit: "mm", seat: (x) => upright([x, 0, 0]), hub: upright([WHEEL, -8, 32]) },
      },
    };
  },

  shape({ parameters: { diameter, width }, frame }) {
    const copper = { colour: "#c9793d", shine: 0.6 };
    const edge = width / 2 + 26;
    return [
      box([-COIL, width, 2], [COIL / 2, 0, 0], copper, { joint: "skin" }),
      box([RUN_OUT, width, 2], [RUN_OUT / 2, 0, 0], copper, { joint: "strip" }),
      cylinder("y", 360, width, [COIL, 0, -179], copper),
      cylinder("y", 90, width + 70, [COIL, 0, -179], Finishes.black),
      ...bothSides((side) => [
        ...leg(frame, [COIL, side * edge, -179]),
        cylinder("y", diameter, width + 20, [ROLLS, 0, (side * (diameter + 2)) / 2], Finishes.black),
        box([diameter + 40, 20, 2 * diameter + 60], [ROLLS, side * edge, 0], Finishes.motor),
        box([14, 24, 190], [0, side * edge, 70], Finishes.frame),
      ]),
      box([22, 12, 22], [ROLLS, -edge - 16, -diameter / 2], Finishes.moving, { joint: "rolls" }),
      box([90, 2 * edge + 30, 20], [0, 0, 160], Finishes.frame),
      box([280, width + 60, 20], [-146, 0, -11], Finishes.enclosure),
      box([RUN_OUT, width + 60, 20], [RUN_OUT / 2 + 6, 0, -11], Finishes.enclosure),
      ...trestles(frame, ROLLS, RUN_OUT - 40, edge - 20, -21),
    ];
  },
  trim({ parameters: { diameter, width } }) {
    const edge = width / 2 + 26;
    return bothSides((side) => [
      ...[0, 60, 120].map((degrees) =>
        box([400, 4, 30], [COIL, side * (width / 2 + 4), -179], Finishes.frame, { rotation: turnedBy(degrees, "y") }),
      ),
      box([70, 44, 56], [COIL, side * edge, -185], DARK_GREY),
      cylinder("y", 0.5 * diameter, 26, [ROLLS, side * edge, diameter / 2], Finishes.steel),
      cylinder("z", 10, 40, [ROLLS, side * edge, diameter + 50], Finishes.steel),
      cylinder("z", 36, 12, [ROLLS, side * edge, diameter + 70], Finishes.black),
      box([RUN_OUT - 60, 10, 14], [RUN_OUT / 2 + 30, side * (width / 2 + 12), 6], Finishes.aluminium),
      box(
        [RUN_OUT - ROLLS, 30, 30],
        [(RUN_OUT + ROLLS) / 2 - 20, side * (edge - 20), -36],
        Finishes.aluminium,
        PROFILE,
      ),
    ]);
  },
});
