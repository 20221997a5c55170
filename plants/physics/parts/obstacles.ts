import type Rapier from "@dimforge/rapier3d-compat";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { MILLISECOND, type Nanoseconds, toSeconds } from "../../../engine/simulation/time.ts";
import { type Bounds, boundsOf, reachOf, type Solid } from "../geometry/solid.ts";
import {
  AXES,
  add,
  between,
  chain,
  compose,
  lengthOf,
  ORIGIN,
  type Pose,
  rotate,
  scale,
  subtract,
  toWorld,
  turnBetween,
  UPRIGHT,
  upright,
  type Vector,
} from "../geometry/space.ts";
import type { ReportIncident } from "../incidents.ts";
import { Frame } from "../mechanisms/frame.ts";
import { carries, type Joint, PLAIN_FRICTION } from "../mechanisms/joint.ts";
import type { Part } from "./part.ts";
import { asRotation, asVector, createBody, EDGES, inMetres, METRE, type Physics, shapeOf } from "./rapier.ts";
import { type Belt, type Fixture, isSteady } from "./riding.ts";
import { isCrossingEdge, isOffDisc } from "./seams.ts";

/** The coefficient of a part whose material has a grip of 1, against another such part. */
export const PART_FRICTION = 0.5;
/** A part that stays this deep in a mechanism for this long has nowhere to go. Where contacts prevent that, it is only checked now and then. */
const CRUSH = { millimetres: 3, lasting: 40 * MILLISECOND, spotCheck: 250 * MILLISECOND };

/** Rapier's groups: a solid is in the first, and meets only what is in the second. A part is in all. */
const ONLY_PARTS = 0x0001_0002;

/** Rapier finds contacts 20 mm ahead. A part is near a mechanism within this many millimetres. */
const NEAR = 50;

/** A mechanism that moves less, in millimetres a step, stands. */
const STANDING = 1e-6;

/** With contacts, a body goes at most this many times as far in a step as its mechanism does, and so many millimetres more. */
const [MOST_MAKING_UP, FREE_MAKING_UP] = [1.1, 0.1];

/** How far a point within `reach` of an origin can go between two poses. */
const shiftBetween = (from: Pose, to: Pose, reach: number): number =>
  lengthOf(subtract(to.at, from.at)) + reach * lengthOf(turnBetween(from.rotation, to.rotation));

/** Solids that move as one, as a kinematic body. */
interface Mover {
  handle: number;
  frame: Frame;
  surface: Joint | undefined;
  owner: string;
  /** How far Rapier has moved it, so that a change of speed within a step is made up for in the next. */
  state: {
    pose: Pose;
    travel: number;
    run: number;
    steady: boolean;
    shift: number;
    crushing: Nanoseconds;
    parked: Pose | undefined;
  };
  /** From its origin to its furthest point. */
  reach: number;
  /** The sphere around it, in its frame. */
  middle: Vector;
  radius: number;
  /** Where the step ahead begins. */
  from: Pose;
}

/** The machine, as the loose parts meet it. */
export class Obstacles {
  /** The level of the floor, or of the lowest solid if that is below it. */
  lowest = 0;
  readonly fixtures: Fixture[] = [];
  readonly belts: Belt[] = [];
  /** The components that contacts can stop. */
  readonly stoppable = new Set<string>();
  /** The seamless solids, by their colliders. */
  private readonly surfaces = new Map<number, { frame: Frame; solid: Solid }>();
  private readonly movers: Mover[] = [];
  private ground: Rapier.RigidBody | undefined;

  constructor(
    private readonly simulation: Simulation,
    private readonly physics: Physics,
    private readonly step: Nanoseconds,
    private readonly contacts: boolean,
  ) {}

