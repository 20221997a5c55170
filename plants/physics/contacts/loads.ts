import { AXES, compose, dot, GRAVITY, type Pose, rotate, upright, type Vector } from "../geometry/space.ts";
import { type Twist, velocityAt } from "../geometry/sweep.ts";
import type { Frame } from "../mechanisms/frame.ts";
import { KILOGRAM, type Load, NEWTON, NO_LOAD } from "../mechanisms/load.ts";
import { inertiaOf } from "../mechanisms/point-mass.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { Part } from "../parts/part.ts";
import { type Body, twistBy } from "./body.ts";
import type { Link } from "./link.ts";
import type { Rest, RestingParts } from "./resting.ts";
import type { PhysicsScope } from "./scope.ts";

/** A mass at a pose in a frame. */
interface Burden {
  frame: Frame;
  /** With the surface that it lies on, if that runs. */
  links: readonly Link[];
  pose: Pose;
  kilograms: number;
  inertia: Vector;
  /** The travel whose drive has it already, with its weight of time 0. */
  countedBy?: Travel;
  /** Only for a loose part that lies there. */
  rest?: Rest;
}

/** A travel with a drive, and what it carries. */
interface Carrier {
  travel: Travel;
  load: Load;
  mounted: Burden[];
  all: Burden[];
  /** Of the masses that its drive has already, at time 0. */
  countedWeight: number;
  /** The links that change its load by moving, and their values when that was worked out. */
  watched: Link[];
  values: number[] | undefined;
}

const weightOf = ({ kilograms }: Burden, velocity: Vector): number => -kilograms * GRAVITY * NEWTON * velocity[2];

/** The links whose moving changes what a burden means to a travel. */
function linksThatMatter({ links, rest }: Burden, travel: Travel): readonly Link[] {
  const first = links.findIndex((link) => link.travel === travel);
  const own = links[first];
  const turning = links.slice(0, first).filter(({ turns }) => turns);
  const isLevel =
    turning.length === 0 && Math.abs(rotate(own.base.start.rotation, AXES[own.joint.axis])[2]) > 1 - 1e-12;
  const isSteady = own.isProportional && (!own.turns || isLevel);
  const beyond = links.slice(first + 1).filter((link) => own.turns || (rest?.slip !== undefined && link.turns));
  return [...turning, ...(isSteady ? [] : [own]), ...beyond];
}

/** Gives each drive the inertia and the weight of all that it carries, in the present pose. It works them out when they change. */
export class Loads {
  private readonly carriers: Carrier[];
  private held: readonly Body[] | undefined;
  private rests: readonly Rest[] | undefined;

  constructor(
    private readonly scope: PhysicsScope,
    private readonly resting: RestingParts | undefined,
  ) {
    const { assembly, world, simulation } = scope;
    const mounted = assembly.members.flatMap((member) =>
      member.masses.map(({ kilograms, at, joint, inertia = [0, 0, 0], counted }): Burden => {
        const frame = assembly.frameOn(member, joint);
        const links = assembly.linksOf(frame);
        return {
          frame,
          links,
          pose: upright(at),
          kilograms,
          inertia,
          countedBy: counted ? links.at(-1)?.travel : undefined,
        };
      }),
    );
    const belts = assembly.bodies.flatMap(({ surface }) =>
      surface?.travel?.drive?.free === false ? surface.travel : [],
    );
    this.carriers = [...assembly.travels.keys(), ...belts].flatMap((travel) => {
      const own = mounted.filter(({ links }) => links.some((link) => link.travel === travel));
      const matters = (burden: Burden): boolean =>
        burden.countedBy !== travel || linksThatMatter(burden, travel).length > 0;
      if (!travel.drive || !(world || own.some(matters))) return [];
      const counted = own.filter(({ countedBy }) => countedBy === travel);
      const countedWeight = counted.reduce(
        (sum, burden) => sum + weightOf(burden, this.motionOf(burden, travel).velocity),
        0,
      );
      return { travel, load: travel.addLoad(), mounted: own, all: own, countedWeight, watched: [], values: undefined };
    });
    // What is noted here only spares work, and is made again from the restored state.
    const restore = (): void => {
      this.held = undefined;
    };
    simulation.keepCustom({ save: () => undefined, restore });
    this.step();
  }

