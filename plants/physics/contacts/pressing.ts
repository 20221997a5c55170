import { cross, lengthOf, subtract, toLocal, toWorld, type Vector } from "../geometry/space.ts";
import { placeText } from "../incidents.ts";
import type { Travel } from "../mechanisms/travel.ts";
import type { Part } from "../parts/part.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import type { Body } from "./body.ts";
import { Clamps } from "./clamps.ts";
import type { Push } from "./push-search.ts";
import type { PhysicsScope } from "./scope.ts";
import { isPlacing } from "./solid-contacts.ts";
import { Rubbing } from "./stop.ts";

/** The two faces of a clamp that move this many millimetres along each other scrape over its part. */
const SCRAPE = 5;

/** One direction of a travel. */
export interface Presser {
  index: number;
  owner: string;
  travel: Travel;
}

/** Where a press began, in the frames of the body that presses and of the one behind the parts. */
interface Mark {
  bodies: string;
  onPusher: Vector;
  onBacking: Vector;
}

/** What the force of a mechanism does to the parts that it has stalled on. */
export class Pressing {
  readonly clamps: Clamps;
  readonly rubbing: Rubbing;
  private readonly state: { marks: Map<number, Mark> };

  constructor(
    private readonly scope: PhysicsScope,
    private readonly world: PartsWorld,
  ) {
    const { assembly, simulation } = scope;
    this.clamps = new Clamps(scope, world);
    this.rubbing = new Rubbing([
      ...assembly.travels.keys(),
      ...assembly.bodies.flatMap(({ surface }) => surface?.travel ?? []),
    ]);
    this.state = simulation.keep({ marks: new Map() });
  }

  /** A travel stands on a chain of parts, with all its force. */
  press(presser: Presser, push: Push, newtons: number): void {
    const { index, owner, travel } = presser;
    const { pusher, entry, part, lock } = push;
    for (const each of lock?.parts ?? [part]) {
      this.world.press(each, newtons, owner);
      this.pinch(each, travel, newtons);
    }
    if (lock) {
      const { parts, backing, friction, backFriction } = lock;
      this.rubbing.add(pusher, backing, entry.hit.from, entry.hit.normal, friction * newtons, travel);
      // The parts stay with the side that grips them better. A belt that does takes them along.
      const keeper = entry.friction > backFriction ? pusher : backing;
      this.clamps.set(index, parts, keeper.surface ? undefined : keeper, (entry.friction + backFriction) * newtons);
      this.watchScraping(presser, push, backing);
    }
    const held = this.world.partOf(pusher.part);
    if (!held) return;
    this.world.press(held, newtons, owner);
    if (isPlacing(pusher, entry.hit.normal)) return;
    const event = `The mechanism moved the part (${held.kind}) in ${pusher.owner} into another part (${part.kind}), and was stopped by it`;
    const message = `${event}, at ${placeText(entry.hit.from)}. Check the path, and that the place is free.`;
    const components = [owner, pusher.owner, lock?.backing.owner ?? part.source];
    const incident = { kind: "collision", components, message, at: entry.hit.from } as const;
    this.scope.report(`collision of a part ${components}`, incident);
  }

  release({ index }: Presser): void {
    this.clamps.set(index, []);
    this.state.marks.delete(index);
  }

  /** Tells a grip that is closed on a part of a force against it. */
  pinch(part: Part, travel: Travel, newtons: number): void {
    if (part.claim && !this.scope.assembly.movesMember(travel, part.claim)) this.world.pinch(part, newtons);
  }

  /** A table that indexes while the tool is down on its part is a crash, though nothing stops it. */
  private watchScraping({ index, owner }: Presser, { pusher, entry, part }: Push, backing: Body): void {
    const { simulation, steps, relation, report } = this.scope;
    const { from: point, normal } = entry.hit;
    const [own, other] = [pusher.place.pose, backing.place.pose];
    const bodies = `${pusher.id} ${backing.id}`;
    const mark = this.state.marks.get(index);
    if (mark?.bodies !== bodies) {
      this.state.marks.set(index, { bodies, onPusher: toLocal(own, point), onBacking: toLocal(other, point) });
      return;
    }
    const apart = subtract(toWorld(own, mark.onPusher), toWorld(other, mark.onBacking));
    if (lengthOf(cross(apart, normal)) <= SCRAPE || relation(pusher.owner, backing.owner) !== "collide") return;
    const links = [...backing.links, ...pusher.links].filter(
      (link) => pusher.links.includes(link) !== backing.links.includes(link),
    );
    const mover = links.find((link) => link.changeIn(simulation.clock.now, steps.length) !== 0)?.owner ?? owner;
    const event = `The mechanism moved sideways while ${pusher.owner} was pressing a part (${part.kind}) against ${backing.owner}`;
    const remedy = `Check the interlocks. If the part is meant to slide there, add contacts: { touch: [[${pusher.owner}, ${backing.owner}]] } to the twin.`;
    const components = [mover, owner, pusher.owner, backing.owner];
    const message = `${event}, at ${placeText(point)}. ${remedy}`;
    report(`scrape ${pusher.owner} ${backing.owner}`, { kind: "collision", components, message, at: point });
  }
}
