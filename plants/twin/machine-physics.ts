import { type Diagnostic, warningAt } from "../../engine/simulation/diagnostic.ts";
import { Assembly, type Member } from "../physics/contacts/assembly.ts";
import { Loads } from "../physics/contacts/loads.ts";
import { overlaps, type Pair, PairFinder, type Relation } from "../physics/contacts/pairs.ts";
import { PartContacts } from "../physics/contacts/part-contacts.ts";
import { RestingParts } from "../physics/contacts/resting.ts";
import type { PhysicsScope } from "../physics/contacts/scope.ts";
import { SolidContacts } from "../physics/contacts/solid-contacts.ts";
import { ORIGIN } from "../physics/geometry/space.ts";
import { type Component, hardSolidsOf } from "./component.ts";
import { hostOf } from "./placing.ts";
import type { TwinSpec } from "./spec.ts";

type Options = Pick<TwinSpec, "physics" | "physicsStep" | "contacts">;

/** These pass each other. A sliding door is drawn in the line of its fence, and a real stop is cut to fit between its guides. */
const FITTED = [
  ["fence", "guard-door", "light-curtain"],
  ["part-stop", "guide"],
];

function memberOf({ spec, frame, solids, behaviour }: Component, { physics }: Options): Member {
  const given = spec.kilograms ? [{ kilograms: spec.kilograms, at: ORIGIN }] : [];
  return {
    name: spec.name,
    frame,
    solids: hardSolidsOf(spec, solids, behaviour, physics),
    joints: behaviour.joints ?? {},
    masses: [...(behaviour.masses ?? []), ...given],
  };
}

/** Which components can collide with which. */
export class Relations {
  private readonly byName: Map<string, Component>;
  private readonly named: Map<string, Relation>;

  constructor(components: readonly Component[], { contacts }: Pick<Options, "contacts">) {
    this.byName = new Map(components.map((component) => [component.spec.name, component]));
    this.named = new Map(
      contacts.map(({ kind, names }) => [names.toSorted().join(), kind === "touch" ? "touch" : "pass"]),
    );
  }

  readonly between = (a: string, b: string): Relation => {
    if (!this.byName.has(a) || !this.byName.has(b)) return "collide";
    const named = this.named.get([a, b].sort().join());
    if (named) return named;
    const types = [a, b].map((name) => this.byName.get(name)?.spec.definition.type ?? "");
    const fit = FITTED.some((family) => types.every((type) => family.includes(type)));
    return fit || this.hostsOf(a, "rigid").includes(b) || this.hostsOf(b, "rigid").includes(a) ? "pass" : "collide";
  };

  /** What a component stands on or is mounted on, and so on down. A `rigid` chain ends with the first that moves it. */
  hostsOf(name: string, rigid?: "rigid"): string[] {
    const { spec, frame } = this.byName.get(name) as Component;
    const host = hostOf(spec);
    if (host === undefined) return [];
    return [host, ...(rigid && frame.joint ? [] : this.hostsOf(host, rigid))];
  }
}

interface Overlap {
  names: [string, string];
  warning: Diagnostic;
}

function overlapWarnings(pairs: readonly Pair[], relations: Relations, components: readonly Component[]): Overlap[] {
  const warnings = new Map<string, Overlap>();
  for (const { a, b } of pairs) {
    // What is mounted is often drawn a little inside the mechanisms that carry it.
    if (relations.hostsOf(a.owner).includes(b.owner) || relations.hostsOf(b.owner).includes(a.owner)) continue;
    const [first, second] = components
      .filter(({ spec }) => [a.owner, b.owner].includes(spec.name))
      .map(({ spec }) => spec);
    const names = `${first.name}, ${second.name}`;
    const text = `${first.name} and ${second.name} overlap at time 0, so a collision of the pieces that overlap is never reported.`;
    const remedy = `Move them apart. If they are meant to pass through each other, add contacts: { ignore: [[${names}]] } to the twin.`;
    warnings.set(names, { names: [first.name, second.name], warning: warningAt(second.source(), `${text} ${remedy}`) });
  }
  return [...warnings.values()];
}

/**
 * Gives the mechanisms of a finished machine their contacts and their loads, as far as its options ask for them. Whatever cannot
 * matter in this machine stays out of the step. It returns a warning for each pair that overlaps at time 0.
 */
export function joinPhysics(
  base: Omit<PhysicsScope, "assembly" | "physicsStep" | "relation">,
  components: readonly Component[],
  options: Options,
): Overlap[] {
  const { contacts, loads: hasLoads } = options.physics;
  if (!contacts && !hasLoads) return [];
  const { simulation, steps, world } = base;
  const members = components.map((component) => memberOf(component, options));
  const assembly = new Assembly(simulation, members, world);
  const relations = new Relations(components, options);
  const scope = { ...base, assembly, physicsStep: options.physicsStep, relation: relations.between };
  const finder = new PairFinder(0, relations.between);
  const { bodies } = assembly;
  const pairs = contacts
    ? bodies.flatMap((a, at) => bodies.slice(at + 1).flatMap((b) => finder.pairOf(a, b) ?? []))
    : [];
  const overlapping = pairs.filter(overlaps);
  const apart = pairs.filter((pair) => !overlapping.includes(pair));

  const resting = world && new RestingParts(scope, world);
  const moves = contacts && assembly.links.length > 0;
  const solids = moves && (apart.length > 0 || world) ? new SolidContacts(scope, apart) : undefined;
  const parts = moves && world && resting ? new PartContacts(scope, world, resting, () => solids?.step()) : undefined;
  const loads = hasLoads ? new Loads(scope, resting) : undefined;
  if (parts) steps.each(() => parts.step());
  if (solids) steps.each(() => solids.step());
  if (loads?.isNeeded) steps.first(() => loads.step());
  return overlapWarnings(overlapping, relations, components);
}