  /** Puts the colliding solids of a component in the parts' way. */
  add(owner: string, home: Frame, solids: Solid[], joints: Readonly<Record<string, Joint>>): void {
    const { RigidBodyDesc } = this.physics.rapier;
    const colliding = solids.filter((solid) => !solid.passesParts);
    this.lowest = Math.min(this.lowest, boundsOf([{ frame: home.start, solids: colliding }])?.min[2] ?? 0);
    for (const name of new Set(colliding.map((solid) => solid.joint))) {
      const joint = name === undefined ? undefined : joints[name];
      const frame = joint && carries(joint) ? new Frame(upright(ORIGIN), home, joint) : home;
      const surface = joint?.kind === "surface" ? joint : undefined;
      const moves = frame.moves || surface !== undefined;
      const shared = this.contacts && !moves;
      const body = shared
        ? this.groundBody()
        : createBody(this.physics, moves ? RigidBodyDesc.kinematicVelocityBased() : RigidBodyDesc.fixed(), frame.start);
      const fixture: Fixture = { frame, solids: colliding.filter((each) => each.joint === name) };
      this.fixtures.push(fixture);
      const seamless = fixture.solids.flatMap((solid) => {
        const placed = shared
          ? { ...solid, ...compose(frame.start, { at: solid.at, rotation: solid.rotation ?? UPRIGHT }) }
          : solid;
        const { handle } = this.physics.world.createCollider(this.colliderOf(placed), body);
        const top = { frame: new Frame({ at: solid.at, rotation: solid.rotation ?? UPRIGHT }, frame), solid };
        if (solid.seamless) this.surfaces.set(handle, top);
        return solid.seamless ? top : [];
      });
      if (!moves) continue;
      const state = this.simulation.keep({
        pose: frame.start,
        travel: surface?.at(0) ?? 0,
        run: 0,
        steady: false,
        shift: 0,
        crushing: 0,
        parked: undefined,
      });
      fixture.state = state;
      const { min, max } = boundsOf([{ frame: upright(ORIGIN), solids: fixture.solids }]) as Bounds;
      this.movers.push({
        handle: body.handle,
        frame,
        surface,
        owner,
        state,
        reach: reachOf(fixture.solids),
        middle: scale(add(min, max), 0.5),
        radius: lengthOf(subtract(max, min)) / 2,
        from: frame.start,
      });
      const [only] = seamless;
      if (
        surface?.axis === "x" &&
        !surface.bend &&
        !frame.moves &&
        fixture.solids.length === 1 &&
        only &&
        !only.solid.round &&
        !only.solid.rotation
      )
        this.belts.push({ fixture, pose: only.frame.start, size: only.solid.size, state });
    }
  }

  /** With contacts, all that stands still is one body. It is kinematic, because Rapier has softer contacts against a fixed one. */
  private groundBody(): Rapier.RigidBody {
    this.ground ??= createBody(
      this.physics,
      this.physics.rapier.RigidBodyDesc.kinematicVelocityBased(),
      upright(ORIGIN),
    );
    return this.ground;
  }

  /** Works out where everything goes in the step ahead. */
  advance(): void {
    const end = this.simulation.clock.now + this.step;
    for (const mover of this.movers) {
      const { frame, surface, state } = mover;
      const travel = surface?.at(end) ?? 0;
      state.steady = isSteady(travel - state.travel, state.run);
      state.run = travel - state.travel;
      state.travel = travel;
      mover.from = state.pose;
      if (!frame.moves) continue;
      state.pose = frame.at(end);
      state.shift = shiftBetween(mover.from, state.pose, mover.reach);
      if (!this.contacts || state.shift === 0) continue;
      // A body that made up at once for a sudden start would throw the parts that it touches. It jumps the rest of the way.
      const most = MOST_MAKING_UP * shiftBetween(frame.at(end - this.step), state.pose, mover.reach) + FREE_MAKING_UP;
      if (state.shift > most) mover.from = between(state.pose, mover.from, most / state.shift);
    }
  }

  /** Gives each body the speed that takes it through that step. */
  drive(parts: readonly Part[]): void {
    const perSecond = 1 / toSeconds(this.step);
    for (const mover of this.movers) {
      if (this.contacts && this.park(mover, parts)) continue;
      const { handle, frame, surface, state, from } = mover;
      // The binding cannot set a surface speed, so a belt is a body that moves through each step and is then put back.
      const skin = surface ? scale(rotate(from.rotation, AXES[surface.axis]), state.run) : ORIGIN;
      const body = this.physics.world.getRigidBody(handle);
      body.setTranslation(inMetres(from.at), true);
      body.setLinvel(inMetres(scale(add(subtract(state.pose.at, from.at), skin), perSecond)), true);
      if (!frame.moves && !surface?.bend) continue;
      const turn = turnBetween(from.rotation, state.pose.rotation);
      const round = surface?.bend ? add(turn, rotate(from.rotation, [0, 0, state.run / surface.bend])) : turn;
      body.setRotation(asRotation(from.rotation), true);
      body.setAngvel(asVector(scale(round, perSecond)), true);
    }
  }

