import { BufferAttribute } from "three";
import type { Vector } from "../../../plants/physics/geometry/space.ts";

// One mesh serves every solid of a form. A vertex is at `position` times half the size, plus `inset` times the bevel,
// so a bevel is equally wide on a solid of any proportions.

/** A `rod` is a thin cylinder, and a `drum` a thick one, with more sides. Whatever is round stands along Z. */
export const FORMS = ["box", "rod", "drum", "capsule", "ball"] as const;

export type Form = (typeof FORMS)[number];

export interface Outline {
  attributes: Record<"position" | "inset" | "normal", BufferAttribute>;
  index: BufferAttribute;
}

type Vertex = Record<keyof Outline["attributes"], Vector>;

const NONE: Vector = [0, 0, 0];

function outlineOf(vertices: Vertex[], triangles: number[]): Outline {
  const attribute = (name: keyof Vertex): BufferAttribute =>
    new BufferAttribute(new Float32Array(vertices.flatMap((vertex) => vertex[name])), 3);
  return {
    attributes: { position: attribute("position"), inset: attribute("inset"), normal: attribute("normal") },
    index: new BufferAttribute(new Uint16Array(triangles), 1),
  };
}

/** Each corner has a vertex for each of its three faces. The normals blend across a bevel, so it looks round. */
function box(isBevelled: boolean): Outline {
  const signsOf = (corner: number): Vector => [corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1];
  const vertices = Array.from({ length: 24 }, (_, at): Vertex => {
    const [position, face] = [signsOf(Math.floor(at / 3)), at % 3];
    const each = (value: (sign: number, isFace: boolean) => number): Vector =>
      position.map((sign, axis) => value(sign, axis === face)) as unknown as Vector;
    return {
      position,
      inset: each((sign, isFace) => (isFace || !isBevelled ? 0 : -sign)),
      normal: each((sign, isFace) => (isFace ? sign : 0)),
    };
  });
  const triangles: number[] = [];
  /** The corners of a polygon, as [corner, face], which run anticlockwise if `sign` is positive. */
  const add = (sign: number, ...corners: number[][]): void => {
    const [first, ...rest] = (sign > 0 ? corners : corners.toReversed()).map(([corner, face]) => 3 * corner + face);
    for (let at = 1; at < rest.length; at++) triangles.push(first, rest[at - 1], rest[at]);
  };
  for (let corner = 0; corner < 8; corner++) {
    const signs = signsOf(corner);
    if (isBevelled) add(signs[0] * signs[1] * signs[2], [corner, 0], [corner, 1], [corner, 2]);
    for (const a of [0, 1, 2]) {
      const [b, c] = [(a + 1) % 3, (a + 2) % 3];
      const [alongA, alongB, alongC] = [a, b, c].map((axis) => corner | (1 << axis));
      if (signs[b] < 0 && signs[c] < 0) add(signs[a], [corner, a], [alongB, a], [alongB | alongC, a], [alongC, a]);
      if (isBevelled && signs[a] < 0) add(signs[b] * signs[c], [corner, b], [corner, c], [alongA, c], [alongA, b]);
    }
  }
  return outlineOf(vertices, triangles);
}

/** A ring of a turned form. Each pair is outwards, and along Z. */
type Ring = Record<keyof Vertex, readonly [number, number]>;

function turned(rings: Ring[], sides: number): Outline {
  const vertices = rings.flatMap((ring) =>
    Array.from({ length: sides }, (_, side): Vertex => {
      const angle = (2 * Math.PI * side) / sides;
      const round = ([out, z]: readonly number[]): Vector => [out * Math.cos(angle), out * Math.sin(angle), z];
      return { position: round(ring.position), inset: round(ring.inset), normal: round(ring.normal) };
    }),
  );
  const triangles: number[] = [];
  for (let ring = 0; ring + 1 < rings.length; ring++) {
    const [low, high] = [rings[ring], rings[ring + 1]].map(({ position, inset }) => [position, inset].join());
    for (let side = 0; side < sides && low !== high; side++) {
      const [a, b] = [ring * sides + side, ring * sides + ((side + 1) % sides)];
      triangles.push(a, b, b + sides, a, b + sides, a + sides);
    }
  }
  const top = vertices.length - sides;
  for (let side = 1; side + 1 < sides; side++) triangles.push(0, side + 1, side, top, top + side, top + side + 1);
  return outlineOf(vertices, triangles);
}

/** The rings of a cylinder whose edges are rounded in so many steps. With none they are sharp. */
function cylinder(steps: number): Ring[] {
  return [-1, 1].flatMap((end) =>
    Array.from({ length: Math.max(1, steps) + 1 }, (_, step): Ring => {
      const angle = (Math.PI / 2) * (step / Math.max(1, steps) + Math.min(0, end));
      const normal = [Math.cos(angle), Math.sin(angle)] as const;
      return { position: [1, end], inset: steps > 0 ? [normal[0] - 1, normal[1] - end] : [0, 0], normal };
    }),
  );
}

function ball(steps: number): Ring[] {
  return Array.from({ length: steps }, (_, step) => {
    const angle = Math.PI * ((step + 0.5) / steps - 0.5);
    const normal = [Math.cos(angle), Math.sin(angle)] as const;
    return { position: normal, inset: [0, 0], normal };
  });
}

export function outline(form: Form, isDetailed: boolean): Outline {
  if (form === "box") return box(isDetailed);
  if (form === "rod") return isDetailed ? turned(cylinder(1), 28) : turned(cylinder(0), 8);
  if (form === "drum") return isDetailed ? turned(cylinder(1), 56) : turned(cylinder(0), 24);
  if (form === "capsule") return isDetailed ? turned(cylinder(6), 24) : turned(cylinder(3), 12);
  return isDetailed ? turned(ball(20), 32) : turned(ball(8), 14);
}

/** A square that faces -Y. */
export function square(): Outline {
  // biome-ignore format: a table
  const corners: Vector[] = [[-1, 0, -1], [1, 0, -1], [1, 0, 1], [-1, 0, 1]];
  return outlineOf(
    corners.map((position) => ({ position, inset: NONE, normal: [0, -1, 0] })),
    [0, 1, 2, 0, 2, 3],
  );
}
