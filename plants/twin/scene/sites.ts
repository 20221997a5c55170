import { DARK_GREY, PROFILE, placedAt, rod } from "../../components/common/fittings.ts";
import { leg } from "../../components/common/stands.ts";
import type { Site } from "../../components/definition/component.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { type Bounds, boundsOf, box, type Solid } from "../../physics/geometry/solid.ts";
import {
  AXES,
  add,
  aimedAlong,
  compose,
  lengthOf,
  ORIGIN,
  type Pose,
  rotate,
  scale,
  subtract,
  toLocal,
  toWorld,
  UPRIGHT,
  upright,
  type Vector,
  within,
} from "../../physics/geometry/space.ts";
import { Frame } from "../../physics/mechanisms/frame.ts";
import { carries, displacement } from "../../physics/mechanisms/joint.ts";
import { clamp } from "../../physics/mechanisms/steps.ts";
import type { Component } from "../component.ts";

/** A solid of the machine, where it is at time 0. */
interface Piece {
  solid: Solid;
  pose: Pose;
  bounds: Bounds;
  moves: boolean;
}

interface Placed {
  component: Component;
  pieces: Piece[];
  bounds: Bounds;
}

const TOUCHING = 2;
const LONGEST_ARM = 170;
/** Over a belt or a table, an arm comes from this far above, to be out of the way of the parts. */
const OVERHEAD = 200;
/** Where a stand is tried, from below the point that it holds. Behind comes first, where it hides nothing. */
const STAND_PLACES = [0, 90, 180, 300, 450].flatMap((far): Vector[] => [
  [0, far, 0],
  [-far, 0, 0],
  [far, 0, 0],
  [0, -far, 0],
]);
const FLOOR = new Frame(upright(ORIGIN));

function meet(a: Bounds, b: Bounds, gap = 0): boolean {
  return [0, 1, 2].every((axis) => a.min[axis] <= b.max[axis] + gap && b.min[axis] <= a.max[axis] + gap);
}

/** The box that holds them all. There must be one at least. */
export function union(all: Bounds[]): Bounds {
  const outermost = (end: "min" | "max", axis: number): number =>
    all.reduce((most, bounds) => Math[end](most, bounds[end][axis]), all[0][end][axis]);
  const corner = (end: "min" | "max"): Vector => [outermost(end, 0), outermost(end, 1), outermost(end, 2)];
  return { min: corner("min"), max: corner("max") };
}

function piecesOf({ frame, solids, behaviour: { joints = {} } }: Component): Piece[] {
  return solids
    .filter(({ atShaft }) => !atShaft)
    .map((solid) => {
      const joint = solid.joint === undefined ? undefined : joints[solid.joint];
      const isCarried = joint !== undefined && carries(joint);
      const carrier = isCarried ? compose(frame.start, displacement(joint, joint.at(0))) : frame.start;
      const pose = compose(carrier, { at: solid.at, rotation: solid.rotation ?? UPRIGHT });
      // A disc takes no more room for being turned.
      const isDisc = solid.round === "z" && rotate(pose.rotation, AXES.z)[2] > 0.999;
      const filled = { frame: isDisc ? upright(pose.at) : pose, solids: [box(solid.size, ORIGIN, solid.finish)] };
      return {
        solid,
        pose,
        bounds: boundsOf([filled]) as Bounds,
        moves: frame.moves || isCarried,
      };
    });
}

/** A cylinder counts as the box that fits inside it. */
function nearestOn({ solid: { size, round }, pose }: Piece, point: Vector): Vector {
  const [x, y, z] = toLocal(pose, point).map((along, axis) => {
    const half = (round && round !== "xyz"[axis] ? 0.35 : 0.5) * size[axis];
    return clamp(along, -half, half);
  });
  return toWorld(pose, [x, y, z]);
}

const isSturdy = ({ solid: { finish, glow, label }, moves }: Piece): boolean =>
  !moves && finish.opacity === undefined && (glow ?? label) === undefined;

const isOnFloor = ({ bounds }: Placed): boolean => bounds.min[2] < TOUCHING;

/** A post in the nearest clear place, with an arm that is `rise` above the point. None if no place is clear. */
function stand(point: Vector, rise: number, thickness: number, inTheWay: Piece[]): Solid[] {
  const above = add(point, [0, 0, rise]);
  const shift = STAND_PLACES.find((place) => {
    const top = add(above, place);
    return !inTheWay.some(({ bounds }) => meet(bounds, { min: [top[0], top[1], 0], max: top }, thickness / 2));
  });
  if (!shift) return [];
  const [top, reach] = [add(above, shift), lengthOf(shift)];
  if (reach === 0) return leg(FLOOR, top, thickness);
  const corner = (at: Vector): Solid => box([thickness + 4, thickness + 4, thickness + 4], at, DARK_GREY);
  return [
    ...leg(FLOOR, top, thickness),
    box([reach, thickness, thickness], add(above, scale(shift, 0.5)), Finishes.aluminium, {
      ...PROFILE,
      rotation: aimedAlong(shift),
    }),
    corner(top),
    ...(rise > 0 ? [corner(above), rod(point, above, 0.6 * thickness, Finishes.steel)] : []),
  ];
}

