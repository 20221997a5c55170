import type Rapier from "@dimforge/rapier3d-compat";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import { MILLISECOND, type Nanoseconds, toSeconds } from "../../engine/simulation/time.ts";
import { boundsOf, type Solid } from "../geometry/solid.ts";
import { AXES, add, between, type Pose, type Quaternion, rotate, scale, type Vector } from "../geometry/space.ts";
import type { Joint } from "../mechanisms/joint.ts";
import type { NewPart, Part } from "./part.ts";

export const PHYSICS_STEP: Nanoseconds = 5 * MILLISECOND;

const METRE = 1000;
const GRAVITY = { x: 0, y: 0, z: -9.81 };
const PART_FRICTION = 0.5;
/** Rapier's cylinders stand along Y. */
const CYLINDER_ROTATIONS: Record<string, Quaternion> = {
  x: [0, 0, Math.SQRT1_2, Math.SQRT1_2],
  y: [0, 0, 0, 1],
  z: [Math.SQRT1_2, 0, 0, Math.SQRT1_2],
};

const inMetres = ([x, y, z]: Vector): Rapier.Vector => ({ x: x / METRE, y: y / METRE, z: z / METRE });
const asRotation = ([x, y, z, w]: Quaternion): Rapier.Rotation => ({ x, y, z, w });

/** A joint of a mechanism, as a kinematic body. */
interface Mover {
  handle: number;
  joint: Joint;
  home: Vector;
  direction: Vector;
  /** How far Rapier has moved it, so that a change of speed within a step is made up for in the next. */
  state: { reached: number };
}

let loading: Promise<typeof Rapier> | undefined;

/** The loose parts, moved by Rapier. Its world changes only within a step, so every snapshot of it is a clean one. */
export class PartsWorld {
  /** The kinds of part that some source feeds. */
  readonly kinds = new Set<string>();
  private world: Rapier.World;
  private readonly state: { parts: Part[]; stepStart: Nanoseconds };
  private readonly movers: Mover[] = [];
  private readonly before: (() => void)[] = [];
  private readonly after: (() => void)[] = [];
  private readonly onLoss: ((part: Part) => void)[] = [];
  private lowest = 0;

  /** Rapier is loaded only here, so a twin without loose parts never pays for it. */
  static async create(simulation: Simulation): Promise<PartsWorld> {
    loading ??= import("@dimforge/rapier3d-compat").then(async ({ default: rapier }) => {
      await rapier.init();
      return rapier;
    });
    return new PartsWorld(simulation, await loading);
  }

  private constructor(
    private readonly simulation: Simulation,
    private readonly rapier: typeof Rapier,
  ) {
    this.world = new rapier.World(GRAVITY);
    this.world.timestep = toSeconds(PHYSICS_STEP);
    this.state = simulation.keep({ parts: [], stepStart: 0 });
    simulation.keepCustom({
      save: () => this.world.takeSnapshot(),
      restore: (snapshot) => {
        this.world.free();
        this.world = rapier.World.restoreSnapshot(snapshot);
      },
    });
    const alarm = simulation.clock.alarm(() => {
      alarm.after(PHYSICS_STEP);
      this.step();
    }, "last");
    alarm.at(0);
  }

  get parts(): readonly Part[] {
    return this.state.parts;
  }

  presentPose(part: Part): Pose {
    return between(part.previous, part.pose, (this.simulation.clock.now - this.state.stepStart) / PHYSICS_STEP);
  }

  /** The moment to `add` and `remove` parts. Each is then at its `pose`. */
  beforeStep(listener: () => void): void {
    this.before.push(listener);
  }

  /** The moment to look at where each part goes in the step that begins now. */
  afterStep(listener: () => void): void {
    this.after.push(listener);
  }

  /** Tells of a part that fell to the floor, and so left the twin. */
  whenLost(listener: (part: Part) => void): void {
    this.onLoss.push(listener);
  }

