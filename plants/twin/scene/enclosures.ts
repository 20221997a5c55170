import { DARK_GREY, louvres, placedAt, terminalScrews, YELLOW } from "../../components/common/fittings.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { type Bounds, bothSides, box, cylinder, drawnOnly, type Solid } from "../../physics/geometry/solid.ts";
import {
  add,
  compose,
  type Pose,
  scale,
  subtract,
  turnedBy,
  upright,
  type Vector,
} from "../../physics/geometry/space.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";

/** An enclosure, and a place for each thing that it carries. Everything faces -Y. */
export interface Enclosure {
  solids: Solid[];
  places: Pose[];
}

/** Something to find a place for. */
export interface Thing extends Bounds {
  /** It stands on top, as a tower light does. */
  onTop: boolean;
}

/** An enclosure moves in steps of this size, so that it stays where it is through small changes to the machine. */
const GRID = 250;
const CLEARANCE = 200;
/** From the back of the machine to the front of the desk, which leaves room before the cabinet. */
const DESK_AHEAD = { least: 700, most: 1800 };
const [SHEET, PLINTH] = [16, 100];
const DUCT = { colour: "#aab3bc", shine: 0.1 };
const MOUNTING_PLATE = { colour: "#ffffff" };

const gridBelow = (mm: number): number => GRID * Math.floor(mm / GRID);
const roundedUp = (mm: number): number => 100 * Math.ceil(mm / 100);

/**
 * Puts things in rows, in their order, each in a cell of at least a size. Returns the origin of each, from the middle
 * of the whole.
 */
function layOut(
  things: Bounds[],
  [leastWidth, leastHeight]: readonly number[],
  gap: number,
): { places: Vector[]; width: number; height: number; rows: { z: number; height: number }[] } {
  const cells = things.map(({ min, max }) => ({
    width: Math.max(leastWidth, max[0] - min[0] + gap),
    height: Math.max(leastHeight, max[2] - min[2] + gap),
  }));
  const area = cells.reduce((sum, { width, height }) => sum + width * height, 0);
  const longestRow = Math.max(4 * leastWidth, 1.3 * Math.sqrt(area), ...cells.map(({ width }) => width));
  const rows: (typeof cells)[] = [];
  const widthOf = (row: typeof cells): number => row.reduce((sum, cell) => sum + cell.width, 0);
  for (const cell of cells) {
    const row = rows.at(-1);
    if (row && widthOf(row) + cell.width <= longestRow) row.push(cell);
    else rows.push([cell]);
  }
  const heights = rows.map((row) => Math.max(...row.map((cell) => cell.height)));
  const [width, height] = [Math.max(0, ...rows.map(widthOf)), heights.reduce((sum, each) => sum + each, 0)];
  const middles = heights.map((own, at) => heights.slice(0, at).reduce((z, each) => z - each, (height - own) / 2));
  const places = rows.flatMap((row, at) =>
    row.map((cell, column): Vector => [widthOf(row.slice(0, column)) + (cell.width - width) / 2, 0, middles[at]]),
  );
  return { places, width, height, rows: middles.map((z, at) => ({ z, height: heights[at] })) };
}

function standingAt(at: Vector, solids: Solid[], places: Pose[]): Enclosure {
  const pose = upright(at);
  return { solids: drawnOnly(placedAt(pose, solids)), places: places.map((place) => compose(pose, place)) };
}

/** A box behind a device of the panel or the cabinet that has a place of its own, out on the machine. */
export function fieldBox({ min, max }: Bounds): Solid {
  const [[x, , z], [width, , height]] = [scale(add(min, max), 0.5), subtract(max, min)];
  return box([width + 20, 50, height + 20], [x, 25, z], Finishes.enclosure);
}

/** The middle of its underside. */
export const footOf = ({ min, max }: Bounds): Vector => [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, min[2]];

