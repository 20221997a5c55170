import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box, cylinder, type Finish, type Solid } from "../../physics/geometry/solid.ts";
import { ORIGIN, type Vector } from "../../physics/geometry/space.ts";
import { DARK_GREY, fins, PROFILE } from "../common/fittings.ts";

/** A belt that runs round a drum at each end. Its top is at z = 0, and it fills the box that parts lie on. */
export function beltOnDrums(length: number, width: number, drum: number): Solid[] {
  return [
    box([length - drum, width, drum], [length / 2, 0, -drum / 2], Finishes.belt, { joint: "belt" }),
    ...[drum / 2, length - drum / 2].flatMap((x) => [
      cylinder("y", drum - 0.4, width - 0.4, [x, 0, -drum / 2], Finishes.belt),
      ...bearings([x, 0, -drum / 2], width),
    ]),
  ];
}

/** A flange bearing on the outside of each side frame, about the middle of an axle. */
export function bearings([x, , z]: Vector, width: number): Solid[] {
  return bothSides((side) => [
    box([70, 4, 78], [x, side * (width / 2 + 23), z - 7], DARK_GREY),
    cylinder("y", 46, 4, [x, side * (width / 2 + 26), z], Finishes.black),
  ]);
}

/** A gearbox about the origin, with a small motor along -X. A motor that drives the conveyor is drawn over that one. */
export function gearMotor(): Solid[] {
  return [
    box([96, 92, 104], ORIGIN, Finishes.motor),
    cylinder("y", 70, 108, [0, 0, 12], Finishes.motor),
    cylinder("y", 30, 116, [0, 0, 12], Finishes.steel),
    cylinder("x", 96, 10, [-52, 0, 0], Finishes.motor),
    cylinder("x", 76, 110, [-105, 0, 0], Finishes.motor),
    ...fins(90, 84, [-102, 0, 0]),
    cylinder("x", 88, 34, [-166, 0, 0], Finishes.black),
    box([46, 46, 22], [-100, 0, 48], Finishes.motor),
  ];
}

/** The rolled rim and the ribs of a box whose rim is about the origin. The size is that over its walls. */
export function ribs([length, width, depth]: Vector, finish: Finish): Solid[] {
  const count = Math.min(5, Math.floor(length / 220));
  const band = (z: number, height: number): Solid[] =>
    bothSides((side) => [
      box([length + 12, 8, height], [0, side * (width / 2 + 2), z], finish),
      box([8, width - 4, height], [side * (length / 2 + 2), 0, z], finish),
    ]);
  const height = Math.min(18, depth / 4);
  const rib = (x: number, side: number): Solid => box([16, 8, depth], [x, (side * width) / 2, -depth / 2], finish);
  return [
    ...band(1 - height / 2, height),
    ...band(height / 2 - depth - 1, height),
    ...bothSides((side) => bothSides((end) => rib(end * (length / 2 - 6), side))),
    // The upper half is left plain, for a label.
    ...band(-depth / 2, height),
    ...Array.from({ length: count }, (_, at) =>
      bothSides((side) =>
        box([16, 8, depth / 2], [length * ((at + 1) / (count + 1) - 0.5), (side * width) / 2, -0.75 * depth], finish),
      ),
    ).flat(),
  ];
}

/** The frame and the strip curtain of a tunnel from which parts come. It stands about the origin, on z = -60. */
export function tunnelTrim([length, width, height]: Vector): Solid[] {
  const strips = Math.min(8, Math.ceil(width / 70));
  return [
    ...bothSides((end) => {
      const x = (end * (length - 18)) / 2;
      return [
        box([20, width + 20, 20], [x, 0, height], Finishes.aluminium, PROFILE),
        ...bothSides((side) =>
          box([20, 20, height + 50], [x, (side * width) / 2, height / 2 - 35], Finishes.aluminium, PROFILE),
        ),
      ];
    }),
    box([4, width - 20, height - 10], [4 - length / 2, 0, height / 2], Finishes.enclosure),
    ...Array.from({ length: strips }, (_, at) =>
      box(
        [2, width / strips - 8, 50],
        [length / 2 - 8, (width - 20) * ((at + 0.5) / strips - 0.5), height - 35],
        Finishes.black,
      ),
    ),
  ];
}
