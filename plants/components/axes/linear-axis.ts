import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, drawnOnly, type Solid } from "../../physics/geometry/solid.ts";
import { toWorld, turnedBy, upright } from "../../physics/geometry/space.ts";
import { Drivetrain, KGCM2, throughLead } from "../../physics/mechanisms/drivetrain.ts";
import type { Joint } from "../../physics/mechanisms/joint.ts";
import { Travel } from "../../physics/mechanisms/travel.ts";
import { PROFILE, screwHead } from "../common/fittings.ts";
import { watchHardStops } from "../common/hard-stops.ts";
import { trestles } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, measure, quantity } from "../definition/parameters.ts";

/** An axis that is higher than this stands on legs alone, as a gantry does. */
const BENCH = 1000;
const CARRIAGE = 120;
const BEARING = 30;
/** From either end of the stroke to the middle of the bearing there. */
const OVERHANG = (CARRIAGE + BEARING) / 2;
const [SHAFT_HEIGHT, TOP] = [44, 74];
const SWITCH_LINE = { y: -98, z: 30 };

function screw(stroke: number): Solid[] {
  return [
    cylinder("x", 20, stroke + CARRIAGE + 130, [stroke / 2 - 35, 0, SHAFT_HEIGHT], Finishes.steel, { joint: "screw" }),
    box([28, 30, 30], [-OVERHANG - 38, 0, SHAFT_HEIGHT], Finishes.moving, { joint: "screw" }),
    box([10, 90, 90], [-OVERHANG - 68, 0, 45], Finishes.aluminium),
    box([60, 90, 20], [-OVERHANG - 43, 0, 10], Finishes.aluminium),
  ];
}

function toothedBelt(stroke: number): Solid[] {
  return [
    ...[-16, 16].map((z) => box([stroke + CARRIAGE, 32, 3], [stroke / 2, 0, SHAFT_HEIGHT - 4 + z], Finishes.black)),
    cylinder("y", 40, 30, [-OVERHANG, 75, SHAFT_HEIGHT], Finishes.aluminium),
  ];
}