/** An operator desk with a sloping face, at the near left of the machine. */
export function operatorPanel(things: Thing[], machine: Bounds): Enclosure {
  const onFace = things.filter(({ onTop }) => !onTop);
  const layout = layOut(onFace, [76, 84], 10);
  const [width, slope] = [Math.max(400, layout.width + 70), Math.max(220, layout.height + 70)];
  // The face leans back by 35 degrees from its lower edge.
  const [rise, run] = [0.819 * slope, 0.574 * slope];
  const [edge, depth] = [860, run + 130];
  const face: Pose = { at: [0, run / 2, edge + rise / 2], rotation: turnedBy(-35, "x") };
  const top = edge + rise;
  const steps = 6;
  const lamps = things.filter(({ onTop }) => onTop);
  const lampAt = (thing: Thing): Vector => [width / 2 - 50 - 70 * lamps.indexOf(thing), depth - 55, top];
  const solids = [
    box([width - 70, depth - 70, PLINTH], [0, depth / 2 + 15, PLINTH / 2], DARK_GREY),
    box(
      [width - 40, depth - 40, edge - PLINTH - 60],
      [0, depth / 2 + 20, (edge + PLINTH - 60) / 2],
      Finishes.enclosure,
    ),
    box([width - 80, 10, edge - PLINTH - 130], [0, 38, (edge + PLINTH - 70) / 2], Finishes.enclosure),
    cylinder("y", 24, 10, [width / 2 - 75, 30, 560], Finishes.black),
    ...louvres(5, width / 2, 18, [0, 33, 220]),
    box([width, depth, 70], [0, depth / 2, edge - 35], Finishes.enclosure),
    box([width, 130, rise], [0, depth - 65, edge + rise / 2], Finishes.enclosure),
    // No solid is a wedge, so steps fill the room behind the face.
    ...Array.from({ length: steps - 1 }, (_, step) => {
      const front = (run * (step + 1)) / steps + 8;
      const size = [width - 2, run - front + 20, rise / steps + 10] as const;
      return box(size, [0, front + size[1] / 2, edge + (rise * (step + 0.5)) / steps - 5], Finishes.enclosure);
    }),
    ...placedAt(face, [
      box([width + 2, 20 + slope / 10, slope], [0, 13 + slope / 20, 0], Finishes.enclosure),
      box([width - 30, 4, slope - 30], [0, 2, 0], { colour: "#59636e", shine: 0.3 }),
    ]),
    ...lamps.flatMap((lamp) => {
      const [x, y, z] = lampAt(lamp);
      return [
        cylinder("z", 50, 14, [x, y, z + 7], Finishes.black),
        cylinder("z", 18, 200, [x, y, z + 100], Finishes.aluminium),
      ];
    }),
  ];
  const places = things.map((thing): Pose => {
    if (!thing.onTop) return compose(face, upright(layout.places[onFace.indexOf(thing)]));
    return upright(subtract(add(lampAt(thing), [0, 0, 200]), footOf(thing)));
  });
  const near = clamp(machine.min[1], machine.max[1] - DESK_AHEAD.most, machine.max[1] - DESK_AHEAD.least);
  const at = [gridBelow(machine.min[0] - CLEARANCE) - width / 2, gridBelow(near), 0] as const;
  return standingAt(at, solids, places);
}

/** A glazed door, with its hinge on Z and its leaf along +X. */
function door(width: number, height: number, glazed: number): Solid[] {
  const stile = 56;
  const [pane, below] = [width - 2 * stile, height - glazed - stile];
  return [
    box([pane, 4, glazed - stile], [width / 2, 0, (height - glazed - stile) / 2], { ...Finishes.glass, opacity: 0.06 }),
    box([pane, 20, below], [width / 2, 0, stile + (below - height) / 2], Finishes.enclosure),
    ...louvres(6, 200, 20, [width / 2, -10, 170 - height / 2]),
    ...bothSides((side) => [
      box([stile, 22, height], [width / 2 + (side * (width - stile)) / 2, 0, 0], Finishes.enclosure),
      box([width - 2 * stile, 22, stile], [width / 2, 0, (side * (height - stile)) / 2], Finishes.enclosure),
      cylinder("z", 16, 70, [0, -10, side * 0.36 * height], DARK_GREY),
    ]),
    box([26, 16, 150], [width - stile / 2, -16, -60], Finishes.black),
    box([50, 6, 50], [width - stile / 2, -13, 130], YELLOW),
    box([14, 22, 48], [width - stile / 2, -24, 130], { colour: COLOURS.red, shine: 0.3 }),
  ];
}

