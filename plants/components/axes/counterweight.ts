import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { GRAVITY } from "../../physics/geometry/space.ts";
import { KILOGRAM, NEWTON } from "../../physics/mechanisms/load.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { defineComponent } from "../definition/component.ts";
import { measure, quantity } from "../definition/parameters.ts";

/** Where the weight runs, beside the mechanism. */
const LINE = 170;

function onRope(stroke: number, rising: number, length: number): Solid[] {
  const span = stroke + length + 60;
  const top = stroke / 2 + (rising * span) / 2;
  return [
    ...[-1, 0, 1].map((at) =>
      box([length / 3 - 2, 110, 70], [(at * length) / 3, LINE, 0], Finishes.black, { joint: "weight" }),
    ),
    ...bothSides((side) => [
      cylinder("x", 10, span, [stroke / 2, LINE + side * 44, 0], Finishes.steel),
      box([12, LINE + 60, 40], [stroke / 2 + (side * span) / 2, LINE / 2 + 30, 0], Finishes.frame),
    ]),
    cylinder("z", LINE, 16, [top + rising * 20, LINE / 2, 30], Finishes.aluminium),
  ];
}

export const counterweight = defineComponent({
  type: "counterweight",
  summary:
    "A mass that balances a mechanism. On a vertical or sloping linear-axis or cylinder, it hangs on a rope and pulls the load " +
    "upwards. On a pivot or a rotary-actuator, it sits opposite the arm. It adds its mass to the inertia. Its origin is that of its mechanism.",
  omits: "The rope's mass, stretch and slack. The weight collides with nothing.",
  place: "floor",
  drawnOnly: true,
  since: 2,
  links: { on: { summary: "The linear-axis, cylinder, pivot or rotary-actuator that it balances", port: "track" } },
  parameters: {
    mass: quantity("The counterweight's mass", "kg", [0.001, 100_000]),
    radius: measure("mm", [1, 20_000])
      .optional()
      .describe("Only on a turning mechanism: its distance from the axis, along -X at 0 deg"),
  },
  faults: { ropeBroken: "The rope no longer pulls. This has no effect on a turning mechanism" },

  create({ parameters: { mass, radius }, links, frame, switches: { ropeBroken }, reject }) {
    const { travel, unit, hinge } = links.on;
    if (hinge) {
      if (radius === undefined)
        return reject("radius", "needs a radius on a turning mechanism, such as radius: 200 mm.");
      return { joints: { weight: { ...hinge } }, masses: [{ kilograms: mass, at: [-radius, 0, 0], joint: "weight" }] };
    }
    if (unit !== "mm" || travel.max === Infinity || !travel.drive)
      reject(
        "on",
        "A counterweight does not fit this component. Name a linear-axis, a cylinder, a pivot or a rotary-actuator.",
      );
    if (radius !== undefined) reject("radius", "This mechanism does not turn. Remove radius.");
    if (frame.gravityAlongX === 0)
      reject(
        "on",
        "This mechanism is level, so it has no weight to balance. Give it a tilt, or remove the counterweight.",
      );
    const load = travel.addLoad();
    const hang = (): void => {
      const kilograms = ropeBroken.on ? 0 : mass;
      load.force = -Math.sign(frame.gravityAlongX) * kilograms * GRAVITY * NEWTON;
      load.inertia = kilograms * KILOGRAM;
    };
    ropeBroken.onChange(hang);
    hang();
    return {
      joints: { weight: { kind: "slide", axis: "x", at: (time) => travel.max - travel.at(time) } },
      masses: [{ kilograms: mass, at: [travel.max / 2, LINE, 0] }],
    };
  },

  shape({ parameters: { mass, radius = 0 }, links: { on }, frame }) {
    const size = clamp(25 * Math.sqrt(mass), 40, 300);
    if (!on.hinge) return onRope(on.travel.max, -Math.sign(frame.gravityAlongX), size);
    return [
      box([radius, 24, 12], [-radius / 2, 0, -6], Finishes.steel, { joint: "weight" }),
      cylinder(on.hinge.axis, size, 50, [-radius, 0, 0], Finishes.black, { joint: "weight" }),
    ];
  },
});
