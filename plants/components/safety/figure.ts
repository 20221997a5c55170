import { bothSides, box, cylinder, type Finish, type Solid } from "../../physics/geometry/solid.ts";
import { add, type Pose, toWorld, turnedBy, upright, type Vector } from "../../physics/geometry/space.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import { ball, placedAt, rod } from "../common/fittings.ts";

// A worker who faces +Y. Those who walk in keep within a few centimetres of the solids that sensors see of them.

const SKIN = { colour: "#d9a583" };
const JACKET = { colour: "#2b5c9e" };
const TROUSERS = { colour: "#2c3648" };
const VEST = { colour: "#f47a16" };
const REFLECTOR = { colour: "#e3e7ea", shine: 0.4 };
const HELMET = { colour: "#f4f5f2", shine: 0.25 };
const BOOT = { colour: "#24211f", shine: 0.1 };
const GLOVE = { colour: "#e4c75a" };
/** A click on the head or the reaching hand sends the person in. */
const CLICK = { control: "enters" };
/** From the hips, along the spine. */
const SHOULDERS = 480;
const [THIGH, HIPS] = [410, 900];

const limb = (from: Vector, to: Vector, diameter: number, finish: Finish): Solid =>
  rod(from, to, diameter, finish, { drawnAs: "capsule" });

/** From the hips up to the neck, with the origin between the hips. */
function trunk(): Solid[] {
  const band = (grown: number, from: number, to: number, finish: Finish): Solid[] => [
    box([140, 200 + grown, to - from], [0, 0, (from + to) / 2], finish),
    ...bothSides((side) => cylinder("z", 200 + grown, to - from, [side * 65, 0, (from + to) / 2], finish)),
  ];
  return [
    ball([335, 215, 240], [0, 0, 20], TROUSERS),
    ...band(0, 50, 440, VEST),
    ...band(5, 130, 165, REFLECTOR),
    ...band(5, 250, 285, REFLECTOR),
    limb([-65, 0, 440], [65, 0, 440], 200, VEST),
    limb([-175, 0, SHOULDERS - 5], [175, 0, SHOULDERS - 5], 115, JACKET),
    cylinder("z", 125, 40, [0, 0, 545], JACKET, { taper: 0.9 }),
  ];
}

/** With the origin at the foot of the neck. */
function head(): Solid[] {
  return [
    cylinder("z", 92, 90, [0, 0, 35], SKIN),
    ball([152, 176, 210], [0, 6, 145], SKIN, CLICK),
    ball([158, 150, 150], [0, -16, 160], { colour: "#4a3527" }, CLICK),
    ball([26, 36, 42], [0, 92, 132], SKIN),
    ...bothSides((side) => [
      ball([16, 30, 44], [side * 77, 2, 140], SKIN),
      ball([16, 10, 12], [side * 31, 84, 158], BOOT),
    ]),
    ball([184, 204, 160], [0, 2, 215], HELMET, CLICK),
    ball([196, 240, 20], [0, 16, 196], HELMET),
  ];
}

/** From a hip to the floor, which is at `floor`. The knee bends as far as it must. */
function leg([x, y, z]: Vector, floor: number): Solid[] {
  const ankle: Vector = [x, y - 25, floor + 80];
  const half = (z - ankle[2]) / 2;
  const knee: Vector = [x, y + Math.sqrt(Math.max(0, THIGH * THIGH - half * half)), ankle[2] + half];
  return [
    limb([x, y, z], knee, 148, TROUSERS),
    limb(knee, add(ankle, [0, 0, 50]), 122, TROUSERS),
    cylinder("z", 104, 90, [x, y - 35, floor + 60], BOOT),
    ball([104, 210, 84], [x, y + 5, floor + 46], BOOT),
    box([84, 170, 22], [x, y + 5, floor + 11], BOOT),
  ];
}

function hangingArm(shoulder: Vector, side: number): Solid[] {
  const [elbow, wrist] = [add(shoulder, [side * 45, -15, -270]), add(shoulder, [side * 45, 25, -480])];
  return [
    limb(shoulder, elbow, 100, JACKET),
    limb(elbow, wrist, 84, JACKET),
    ball([50, 86, 140], add(wrist, [0, 6, -65]), GLOVE),
  ];
}

/** Upright, with the origin on the floor below the hips. */
export function standingFigure(): Solid[] {
  return [
    ...placedAt(upright([0, 0, HIPS]), trunk()),
    ...placedAt(upright([0, 0, HIPS + 550]), head()),
    ...bothSides((side) => [...leg([side * 85, 0, HIPS], 0), ...hangingArm([side * 195, 0, HIPS + SHOULDERS], side)]),
  ];
}

/** A straight arm along -Y, with its fingertips at the origin. */
export function reachingArm(length: number): Solid[] {
  return [
    ball([88, 120, 34], [0, -105, 0], GLOVE, CLICK),
    ...[-30, -10, 10, 30].map((x) => ({ ...limb([x, -80, 0], [x, -10 - Math.abs(x) / 3, 0], 20, GLOVE), ...CLICK })),
    limb([-30, -130, 0], [-46, -80, 0], 22, GLOVE),
    rod([0, -260, 0], [0, -140, 0], 70, GLOVE, { taper: 0.7 }),
    limb([0, -270, 0], [0, -length / 2 - 100, 0], 80, JACKET),
    limb([0, -length / 2 - 100, 0], [0, -length, 0], 94, JACKET),
  ];
}

/**
 * The rest of a person whose right shoulder is at the origin, `height` above the floor. The person stoops for a low place, and
 * has a platform for a high one.
 */
export function reachingFigure(height = HIPS + SHOULDERS): Solid[] {
  const spine: Pose = { at: [-190, 0, 0], rotation: turnedBy(-clamp((HIPS + SHOULDERS - height) / 7, 0, 65), "x") };
  const along = (z: number, x = 0): Vector => toWorld(spine, [x, 0, z - SHOULDERS]);
  const hips = along(0);
  const floor = clamp(-height, hips[2] - HIPS, hips[2] - 300);
  const platform = floor + height;
  return [
    ...placedAt({ ...spine, at: hips }, trunk()),
    ...placedAt({ at: along(540), rotation: turnedBy(-12, "x") }, head()),
    ...bothSides((side) => leg(add(hips, [side * 90, 0, 0]), floor)),
    ...hangingArm(along(SHOULDERS, -190), -1),
    ...(platform > 1
      ? [box([500, 500, platform], [hips[0], hips[1], floor - platform / 2], { colour: "#8a939d" })]
      : []),
  ];
}