/** Terminal blocks on a rail: grey ones, then blue, and a green one for earth. */
function terminalStrip(width: number, z: number): Solid[] {
  const groups = [
    [-0.17, 0.5, COLOURS.grey],
    [0.18, 0.18, COLOURS.blue],
    [0.33, 0.1, COLOURS.green],
  ] as const;
  return [
    ...groups.map(([x, share, colour]) => box([share * width, 40, 56], [x * width, -20, z], { colour })),
    ...terminalScrews(12, 0.066 * width, [-0.02 * width, -40, z + 14]),
  ];
}

/** A control cabinet on a plinth, at the far left of the machine. */
export function controlCabinet(things: Thing[], machine: Bounds): Enclosure {
  const layout = layOut(things, [100, 200], 60);
  const [width, depth] = [roundedUp(Math.max(600, layout.width + 220)), 260];
  const height = roundedUp(Math.max(1200, layout.height + 700));
  const [middle, top] = [PLINTH + height / 2, PLINTH + height];
  const inner = width - 150;
  // The mounting plate's face is at y = 0.
  const [back, front] = [80, 80 - depth];
  const centre = top - 130 - layout.height / 2;
  const strip = centre - layout.height / 2 - 90;
  const rail = (z: number): Solid => box([inner, 8, 35], [0, 0, z], Finishes.steel);
  const duct = (z: number): Solid => box([inner, 50, 34], [0, -25, z], DUCT);
  const [ductTop, ductBottom] = [centre + layout.height / 2 + 17, strip - 107];
  const solids = [
    box([width - 10, depth - 20, PLINTH], [0, (back + front) / 2, PLINTH / 2], DARK_GREY),
    box([width - 2 * SHEET, SHEET, height - 2 * SHEET], [0, back - SHEET / 2, middle], Finishes.enclosure),
    box([width - 60, 6, height - 80], [0, 3, middle], MOUNTING_PLATE),
    ...bothSides((side) => [
      box([SHEET, depth, height], [(side * (width - SHEET)) / 2, (back + front) / 2, middle], Finishes.enclosure),
      box(
        [width - 2 * SHEET, depth, SHEET],
        [0, (back + front) / 2, middle + (side * (height - SHEET)) / 2],
        Finishes.enclosure,
      ),
      box([34, 50, ductTop - ductBottom], [side * (inner / 2 + 17), -25, (ductTop + ductBottom) / 2], DUCT),
    ]),
    duct(ductTop - 17),
    ...layout.rows.flatMap((row) => [rail(centre + row.z), duct(centre + row.z - row.height / 2)]),
    rail(strip),
    ...terminalStrip(inner, strip),
    duct(strip - 90),
    ...placedAt({ at: [width / 2, (back + front) / 2, PLINTH + 220], rotation: turnedBy(90) }, [
      box([180, 12, 180], [0, -2, 0], Finishes.enclosure),
      ...louvres(7, 150, 21, [0, -8, 0]),
    ]),
    ...placedAt(upright([-width / 2, front - 12, middle]), door(width, height, top - strip + 90)),
  ];
  const at: Vector = [
    gridBelow(machine.min[0] - CLEARANCE) - width / 2,
    -gridBelow(-machine.max[1] - CLEARANCE) - front,
    0,
  ];
  return standingAt(
    at,
    solids,
    layout.places.map(([x, , z]) => upright([x, -4, centre + z])),
  );
}