export const linearAxis = defineComponent({
  type: "linear-axis",
  summary:
    "A carriage on a ball screw or a toothed belt, between hard stops at 0 and at its stroke. Forward moves it along " +
    "its +X. With `tilt: 90 deg` it is vertical, and falls when nothing holds it. Mounted components sit on the carriage.",
  omits:
    "The efficiency and the pitch error of the screw, and a bounce at the stops. Friction does not grow with the load.",
  place: "floor",
  parameters: {
    stroke: quantity("Travel from one hard stop to the other", "mm", [1, 50_000], 600),
    drive: choice("Changes only the 3D view. The lead sets how the axis moves", ["screw", "belt"], "screw"),
    lead: quantity("Travel for one turn of the motor, after any gear", "mm", [0.01, 2000], 10),
    load: quantity("The carriage's own moving mass, with whatever the twin does not model", "kg", [0, 100_000], 10),
    driveInertia: quantity("Inertia of the screw or the pulleys, at the motor shaft", "kgcm2", [0, 1e6], 0.3),
    friction: quantity("Friction force of the guides and the nut", "N", [0, 1e6], 15),
    backlash: quantity(
      "The play when the motor reverses. The motor starts in the middle of the play",
      "mm",
      [0, 100],
      0,
    ),
    compliantLoad: quantity(
      "An extra mass that the carriage carries on a flexible part, such as a mast",
      "kg",
      [0, 100_000],
      0,
    ),
    resonance: quantity("The frequency at which the compliant load vibrates", "Hz", [0.1, 100], 10),
    damping: quantity("Damping of that vibration, in per cent of critical damping", "%", [0, 100], 3),
    start: measure("mm", [0, 50_000]).optional().describe("The carriage's position at time 0. Default: mid-stroke"),
  },
  probes: {
    position: { summary: "The carriage's distance from the reverse stop", unit: "mm", prominent: true },
    speed: { summary: "The carriage's speed", unit: "mm/s" },
    sway: { summary: "How far the compliant load is forward of its rest position", unit: "mm" },
  },
  faults: { jammed: "The carriage cannot move" },

  create(context) {
    const { parameters, simulation, steps, frame, switches, reject } = context;
    const { stroke, lead, load, compliantLoad, backlash, start = stroke / 2 } = parameters;
    if (start > stroke) reject("start", `${start} mm is beyond the stroke. Start within 0 mm to ${stroke} mm.`);
    const travel = new Travel(simulation, start, 0, stroke);
    const felt = throughLead(lead);
    const sprung = {
      inertia: felt.inertia(compliantLoad),
      hertz: parameters.resonance,
      damping: parameters.damping / 100,
    };
    const mechanics = {
      lead,
      backlash,
      inertia: felt.inertia(load) + parameters.driveInertia * KGCM2,
      friction: felt.torque(parameters.friction),
      gravity: felt.torque((load + compliantLoad) * frame.gravityAlongX),
      sprung: compliantLoad > 0 ? sprung : undefined,
    };
    const train = new Drivetrain(simulation, steps, travel, mechanics, switches.jammed);
    steps.each(() => train.step());
    watchHardStops(context, train, "carriage", () =>
      toWorld(frame.at(simulation.clock.now), [travel.position, 0, TOP]),
    );
    const carriage: Joint = { kind: "slide", axis: "x", at: (time) => travel.at(time) };
    const flange = {
      screw: upright([-OVERHANG - 73, 0, SHAFT_HEIGHT]),
      belt: { at: [-OVERHANG, 90, SHAFT_HEIGHT], rotation: turnedBy(-90) },
    } as const;
    return {
      probes: { position: () => travel.position, speed: () => travel.speed, sway: () => train.sway },
      joints: {
        carriage,
        load: compliantLoad > 0 ? { ...carriage, at: (time) => travel.at(time) + train.sway } : carriage,
        screw: { kind: "spin", axis: "x", at: (time) => train.motorTravel.at(time) / lead },
      },
      masses: [{ kilograms: load + compliantLoad, at: [0, 0, 0], joint: "carriage", counted: true }],
      ports: {
        shaft: { train, flange: flange[parameters.drive] },
        mount: { joint: "load", at: [0, 0, TOP], travel },
        track: {
          travel,
          unit: "mm",
          seat: (position) => upright([position, SWITCH_LINE.y, SWITCH_LINE.z]),
          hub: { at: [stroke + OVERHANG + BEARING / 2, 0, SHAFT_HEIGHT], rotation: turnedBy(90) },
        },
      },
    };
  },

  shape({ parameters: { stroke, drive, compliantLoad }, frame }) {
    const middle = stroke / 2;
    const span = stroke + CARRIAGE;
    const carried = { joint: "carriage" };
    const onBench = !frame.moves && frame.gravityAlongX === 0 && drive === "screw" && frame.start.at[2] <= BENCH;
    const stand = onBench
      ? [
          ...trestles(frame, -OVERHANG - 190, stroke + OVERHANG + 10, 150, -24),
          box([span + 380, 380, 24], [middle - 100, 0, -12], Finishes.frame),
        ]
      : trestles(frame, -OVERHANG, stroke + OVERHANG, 55, 0);
    return [
      ...drawnOnly(stand),
      box([span + 2 * BEARING, 160, 20], [middle, 0, 10], Finishes.aluminium, PROFILE),
      box([span, 16, 20], [middle, SWITCH_LINE.y, 10], Finishes.black),
      ...bothSides((side) => [
        box([span, 16, 16], [middle, side * 55, 28], Finishes.steel),
        box([BEARING, 120, 52], [middle + side * (middle + OVERHANG), 0, 46], Finishes.black),
        ...[-36, 36].map((x) => box([42, 36, 26], [x, side * 55, 43], Finishes.black, carried)),
      ]),
      ...(drive === "screw" ? screw(stroke) : toothedBelt(stroke)),
      box([60, 40, 34], [0, 0, 42], Finishes.aluminium, carried),
      box([CARRIAGE, 160, 18], [0, 0, TOP - 9], Finishes.moving, { ...carried, friction: 0.5 }),
      ...drawnOnly([
        box([6, 30, 4], [0, SWITCH_LINE.y + 6, 62], Finishes.steel, carried),
        box([6, 6, 14], [0, SWITCH_LINE.y, 55], Finishes.steel, carried),
      ]),
      ...(compliantLoad > 0
        ? drawnOnly([
            box([6, 50, 160], [0, 0, TOP + 80], Finishes.steel, carried),
            box([70, 70, 50], [0, 0, TOP + 185], Finishes.frame, { joint: "load" }),
          ])
        : []),
    ];
  },
  trim({ parameters: { stroke } }) {
    const carried = { joint: "carriage" };
    const screws = Math.min(12, Math.ceil((stroke + CARRIAGE) / 100));
    return bothSides((side) => [
      ...bothSides((x) => [
        screwHead("z", [x * 44, side * 60, TOP - 1], 12, carried),
        box([4, 37, 22], [x * 58, side * 55, 43], { colour: COLOURS.red }, carried),
        screwHead("z", [stroke / 2 + x * (stroke / 2 + OVERHANG), side * 44, 72], 12),
      ]),
      ...Array.from({ length: screws }, (_, at) =>
        screwHead("z", [(stroke + CARRIAGE) * ((at + 0.5) / screws) - CARRIAGE / 2, side * 55, 35], 8),
      ),
    ]);
  },
});
