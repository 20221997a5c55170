import { Finishes } from "../geometry/finishes.ts";
import { type Bounds, box, type Solid } from "../geometry/solid.ts";
import { add, type Vector } from "../geometry/space.ts";

/** An enclosure, and a place on its face for each thing that it carries. Everything faces -Y. */
export interface Furniture {
  solids: Solid[];
  places: Vector[];
}

interface Grid {
  columns: number;
  pitch: readonly [x: number, z: number];
}

function layOut(
  count: number,
  { columns, pitch }: Grid,
  centre: Vector,
): { places: Vector[]; width: number; height: number } {
  const rows = Math.ceil(count / columns);
  const places = Array.from({ length: count }, (_, at): Vector => {
    const [column, row] = [at % columns, Math.floor(at / columns)];
    return add(centre, [(column - (columns - 1) / 2) * pitch[0], 0, ((rows - 1) / 2 - row) * pitch[1]]);
  });
  return { places, width: columns * pitch[0] + 40, height: rows * pitch[1] + 40 };
}

function pedestal([x, y, z]: Vector, height: number): Solid[] {
  const bottom = Math.max(20, z - height / 2);
  return [box([60, 60, bottom], [x, y, bottom / 2], Finishes.frame), box([260, 220, 14], [x, y, 7], Finishes.black)];
}

/** An operator panel on a post, at the near left of the machine. */
export function operatorPanel(count: number, machine: Bounds): Furniture {
  const columns = Math.min(count, Math.max(4, Math.ceil(Math.sqrt(count))));
  const centre: Vector = [machine.min[0] - 40 * columns - 120, machine.min[1] + 60, 1000];
  const { places, width, height } = layOut(count, { columns, pitch: [76, 84] }, centre);
  const body = add(centre, [0, 45, 6]);
  return { places, solids: [box([width, 90, height], body, Finishes.enclosure), ...pedestal(body, height)] };
}

/** An open control cabinet behind the machine. */
export function controlCabinet(count: number, machine: Bounds): Furniture {
  const columns = Math.max(2, Math.ceil(Math.sqrt(count)));
  const centre: Vector = [machine.min[0] + (machine.max[0] - machine.min[0]) / 4, machine.max[1] + 420, 1230];
  const { places, width, height } = layOut(count, { columns, pitch: [190, 220] }, centre);
  const wall = (size: Vector, x: number, z: number): Solid => box(size, add(centre, [x, -70, z]), Finishes.frame);
  return {
    places,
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
