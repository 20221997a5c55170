import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, drawnOnly, type Solid } from "../../physics/geometry/solid.ts";
import { AXES, compose, rotate, UPRIGHT, upright } from "../../physics/geometry/space.ts";
import { placedAt, UNSEEN } from "../common/fittings.ts";
import { leg } from "../common/stands.ts";
import { defineComponent } from "../definition/component.ts";
import { choice, quantity } from "../definition/parameters.ts";
import type { Lane } from "../definition/ports.ts";
import { AXLE, CONVEYOR, conveyorParameters, DRUM, runConveyor } from "./conveyors.ts";
import { alongLane, atEndOf, signOfSide } from "./lanes.ts";
import { gearMotor } from "./trim.ts";

/** The surface is made of boxes, each for at most so many degrees. */
const SLAT = 7.5;
const LEAST_INNER_RADIUS = 100;
const { length: _, ...RUNNING } = conveyorParameters(0.6);

interface Curve {
  side: "left" | "right";
  angle: number;
  radius: number;
  width: number;
}

const laneOf = ({ side, angle, radius, width }: Curve): Lane => ({
  length: (radius * angle * Math.PI) / 180,
  width,
  bend: signOfSide(side) * radius,
});

export const curvedConveyor = defineComponent({
  type: "curved-conveyor",
  summary:
    "A level belt that carries loose parts round a curve, and turns them with it. Its origin is the middle of the surface's tail end, " +
    "where it runs along +X. Its speed, and the positions of what stands on it, are measured along its centre line. " +
    "Otherwise it is the same as a belt-conveyor. A guide or a diverter does not fit on it.",
  omits:
    "Belt stretch, and a slope. Its own simple drive has no limit of force. It ends in a knife edge, so a joint has no gap.",
  ...CONVEYOR,
  since: 2,
  parameters: {
    side: choice("The way that it turns, looking in the direction of travel", ["left", "right"], "left"),
    angle: quantity("The angle that it turns through", "deg", [10, 180], 90),
    radius: quantity("The radius of its centre line", "mm", [110, 20_000], 700),
    ...RUNNING,
  },
  seat: ({ links }) => atEndOf(links.after),

  create(context) {
    const { parameters, frame, reject } = context;
    const least = parameters.width / 2 + LEAST_INNER_RADIUS;
    if (parameters.radius < least) reject("radius", `The curve is too tight for its width. Use at least ${least} mm.`);
    if (rotate(frame.start.rotation, AXES.z)[2] < 1 - 1e-9) reject("tilt", "A curve must be level. Remove tilt.");
    return runConveyor(context, DRUM, laneOf(parameters));
  },

  shape({ parameters, frame }) {
    const { side, angle, radius, width, friction } = parameters;
    const lane = laneOf(parameters);
    const { length } = lane;
    const outwards = -signOfSide(side);
    const count = Math.max(3, Math.ceil(angle / SLAT));
    const pitch = length / count;
    /** A solid, from the point of the centre line at a position. */
    const placed = (position: number, solid: Solid): Solid => ({
      ...solid,
      ...compose(alongLane(lane, upright([position, 0, 0])), { at: solid.at, rotation: UPRIGHT }),
    });
    const spanAt = (y: number): number => (1.002 * pitch * (radius + outwards * y)) / radius;
    const span = spanAt((outwards * width) / 2);
    // The first and the last are halves, whose ends are square with the conveyors that they join.
    const slats = Array.from({ length: count + 1 }, (_, at) => {
      const inwards = at === 0 ? 1 : at === count ? -1 : 0;
      const long = inwards === 0 ? span : span / 2;
      return placed(at * pitch, box([long, width, DRUM], [(inwards * long) / 2, 0, AXLE], Finishes.belt));
    });
    const middles = Array.from({ length: count }, (_, at) => (at + 0.5) * pitch);
    const edge = width / 2 + 12;
    const bays = Math.ceil(angle / 60);
    const legs = Array.from({ length: bays + 1 }, (_, bay) => pitch / 2 + ((length - pitch) * bay) / bays);
    return [
      // The bands that the 3D view draws on a running surface would flicker where the boxes overlap.
      ...slats.map((slat) => ({
        ...slat,
        finish: UNSEEN,
        joint: "belt",
        friction,
        seamless: true,
      })),
      ...drawnOnly(slats),
      ...middles.flatMap((position) =>
        bothSides((sign) =>
          placed(
            position,
            box([spanAt(sign * (edge + 11)), 22, 76], [0, sign * edge, AXLE - 7], Finishes.aluminium, {
              passesParts: true,
            }),
          ),
        ),
      ),
      box([26, width + 58, 26], [-AXLE, 0, AXLE], Finishes.steel, { joint: "roller" }),
      ...legs.flatMap((position) =>
        bothSides((sign) => leg(frame, alongLane(lane, upright([position, sign * (edge - 6), -80])).at)),
      ),
    ];
  },
  trim({ parameters }) {
    const lane = laneOf(parameters);
    const outside = -signOfSide(parameters.side) * (parameters.width / 2 + 75);
    return placedAt(
      alongLane(lane, upright([lane.length, 0, 0])),
      placedAt(upright([-30, outside, AXLE - 20]), gearMotor()),
    );
  },
});
