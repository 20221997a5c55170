import { type Convex, corePoint, gapAlong } from "./convex.ts";
import { add, cross, dot, lengthOf, ORIGIN, scale, subtract, type Vector } from "./space.ts";

// The distance of two convex shapes, by the method of Gilbert, Johnson and Keerthi (GJK), in 64 bits.

/** In millimetres. */
const PRECISION = 1e-6;
const THICK_SKIN = 1.5;
const MOST_ROUNDS = 48;

export interface Separation {
  /** Between the cores, and never too much. It is 0 if they overlap. */
  distance: number;
  /** From the first shape towards the second. */
  normal: Vector;
  /** The points of the first core and of the second that are nearest to each other. */
  from: Vector;
  to: Vector;
}

/** A point of the first core, and the way from it to one of the second. */
interface Corner {
  from: Vector;
  span: Vector;
}

interface Nearest {
  corners: Corner[];
  weights: number[];
  span: Vector;
  square: number;
}

function weighted(corners: Corner[], weights: number[], key: keyof Corner): Vector {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let at = 0; at < corners.length; at++) {
    const point = corners[at][key];
    x += weights[at] * point[0];
    y += weights[at] * point[1];
    z += weights[at] * point[2];
  }
  return [x, y, z];
}

function better(best: Nearest, corners: Corner[], weights: number[], span: Vector): Nearest {
  const square = dot(span, span);
  return square < best.square ? { corners, weights, span, square } : best;
}

/** The point nearest to the origin, among the corner, edges and faces that have the newest corner. Undefined if they enclose it. */
function nearestWith(newest: Corner, older: Corner[]): Nearest | undefined {
  const a = newest.span;
  let best: Nearest = { corners: [newest], weights: [1], span: a, square: dot(a, a) };
  const edges = older.map(({ span }) => subtract(span, a));
  for (let i = 0; i < older.length; i++) {
    const along = -dot(a, edges[i]) / dot(edges[i], edges[i]);
    if (along > 0 && along < 1)
      best = better(best, [newest, older[i]], [1 - along, along], add(a, scale(edges[i], along)));
    for (let j = 0; j < i; j++) {
      const normal = cross(edges[i], edges[j]);
      const area = dot(normal, normal);
      const s = dot(cross(edges[j], a), normal) / area;
      const t = dot(cross(a, edges[i]), normal) / area;
      if (s > 0 && t > 0 && s + t < 1)
        best = better(best, [newest, older[i], older[j]], [1 - s - t, s, t], scale(normal, dot(a, normal) / area));
    }
  }
  if (older.length < 3) return best;
  const volume = dot(edges[0], cross(edges[1], edges[2]));
  const shares = [0, 1, 2].map((i) => -dot(a, cross(edges[(i + 1) % 3], edges[(i + 2) % 3])) / volume);
  return shares.every((share) => share >= 0) && shares[0] + shares[1] + shares[2] <= 1 ? undefined : best;
}

/** It ends early, with a rougher answer, once the cores are known to be further apart than `enough`. */
export function separation(a: Convex, b: Convex, enough = Infinity): Separation {
  const found = overFace(a, b, 1) ?? overFace(b, a, -1) ?? search(a, b, enough);
  if (found.distance === 0) found.normal = shallowestWay(a, b);
  return found;
}

/** The quick answer where the nearest point of a shape is over a face of a box. `sign` is 1 if the box is the first shape. */
function overFace(box: Convex, other: Convex, sign: number): Separation | undefined {
  if (box.kind !== "box") return undefined;
  const { axes, half, skin } = box;
  const between = subtract(other.at, box.at);
  for (let face = 0; face < 3; face++) {
    const along = dot(between, axes[face]);
    if (Math.abs(along) <= half[face]) continue;
    const out = along < 0 ? scale(axes[face], -1) : axes[face];
    const point = corePoint(other, out, -1);
    const offset = subtract(point, box.at);
    const distance = dot(offset, out) - half[face] + skin;
    const [u, v] = [(face + 1) % 3, (face + 2) % 3];
    if (
      distance <= 0 ||
      Math.abs(dot(offset, axes[u])) > half[u] - skin ||
      Math.abs(dot(offset, axes[v])) > half[v] - skin
    )
      continue;
    const foot = subtract(point, scale(out, distance));
    return sign > 0
      ? { distance, normal: out, from: foot, to: point }
      : { distance, normal: scale(out, -1), from: point, to: foot };
  }
  return undefined;
}

function search(a: Convex, b: Convex, enough: number): Separation {
  let span = subtract(b.at, a.at);
  let nearest: Nearest | undefined;
  let distance = 0;
  let normal = ORIGIN;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const length = lengthOf(span);
    if (length < PRECISION) break;
    const from = corePoint(a, span, 1);
    const corner = { from, span: subtract(corePoint(b, span, -1), from) };
    const apart = dot(corner.span, span) / length;
    if (apart > distance) {
      distance = apart;
      normal = scale(span, 1 / length);
    }
    if (nearest && (length - distance < PRECISION || distance > enough)) break;
    const next = nearestWith(corner, nearest?.corners ?? []);
    if (!next || (nearest && next.square >= nearest.square)) break;
    nearest = next;
    span = next.span;
  }
  const from = nearest ? weighted(nearest.corners, nearest.weights, "from") : a.at;
  return { distance, normal, from, to: add(from, span) };
}

/** For shapes that overlap: the direction in which the second gets out soonest, among those of their faces, their edges and smaller cores. */
function shallowestWay(a: Convex, b: Convex): Vector {
  const between = subtract(b.at, a.at);
  const radial = ({ axes }: Convex): Vector => subtract(between, scale(axes[2], dot(between, axes[2])));
  const crossed = a.axes.flatMap((first) => b.axes.map((second) => cross(first, second)));
  const [first, second] = [a, b].map((shape) => ({
    ...shape,
    skin: Math.min(THICK_SKIN, Math.min(...shape.half) / 2),
  }));
  const deeper = search(first, second, Infinity).normal;
  let [best, widest] = [a.axes[2], -Infinity];
  for (const candidate of [deeper, ...a.axes, ...b.axes, radial(a), radial(b), between, ...crossed]) {
    const length = lengthOf(candidate);
    if (length < PRECISION) continue;
    const way = scale(candidate, (dot(candidate, between) < 0 ? -1 : 1) / length);
    const gap = gapAlong(a, b, way);
    if (gap > widest) [best, widest] = [way, gap];
  }
  return best;
}