  add(part: NewPart): void {
    const { RigidBodyDesc, ColliderDesc } = this.rapier;
    const body = this.createBody(RigidBodyDesc.dynamic().setCanSleep(false), part.pose);
    const half = inMetres(scale(part.size, 0.5));
    const collider = ColliderDesc.cuboid(half.x, half.y, half.z).setMass(part.kilograms).setFriction(PART_FRICTION);
    this.world.createCollider(collider, body);
    this.state.parts.push({ ...part, previous: part.pose, handle: body.handle });
  }

  remove(part: Part): void {
    this.world.removeRigidBody(this.world.getRigidBody(part.handle));
    this.state.parts = this.state.parts.filter((each) => each !== part);
  }

  /** Puts the colliding solids of a component in the parts' way. */
  addObstacles(frame: Pose, solids: Solid[], joints: Readonly<Record<string, Joint>>): void {
    const { RigidBodyDesc } = this.rapier;
    const colliding = solids.filter((solid) => solid.friction !== undefined);
    this.lowest = Math.min(this.lowest, boundsOf([{ frame, solids: colliding }])?.min[2] ?? 0);
    for (const name of new Set(colliding.map((solid) => solid.joint))) {
      const joint = name === undefined || joints[name].kind === "spin" ? undefined : joints[name];
      const body = this.createBody(joint ? RigidBodyDesc.kinematicVelocityBased() : RigidBodyDesc.fixed(), frame);
      for (const solid of colliding) if (solid.joint === name) this.world.createCollider(this.colliderOf(solid), body);
      if (!joint) continue;
      const direction = rotate(frame.rotation, AXES[joint.axis]);
      const state = this.simulation.keep({ reached: joint.at(0) });
      this.movers.push({ handle: body.handle, joint, home: frame.at, direction, state });
    }
  }

  dispose(): void {
    this.world.free();
  }

  private step(): void {
    const { state } = this;
    state.stepStart = this.simulation.clock.now;
    for (const listener of this.before) listener();
    for (const part of state.parts) {
      if (part.pose.at[2] >= this.lowest) continue;
      this.remove(part);
      for (const listener of this.onLoss) listener(part);
    }
    for (const mover of this.movers) this.drive(mover);
    if (state.parts.length > 0) this.world.step();
    for (const part of state.parts) {
      const body = this.world.getRigidBody(part.handle);
      const [at, rotation] = [body.translation(), body.rotation()];
      part.previous = part.pose;
      part.pose = {
        at: [at.x * METRE, at.y * METRE, at.z * METRE],
        rotation: [rotation.x, rotation.y, rotation.z, rotation.w],
      };
    }
    for (const listener of this.after) listener();
  }

  // The binding cannot set a surface speed, so a belt is a body that moves through each step and is then put back.
  private drive({ handle, joint, home, direction, state }: Mover): void {
    const from = state.reached;
    state.reached = joint.at(this.state.stepStart + PHYSICS_STEP);
    if (this.state.parts.length === 0) return;
    const body = this.world.getRigidBody(handle);
    body.setTranslation(inMetres(joint.kind === "surface" ? home : add(home, scale(direction, from))), true);
    body.setLinvel(inMetres(scale(direction, (state.reached - from) / toSeconds(PHYSICS_STEP))), true);
  }

  private createBody(description: Rapier.RigidBodyDesc, { at, rotation }: Pose): Rapier.RigidBody {
    const { x, y, z } = inMetres(at);
    return this.world.createRigidBody(description.setTranslation(x, y, z).setRotation(asRotation(rotation)));
  }

  private colliderOf({ round, size, at, friction = 0 }: Solid): Rapier.ColliderDesc {
    const { ColliderDesc, CoefficientCombineRule } = this.rapier;
    const half = inMetres(scale(size, 0.5));
    const { x, y, z } = inMetres(at);
    const shape = round
      ? ColliderDesc.cylinder(half[round], half[round === "x" ? "y" : "x"]).setRotation(
          asRotation(CYLINDER_ROTATIONS[round]),
        )
      : ColliderDesc.cuboid(half.x, half.y, half.z);
    // Multiplied by a part's own coefficient, this gives the solid's.
    const rule = CoefficientCombineRule.Multiply;
    return shape
      .setTranslation(x, y, z)
      .setFriction(friction / PART_FRICTION)
      .setFrictionCombineRule(rule);
  }
}