/** Knows where the components of a machine are, so that what would float gets something to hold it. */
export class Sites {
  private readonly placed = new Map<Component, Placed | undefined>();

  /** `machine` is every component that has a place of its own. */
  constructor(private readonly machine: readonly Component[]) {}

  of(component: Component): Site {
    const { frame, spec, solids } = component;
    const isFree = spec.mount === undefined && !frame.moves && this.machine.includes(component);
    return {
      solids,
      hold: (point, thickness = 30, longestArm = LONGEST_ARM) =>
        isFree
          ? placedAt(
              within(frame.start, FLOOR.start),
              this.support(component, toWorld(frame.start, point), thickness, longestArm),
            )
          : [],
      isInBeam: (others) => {
        const bounds = boundsOf([{ frame: frame.start, solids: others }]);
        return this.all.some(({ pieces }) =>
          pieces.some(
            (piece) =>
              piece.solid.drawnAs === "beam" &&
              piece.solid.glow !== undefined &&
              (piece.moves || frame.moves || (bounds !== undefined && meet(piece.bounds, bounds))),
          ),
        );
      },
    };
  }

  /** Whether a component touches one that is earlier in the file and on the same mount, and so needs no bracket of its own. */
  restsOnSibling(component: Component): boolean {
    const own = this.placedOf(component);
    return this.machine.slice(0, this.machine.indexOf(component)).some((other) => {
      const sibling = other.spec.mount === component.spec.mount ? this.placedOf(other) : undefined;
      return own !== undefined && sibling !== undefined && this.touch(own, sibling);
    });
  }

  private touch(a: Placed, b: Placed): boolean {
    if (!meet(a.bounds, b.bounds, TOUCHING)) return false;
    return a.pieces.some((one) => b.pieces.some((other) => meet(one.bounds, other.bounds, TOUCHING)));
  }

  private get all(): Placed[] {
    return this.machine.flatMap((component) => this.placedOf(component) ?? []);
  }

  private placedOf(component: Component): Placed | undefined {
    if (!this.placed.has(component)) {
      const pieces = piecesOf(component);
      const bounds = pieces.length > 0 ? union(pieces.map((piece) => piece.bounds)) : undefined;
      this.placed.set(component, bounds && { component, pieces, bounds });
    }
    return this.placed.get(component);
  }

  /** In the world's frame. */
  private support(component: Component, point: Vector, thickness: number, longestArm: number): Solid[] {
    const own = this.placedOf(component);
    if (!own || isOnFloor(own)) return [];
    const around = { min: [point[0], point[1], 0], max: point } as const;
    const others = this.all.filter((each) => each !== own && meet(each.bounds, around, 600));
    const standing = others.filter(
      (other) =>
        isOnFloor(other) || others.some((base) => base !== other && isOnFloor(base) && this.touch(other, base)),
    );
    // A bin is taken away when it is full, so nothing is fixed to one.
    const sturdy = standing.flatMap(({ component, pieces }) =>
      component.spec.definition.type === "part-sink" ? [] : pieces.filter(isSturdy),
    );
    const isFixed = (piece: Piece): boolean => sturdy.some(({ bounds }) => meet(piece.bounds, bounds, TOUCHING));
    const holdsPoint = (piece: Piece): boolean => meet(piece.bounds, { min: point, max: point }, thickness);
    if (own.pieces.some((piece) => isSturdy(piece) && holdsPoint(piece) && isFixed(piece))) return [];

    const nearby = others.flatMap(({ pieces }) => pieces).filter(({ solid }) => solid.drawnAs !== "beam");
    const beneath = { min: add(point, [0, 0, -OVERHEAD]), max: point };
    const isOverWork = nearby.some(({ solid, bounds }) => solid.joint !== undefined && meet(bounds, beneath));
    const [nearest] = sturdy
      .map((piece) => nearestOn(piece, point))
      .map((to) => ({ to, far: lengthOf(subtract(to, point)) }))
      .filter(({ to, far }) => far <= longestArm && !(isOverWork && to[2] < point[2]))
      .sort((a, b) => a.far - b.far);
    if (nearest) return nearest.far < TOUCHING ? [] : [rod(point, nearest.to, 0.6 * thickness, Finishes.steel)];

    const hanging = own.pieces.filter(({ bounds }) => bounds.min[2] < point[2] - thickness);
    return stand(point, isOverWork ? OVERHEAD : 0, thickness, [...nearby, ...hanging]);
  }
}
