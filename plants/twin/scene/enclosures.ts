import { Finishes } from "../../physics/geometry/finishes.ts";
import { type Bounds, box, type Solid } from "../../physics/geometry/solid.ts";
import { add, type Vector } from "../../physics/geometry/space.ts";

/** An enclosure, and a place on its face for each thing that it carries. Everything faces -Y. */
export interface Enclosure {
  solids: Solid[];
  places: Vector[];
}

const BORDER = 40;

/**
 * Puts things in rows, in their order, each in a cell of at least a size. Returns the origin of each, from the middle
 * of the whole.
 */
function layOut(
  things: Bounds[],
  [leastWidth, leastHeight]: readonly number[],
  gap: number,
): { places: Vector[]; width: number; height: number } {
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
  const [width, height] = [Math.max(...rows.map(widthOf)), heights.reduce((sum, each) => sum + each, 0)];
  const places = rows.flatMap((row, at) => {
    const above = heights.slice(0, at).reduce((sum, each) => sum + each, heights[at] / 2);
    return row.map(
      (cell, column): Vector => [widthOf(row.slice(0, column)) + (cell.width - width) / 2, 0, height / 2 - above],
    );
  });
  return { places, width: width + BORDER, height: height + BORDER };
}

function pedestal([x, y, z]: Vector, height: number): Solid[] {
  const bottom = Math.max(20, z - height / 2);
  return [box([60, 60, bottom], [x, y, bottom / 2], Finishes.frame), box([260, 220, 14], [x, y, 7], Finishes.black)];
}

/** An operator panel on a post, at the near left of the machine. */
export function operatorPanel(things: Bounds[], machine: Bounds): Enclosure {
  const { places, width, height } = layOut(things, [76, 84], 10);
  const centre: Vector = [machine.min[0] - width / 2 - 110, machine.min[1] + 60, Math.max(1000, height / 2 + 300)];
  const body = add(centre, [0, 45, 6]);
  return {
    places: places.map((place) => add(centre, place)),
    solids: [box([width, 90, height], body, Finishes.enclosure), ...pedestal(body, height)],
  };
}

/** An open control cabinet behind the machine. */
export function controlCabinet(things: Bounds[], machine: Bounds): Enclosure {
  const { places, width, height } = layOut(things, [100, 200], 36);
  const centre: Vector = [
    machine.min[0] + (machine.max[0] - machine.min[0]) / 4,
    machine.max[1] + 420,
    Math.max(1230, machine.max[2], height / 2 + 300),
  ];
  const wall = (size: Vector, x: number, z: number): Solid => box(size, add(centre, [x, -70, z]), Finishes.frame);
  return {
    places: places.map((place) => add(centre, place)),
    solids: [
      box([width, 12, height], add(centre, [0, 6, 0]), Finishes.aluminium),
      ...[-1, 1].flatMap((side) => [
        wall([12, 170, height], (side * width) / 2, 0),
        wall([width + 12, 170, 12], 0, (side * height) / 2),
      ]),
      ...pedestal(add(centre, [0, -40, 0]), height),
    ],
  };
}
