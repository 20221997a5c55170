import { add, chain, type Pose, rotate, turnedBy, upright } from "../../physics/geometry/space.ts";
import type { Surroundings } from "../definition/component.ts";
import { choice, measure, quantity } from "../definition/parameters.ts";
import type { Lane } from "../definition/ports.ts";

// For the components that stand on a conveyor, a chute or a plate.

export const ON_LANE = {
  on: { summary: "The conveyor, chute or plate that this component stands on", port: "lane" },
} as const;

export const MAYBE_ON_LANE = {
  on: {
    summary: `${ON_LANE.on.summary}. If left out, place the component with at or mount`,
    port: "lane",
    optional: true,
  },
} as const;

export const AFTER_LANE = {
  after: {
    summary: "The conveyor, chute or plate that this one follows. It begins at that end",
    port: "lane",
    optional: true,
  },
} as const;

export const LANE_POSITIONS: [number, number] = [0, 100_000];

export const lanePosition = (what: string) => quantity(`Position of ${what}, along the conveyor`, "mm", LANE_POSITIONS);

/** For a component that can also stand by itself. */
export const maybeLanePosition = (what: string) =>
  measure("mm", LANE_POSITIONS).optional().describe(`Position of ${what}, along the conveyor`);

export const laneSide = choice(
  "The side of the conveyor, looking in the direction of travel",
  ["left", "right"],
  "left",
);

export function requireOnLane(
  lane: Lane | undefined,
  position: number | undefined,
  reject: Surroundings["reject"],
  parameter = "position",
): void {
  if (!lane && position !== undefined)
    reject(parameter, "A position is measured along a conveyor. Name the conveyor with on, or use at instead.");
  if (lane && position === undefined) reject(parameter, "needs a position along its conveyor, such as 500 mm.");
  if (lane && position !== undefined && position > lane.length)
    reject(
      parameter,
      `${position} mm is past the conveyor's end. Use at most ${lane.bend ? Math.floor(lane.length) : lane.length} mm.`,
    );
}

/** The sign of Y on one side of a lane, looking the way that it runs. */
export function signOfSide(side: "left" | "right"): number {
  return side === "left" ? 1 : -1;
}

/** Takes a pose on a straight lane round the lane's curve, if it has one. Past the end it goes straight on. */
export function alongLane(lane: Lane | undefined, pose: Pose): Pose {
  if (!lane?.bend) return pose;
  const { bend, length } = lane;
  const [x, y, z] = pose.at;
  const way = Math.min(x, length);
  const turn = turnedBy((180 * way) / bend / Math.PI);
  return { at: add([0, bend, 0], rotate(turn, [x - way, y - bend, z])), rotation: chain(turn, pose.rotation) };
}

export function requireStraight({ bend }: Lane, reject: Surroundings["reject"]): void {
  if (bend) reject("on", "This component is straight, and does not fit a curve. Put it on a straight conveyor.");
}

export function atEndOf(lane: Lane | undefined): Pose | undefined {
  return lane && alongLane(lane, upright([lane.length, 0, 0]));
}

/** A seat `back` from a lane's edge, whose +X points across the lane. */
export function facingAcross(lane: Lane, side: "left" | "right", position: number, back: number, height: number): Pose {
  const sign = signOfSide(side);
  return alongLane(lane, { at: [position, sign * (lane.width / 2 + back), height], rotation: turnedBy(-90 * sign) });
}