  /** Leaves a body standing while its mechanism stands, or no part is near either of the two. That spares the solver work. */
  private park({ handle, state, from, middle, radius }: Mover, parts: readonly Part[]): boolean {
    const isNear = (pose: Pose): boolean => {
      const centre = toWorld(pose, middle);
      const reach = radius + state.shift + NEAR;
      return parts.some(({ pose: { at }, radius: own }) => lengthOf(subtract(at, centre)) < reach + own);
    };
    const { parked } = state;
    const stands = state.shift === 0 && state.run === 0;
    if (
      parked &&
      stands &&
      parked.at.every((length, axis) => length === from.at[axis]) &&
      parked.rotation.every((share, at) => share === from.rotation[at])
    )
      return true;
    const isFar = !isNear(from);
    if (parked && isFar && !isNear(parked)) return true;
    state.parked = stands || isFar ? from : undefined;
    if (!state.parked) return false;
    const body = this.physics.world.getRigidBody(handle);
    body.setTranslation(inMetres(from.at), true);
    body.setRotation(asRotation(from.rotation), true);
    body.setLinvel(asVector(ORIGIN), true);
    body.setAngvel(asVector(ORIGIN), true);
    return true;
  }

  /** Whether a part and a collider are to pass one another by in the step ahead. */
  letsPass(collider: number, part: Part | undefined): boolean {
    const surface = this.surfaces.get(collider);
    if (!surface || !part) return false;
    const { round, size } = surface.solid;
    return (round ? isOffDisc : isCrossingEdge)(part, surface.frame.at(this.simulation.clock.now), size);
  }

  /** Reports a mechanism that goes on into a part: there are no contacts, or nothing can stop that mechanism. */
  reportCrushing(report: ReportIncident): void {
    const isDue = this.simulation.clock.now % CRUSH.spotCheck < this.step;
    for (const { handle, state, owner } of this.movers) {
      if (state.crushing === 0 && (state.shift < STANDING || (!isDue && this.stoppable.has(owner)))) continue;
      state.crushing =
        this.deepestIn(this.physics.world.getRigidBody(handle)) > CRUSH.millimetres ? state.crushing + this.step : 0;
      if (state.crushing < CRUSH.lasting) continue;
      const text =
        "This component is crushing a part that cannot move away. The real machine would stall here, but the model keeps moving.";
      const message = `${text} Check the timing and the interlocks.`;
      report(`${owner} crush`, { kind: "crush", components: [owner], message, at: state.pose.at });
    }
  }

  /** How many millimetres the deepest part is inside a body. */
  private deepestIn(body: Rapier.RigidBody): number {
    const { world } = this.physics;
    let deepest = 0;
    for (let index = 0; index < body.numColliders(); index++) {
      const collider = body.collider(index);
      world.contactPairsWith(collider, (other) =>
        world.contactPair(collider, other, (manifold) => {
          for (let point = 0; point < manifold.numContacts(); point++)
            deepest = Math.max(deepest, -manifold.contactDist(point) * METRE);
        }),
      );
    }
    return deepest;
  }

  private colliderOf({
    round,
    size,
    at,
    rotation = UPRIGHT,
    friction = PLAIN_FRICTION,
    seamless,
  }: Solid): Rapier.ColliderDesc {
    const { ActiveHooks, CoefficientCombineRule } = this.physics.rapier;
    const [shape, standing] = shapeOf(this.physics, size, seamless ? undefined : round, EDGES.solid);
    const { x, y, z } = inMetres(at);
    if (this.contacts) shape.setCollisionGroups(ONLY_PARTS);
    return (
      shape
        // Any hook keeps Rapier from reusing old contacts, which snag parts and fling them off a turning table.
        .setActiveHooks(seamless ? ActiveHooks.FILTER_CONTACT_PAIRS : ActiveHooks.FILTER_INTERSECTION_PAIRS)
        .setTranslation(x, y, z)
        .setRotation(asRotation(chain(rotation, standing)))
        // Without mass, a body turns about its origin.
        .setDensity(0)
        // Multiplied by a part's own coefficient, this gives the solid's.
        .setFriction(friction / PART_FRICTION)
        .setFrictionCombineRule(CoefficientCombineRule.Multiply)
    );
  }
}
