import type { Simulation } from "../../../engine/simulation/simulation.ts";
import { convexOf } from "../geometry/convex.ts";
import type { Solid } from "../geometry/solid.ts";
import { compose, ORIGIN, upright } from "../geometry/space.ts";
import { Frame } from "../mechanisms/frame.ts";
import { carries, type Joint, PLAIN_FRICTION } from "../mechanisms/joint.ts";
import type { PointMass } from "../mechanisms/point-mass.ts";
import { type Travel, travelsOf } from "../mechanisms/travel.ts";
import type { Part } from "../parts/part.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import { Body, partPiece } from "./body.ts";
import { Link } from "./link.ts";

/** A component, as contacts and loads see it. */
export interface Member {
  name: string;
  frame: Frame;
  /** Only those that are in the way of others. */
  solids: readonly Solid[];
  joints: Readonly<Record<string, Joint>>;
  masses: readonly PointMass[];
}

/** The machine as a tree of joints, with the bodies that they carry. */
export class Assembly {
  /** Those that carry something. A surface does not. */
  readonly links: Link[] = [];
  readonly bodies: Body[];
  private readonly linkOf = new Map<Joint, Link>();
  private readonly byId = new Map<string, Body>();
  private held: readonly Body[] = [];
  private gripsSeen: number | undefined;

  constructor(
    private readonly simulation: Simulation,
    readonly members: readonly Member[],
    private readonly world: PartsWorld | undefined,
  ) {
    for (const { name, frame, joints } of members) {
      for (const joint of new Set(Object.values(joints))) {
        if (!carries(joint) && joint.kind !== "surface") continue;
        const link = new Link(name, joint, frame, travelsOf(simulation));
        this.linkOf.set(joint, link);
        if (carries(joint)) this.links.push(link);
      }
    }
    this.bodies = members.flatMap((member) => this.bodiesOf(member));
    for (const body of this.bodies) this.byId.set(body.id, body);
  }

  /** Each travel that moves a link, with the name of its component. */
  get travels(): Map<Travel, string> {
    const owners = new Map<Travel, Link>();
    for (const link of this.links) {
      const known = link.travel && owners.get(link.travel);
      // A counterweight follows the travel of the mechanism that it stands on.
      if (link.travel && (!known || known.base.parent === link.base)) owners.set(link.travel, link);
    }
    return new Map([...owners].map(([travel, { owner }]) => [travel, owner]));
  }

  /** A body for each part that a component holds. The list stays the same object until a grip changes. */
  get heldBodies(): readonly Body[] {
    if (this.world?.gripChanges === this.gripsSeen) return this.held;
    this.gripsSeen = this.world?.gripChanges;
    const parts = this.world?.parts.filter(({ grip }) => grip) ?? [];
    this.held = parts.map((part) => this.heldBody(part));
    return this.held;
  }

  body(id: string): Body | undefined {
    return this.byId.get(id) ?? this.heldBodies.find((body) => body.id === id);
  }

  /** Whether a travel moves a component as a whole, or is that component's own. */
  movesMember(travel: Travel, member: string): boolean {
    return this.bodies.some((body) => body.owner === member && body.isMovedBy(travel));
  }

  /** The links that carry a frame, from the floor outwards. */
  linksOf({ parent, joint }: Frame): Link[] {
    const own = joint && carries(joint) ? this.linkOf.get(joint) : undefined;
    return [...(parent ? this.linksOf(parent) : []), ...(own ? [own] : [])];
  }

  /** The frame of what one of a component's joints moves. */
  frameOn({ frame, joints }: Member, name: string | undefined): Frame {
    const joint = name === undefined ? undefined : joints[name];
    return joint && carries(joint) ? new Frame(upright(ORIGIN), frame, joint) : frame;
  }

  private bodiesOf(member: Member): Body[] {
    const { name, solids, joints } = member;
    return [...new Set(solids.map(({ joint }) => joint))].map((joint) => {
      const own = solids.filter((solid) => solid.joint === joint);
      const frame = this.frameOn(member, joint);
      const body = new Body(`${name}.${joint ?? ""}`, name, frame, this.linksOf(frame), this.simulation.clock, (pose) =>
        own.map((solid) => ({
          shape: convexOf(solid, pose),
          friction: solid.friction ?? PLAIN_FRICTION,
          meetsParts: !solid.passesParts,
          isDisc: solid.seamless === true && solid.round !== undefined,
        })),
      );
      if (joint !== undefined && !carries(joints[joint])) body.surface = this.linkOf.get(joints[joint]);
      return body;
    });
  }

  private heldBody(part: Part): Body {
    const { holder, offset } = part.grip as NonNullable<Part["grip"]>;
    const { frame } = this.members.find(({ name }) => name === holder) as Member;
    const body = new Body(
      `${holder} ${part.handle}`,
      holder,
      frame,
      this.linksOf(frame),
      this.simulation.clock,
      (pose) => [partPiece(part, compose(pose, offset))],
    );
    body.part = part.handle;
    return body;
  }
}
