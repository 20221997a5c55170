import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Solid } from "../../physics/geometry/solid.ts";
import { compose, toLocal, toWorld, upright, type Vector, within } from "../../physics/geometry/space.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import { DARK_GREY, placedAt, rod, tube } from "../common/fittings.ts";
import { alongLane } from "../conveying/lanes.ts";
import type { Lane } from "../definition/ports.ts";

/** The lens and the cable of a housing whose face is at `x`, and looks along X the way of `facing`. */
export function lensAndCable(x: number, facing: number): Solid[] {
  const behind = (by: number): number => x - facing * by;
  return [
    box([2, 18, 28], [x, 0, 0], Finishes.black),
    cylinder("x", 13, 4, [x, 0, 0], { colour: "#8f1616", shine: 0.6 }),
    cylinder("z", 10, 12, [behind(20), 0, -23], Finishes.steel),
    ...tube(
      [
        [behind(20), 0, -28],
        [behind(20), 0, -46],
        [behind(10), -14, -62],
      ],
      6,
      Finishes.black,
    ),
    ...bothSides((z) => cylinder("y", 5, 23, [behind(22), 0, z * 10], DARK_GREY)),
  ];
}

/** A rod with its clamps, which holds a sensor on the side frame of a conveyor that is `height` below it. */
export function sensorPost(x: number, height: number): Solid[] {
  return [
    cylinder("z", 12, height + 85, [x, -19, -height / 2 - 17], Finishes.steel),
    box([24, 18, 24], [x, -19, 0], DARK_GREY),
    box([22, 24, 36], [x, -19, -height - 42], DARK_GREY),
  ];
}

/** What holds a sensor that is aimed at a lane: a post on the side frame, with an arm to the back of the sensor. */
export function laneBracket(frame: Frame, lane: Lane, position: number, back: Vector): Solid[] {
  const host = frame.parent?.start;
  if (!host) return [];
  const spot = compose(host, alongLane(lane, upright([position, 0, 0])));
  const [x, y, z] = toLocal(spot, toWorld(frame.start, back));
  const edge = (y < -1 ? -1 : 1) * (lane.width / 2 + 31);
  return placedAt(within(frame.start, spot), [
    rod([x, edge, -60], [x, edge, z + 14], 12, Finishes.steel),
    box([24, 20, 36], [x, edge, -42], DARK_GREY),
    box([22, 22, 22], [x, edge, z], DARK_GREY),
    ...(Math.abs(edge - y) > 1 ? [rod([x, edge, z], [x, y, z], 10, Finishes.steel)] : []),
  ]);
}