  get isNeeded(): boolean {
    return this.scope.world !== undefined || this.carriers.some(({ watched }) => watched.length > 0);
  }

  step(): void {
    const { now } = this.scope.simulation.clock;
    const [held, rests] = [this.scope.assembly.heldBodies, this.resting?.all];
    if (held !== this.held || rests !== this.rests) this.gather(held, rests);
    for (const carrier of this.carriers) {
      const { watched, values } = carrier;
      if (values && watched.every(({ joint }, at) => joint.at(now) === values[at])) continue;
      carrier.values = watched.map(({ joint }) => joint.at(now));
      this.weigh(carrier);
    }
  }

  private gather(held: readonly Body[], rests: readonly Rest[] | undefined): void {
    const { assembly, world } = this.scope;
    const parts = new Map(world?.parts.map((part) => [part.handle, part]));
    const burdenOf = (part: Part, { frame, links, surface }: Body, pose: Pose, rest?: Rest): Burden => {
      const kilograms = part.kilograms * (rest?.share ?? 1);
      const inertia = inertiaOf(part.shape, part.size, kilograms);
      return { frame, links: surface ? [...links, surface] : links, pose, kilograms, inertia, rest };
    };
    const loose = [
      ...held.map((body) => {
        const part = parts.get(body.part as number) as Part;
        return burdenOf(part, body, part.grip?.offset as Pose);
      }),
      ...(rests ?? []).flatMap((rest) => {
        const [part, body] = [parts.get(rest.part), assembly.body(rest.body)];
        return part && body && !part.held ? burdenOf(part, body, rest.pose, rest) : [];
      }),
    ];
    for (const carrier of this.carriers) {
      const { travel, mounted } = carrier;
      carrier.all = [...mounted, ...loose.filter(({ links }) => links.some((link) => link.travel === travel))];
      carrier.watched = [...new Set(carrier.all.flatMap((burden) => linksThatMatter(burden, travel)))];
      carrier.values = undefined;
    }
    [this.held, this.rests] = [held, rests];
  }

  private motionOf(
    { frame, links, pose }: Burden,
    travel: Travel,
  ): { home: Pose; pose: Pose; twist: Twist; velocity: Vector } {
    const { now } = this.scope.simulation.clock;
    const home = frame.at(now);
    const placed = compose(home, pose);
    const twist = twistBy(links, travel, now);
    return { home, pose: placed, twist, velocity: velocityAt(twist, placed.at) };
  }

  private weigh({ travel, load, all, countedWeight }: Carrier): void {
    Object.assign(load, NO_LOAD, { force: -countedWeight });
    for (const burden of all) {
      const { kilograms, inertia, countedBy, rest } = burden;
      const { home, pose, twist, velocity } = this.motionOf(burden, travel);
      const slip = rest?.slip && rotate(home.rotation, rest.slip);
      // Along the way in which a part slips, the travel feels only its friction.
      const slipping = slip ? dot(velocity, slip) : 0;
      load.force += weightOf(burden, velocity) + (slip ? kilograms * GRAVITY * NEWTON * slipping * slip[2] : 0);
      if (countedBy === travel) continue;
      load.inertia += kilograms * KILOGRAM * Math.max(0, dot(velocity, velocity) - slipping * slipping);
      if (rest) {
        load.kilograms += kilograms;
        load[slipping < 0 ? "forward" : "reverse"] += Math.abs(slipping) * rest.friction * kilograms * GRAVITY * NEWTON;
      }
      if (slip) continue;
      for (const [at, axis] of Object.values(AXES).entries()) {
        const spin = dot(twist.spin, rotate(pose.rotation, axis));
        load.inertia += inertia[at] * spin * spin;
      }
    }
  }
}
