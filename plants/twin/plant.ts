import { type Line, Signal } from "../../engine/signals/signal.ts";
import { locate, Problems, refuse, warningAt } from "../../engine/simulation/diagnostic.ts";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import type { Behaviour, Link } from "../definition/component.ts";
import { PORT_NOUNS, type Ports } from "../definition/ports.ts";
import type { Solid } from "../geometry/solid.ts";
import { compose, ORIGIN, type Pose, turnedBy } from "../geometry/space.ts";
import { Steps } from "../mechanisms/steps.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import type { ComponentSpec } from "./spec.ts";

const WORKING_HEIGHT = 800;
const ROW_SPACING = 1500;

/** A component of a running twin. */
export interface Component {
  spec: ComponentSpec;
  frame: Pose;
  solids: Solid[];
  behaviour: Behaviour<string>;
  inputs: Record<string, Line>;
  outputs: Record<string, Signal>;
  switches: Record<string, Signal>;
}

function mapKeys<From, To>(
  record: Record<string, From> | undefined,
  make: (key: string, value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record ?? {}).map(([key, value]) => [key, make(key, value)]));
}

/** The machine: its components, each made after those that it names. */
export class Plant {
  readonly steps: Steps;
  private readonly made = new Map<string, Component>();
  private readonly making = new Set<string>();
  private readonly takenPorts = new Map<string, string>();

  /** `directLine` gives the line that an input should read itself, where its wiring allows that. */
  constructor(
    private readonly simulation: Simulation,
    private readonly specs: ComponentSpec[],
    readonly world: PartsWorld | undefined,
    private readonly directLine: (input: string) => Line | undefined,
  ) {
    this.steps = new Steps(simulation.clock);
    for (const spec of specs) this.make(spec);
    const problems = new Problems();
    for (const { spec, behaviour } of this.components) problems.attempt(spec.source(), () => behaviour.verify?.());
    problems.throwIfAny();
  }

  /** In the order of the twin file. */
  get components(): Component[] {
    return this.specs.map((spec) => this.make(spec));
  }

  component(name: string): Component {
    return this.make(this.specOf(name));
  }

  private specOf(name: string): ComponentSpec {
    const spec = this.specs.find((each) => each.name === name);
    if (spec) return spec;
    const names = this.specs.map((each) => each.name);
    const remedy = `The twin has ${listOf(names.slice(0, 30), "and")}. Add others under components in a twin file.`;
    return refuse(`There is no component ${quote(name)}. ${didYouMean(name, names)}${remedy}`);
  }

  private make(spec: ComponentSpec): Component {
    const { name, definition, parameters } = spec;
    const existing = this.made.get(name);
    if (existing) return existing;
    if (this.making.has(name)) refuse(`${name} depends on itself. Name another component in its links.`, spec.source());
    this.making.add(name);

    const { simulation, steps, world } = this;
    const links = mapKeys(definition.links, (key, link) => this.portFor(spec, key, link));
    const setting = { name, parameters, links, frame: this.frameOf(spec) };
    const inputs = mapKeys(definition.inputs, (key) => this.directLine(`${name}.${key}`) ?? new Signal(simulation));
    const outputs = mapKeys(definition.outputs, () => new Signal(simulation));
    const switches = mapKeys({ ...definition.controls, ...definition.faults }, () => new Signal(simulation));
    const behaviour = definition.create({
      ...setting,
      simulation,
      steps,
      inputs,
      outputs,
      switches,
      get world(): PartsWorld {
        if (!world) throw new TypeError(`${definition.type} must declare looseParts`);
        return world;
      },
      warn: (topic, message) =>
        simulation.report(`${name} ${topic}`, () => warningAt(spec.source(), `${name}: ${message}`)),
      reject: (parameter, message) => refuse(`${name}.${parameter}: ${message}`, spec.source(parameter)),
    });
    const solids = definition.shape(setting);
    world?.addObstacles(setting.frame, solids, behaviour.joints ?? {});
    const component = { spec, frame: setting.frame, solids, behaviour, inputs, outputs, switches };
    this.made.set(name, component);
    return component;
  }

  private portFor(spec: ComponentSpec, key: string, { port, exclusive }: Link): Ports[keyof Ports] {
    const source = spec.source(key);
    const other = this.make(locate(source, () => this.specOf(spec.links[key])));
    const { name, definition } = other.spec;
    const offered = other.behaviour.ports?.[port];
    if (!offered)
      refuse(`${spec.name}.${key} names ${name}, which is a ${definition.type}. Name ${PORT_NOUNS[port]}.`, source);
    const taker = this.takenPorts.get(`${name} ${port}`);
    if (taker) refuse(`${taker} already has the ${port} of ${name}. Give ${spec.name} one of its own.`, source);
    if (exclusive) this.takenPorts.set(`${name} ${port}`, spec.name);
    return offered;
  }

  private frameOf(spec: ComponentSpec): Pose {
    const { definition, links, at } = spec;
    const rotation = turnedBy(spec.turnDegrees);
    if (definition.place === "host") return compose(this.component(links.on).frame, { at: at ?? ORIGIN, rotation });
    if (at || definition.place !== "floor") return { at: at ?? ORIGIN, rotation };
    const row = this.specs.filter((each) => each.definition.place === "floor").indexOf(spec);
    return { at: [0, row * ROW_SPACING, WORKING_HEIGHT], rotation };
  }
}
