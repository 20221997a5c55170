import { PulseInput } from "../../engine/io/pulse-input.ts";
import type { PulseLine } from "../../engine/signals/pulse-line.ts";
import { type Line, Signal } from "../../engine/signals/signal.ts";
import { type Diagnostic, locate, Problems, refuse, warningAt } from "../../engine/simulation/diagnostic.ts";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import { didYouMean, listOf, quote } from "../../engine/simulation/wording.ts";
import { requireComplete } from "../components/definition/completeness.ts";
import type { Choices, Link, Surroundings } from "../components/definition/component.ts";
import { PORT_NOUNS, type Ports } from "../components/definition/ports.ts";
import type { Vector } from "../physics/geometry/space.ts";
import { Incidents, type ReportIncident } from "../physics/incidents.ts";
import type { Frame } from "../physics/mechanisms/frame.ts";
import { Level } from "../physics/mechanisms/level.ts";
import { Steps } from "../physics/mechanisms/steps.ts";
import { type Travel, travelsOf } from "../physics/mechanisms/travel.ts";
import type { PartsWorld } from "../physics/parts/parts-world.ts";
import { Sights } from "../physics/parts/sights.ts";
import { type Component, hardSolidsOf, placeOf } from "./component.ts";
import { joinPhysics } from "./machine-physics.ts";
import { frameOnFloor, frameOnMount, frameOnSeat, hostOf, isEnclosed } from "./placing.ts";
import type { ComponentSpec, TwinSpec } from "./spec.ts";

/** Each component stands on the one before, and where it is follows from all of them at each step. */
const LONGEST_CHAIN = 64;

function mapKeys<From, To>(
  record: Record<string, From> | undefined,
  make: (key: string, value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record ?? {}).map(([key, value]) => [key, make(key, value)]));
}

const warningOf = ({ name, source }: ComponentSpec, message: string): Diagnostic =>
  warningAt(source(), `${name}: ${message}`);

/** The machine: its components, each made after those that it names. */
export class Plant {
  readonly steps: Steps;
  readonly incidents: Incidents;
  /** The contacts that are not looked for, because their solids overlap at time 0. */
  readonly overlaps: Diagnostic[];
  readonly overlappingPairs: [string, string][];
  /** What a motor or a piston moves, apart from conveyors. */
  readonly mechanisms: { name: string; travel: Travel }[] = [];
  private readonly sights = new Sights();
  private readonly made = new Map<string, Component>();
  private readonly depths = new Map<string, number>();
  private readonly making = new Set<string>();
  private readonly takenPorts = new Map<string, string>();

  /** `pulseOutputAt` gives the pulse output that an input is wired straight to, if it is. */
  constructor(
    private readonly simulation: Simulation,
    private readonly specs: ComponentSpec[],
    readonly twin: Pick<TwinSpec, "wires" | "physicsStep" | "physics" | "contacts">,
    readonly world: PartsWorld | undefined,
    private readonly pulseOutputAt: (input: string) => PulseLine | undefined,
  ) {
    this.steps = new Steps(simulation.clock, twin.physicsStep);
    this.incidents = new Incidents(simulation);
    world?.onIncident(this.report);
    for (const spec of specs) this.make(spec);
    const problems = new Problems();
    for (const { spec, behaviour } of this.components) problems.attempt(spec.source(), () => behaviour.verify?.());
    problems.throwIfAny();
    const overlaps = joinPhysics({ simulation, steps: this.steps, world, report: this.report }, this.components, twin);
    this.overlaps = overlaps.map(({ warning }) => warning);
    this.overlappingPairs = overlaps.map(({ names }) => names);
  }

  /** In the order of the twin file. */
  get components(): Component[] {
    return this.specs.map((spec) => this.make(spec));
  }

  component(name: string): Component {
    return this.make(this.specOf(name));
  }

  /** Where a component is in the world now. */
  placeOf(component: Component): Vector {
    return placeOf(component, this.simulation.clock.now);
  }

  private readonly report: ReportIncident = (topic, { components, message, ...incident }) => {
    const names = [...new Set(components)].filter(Boolean);
    this.simulation.report(topic, () => warningOf(this.specOf(names[0]), message));
    this.incidents.add(topic, { ...incident, components: names, message: `${names[0]}: ${message}` });
  };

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
    const links = mapKeys(definition.links, (key, link) => this.portFor(spec, key, link) as Ports[keyof Ports]);
    const { frame, carrier } = this.place(spec, { name, parameters, links });
    const setting = { name, parameters, links, frame };
    const inputs = mapKeys(definition.inputs, (key): Line => {
      const output = this.pulseOutputAt(`${name}.${key}`);
      return output ? new PulseInput(simulation, output) : new Signal(simulation);
    });
    const outputs = mapKeys(definition.outputs, () => new Signal(simulation));
    const switches = mapKeys(
      { ...definition.controls, ...definition.faults },
      (key) => new Signal(simulation, definition.controls?.[key]?.start),
    );
    const levels = {
      ...mapKeys(definition.analogInputs, () => new Level(simulation)),
      ...mapKeys(definition.dials, (_, { start, range }) => new Level(simulation, start ?? range[0])),
    };
    // What happens to a drive happens at its mechanism.
    const driven = "drives" in (definition.links ?? {}) ? spec.links.drives : undefined;
    const incident: Surroundings["incident"] = (kind, topic, message, { at, others = driven ? [driven] : [] } = {}) => {
      const place = at ?? this.placeOf(this.component(driven ?? name));
      this.report(`${name} ${topic}`, { kind, message, components: [name, ...others], at: place });
    };
    const foretell: Surroundings["foretell"] = (foretells, topic, message) =>
      simulation.reportHazard(`${name} ${topic}`, () => warningOf(spec, message), {
        foretells,
        components: driven ? [name, driven] : [name],
      });
    const earlier = travelsOf(simulation).length;
    const behaviour = locate(spec.source(), () =>
      definition.create({
        ...setting,
        simulation,
        steps,
        carrier,
        inputs,
        outputs,
        switches,
        levels,
        get world(): PartsWorld {
          return world ?? refuse(`${definition.type} uses the loose parts. Give its definition looseParts: true.`);
        },
        physics: this.twin.physics,
        sights: this.sights,
        warn: (topic, message) => foretell([], topic, message),
        foretell,
        remark: (topic, message) => simulation.report(`${name} ${topic}`, () => warningOf(spec, message)),
        incident,
        reject: (parameter, message) =>
          refuse(
            message.startsWith("needs ") ? `${name} ${message}` : `${name}.${parameter}: ${message}`,
            spec.source(parameter),
          ),
        isWired: (input) => this.twin.wires.some((wire) => wire.input === `${name}.${input}`),
      }),
    );
    const solids = definition.shape(setting);
    locate(spec.source(), () => requireComplete(definition, behaviour, solids));
    for (const travel of travelsOf(simulation).slice(earlier))
      if (travel.isDrivenOn && !behaviour.ports?.lane) this.mechanisms.push({ name, travel });
    const hard = hardSolidsOf(spec, solids, behaviour, this.twin.physics);
    world?.obstacles.add(name, frame, hard, behaviour.joints ?? {});
    this.sights.add(name, { frame, solids, joints: behaviour.joints ?? {}, hard });
    const lines = { ...outputs, ...behaviour.lines };
    const trim: Component["trim"] = (site) => definition.trim?.(setting, site) ?? [];
    const component = { spec, frame, solids, trim, behaviour, inputs, outputs: lines, switches, levels };
    this.made.set(name, component);
    return component;
  }

  private linked(spec: ComponentSpec, key: string, name: string): Component {
    return this.make(locate(spec.source(key), () => this.specOf(name)));
  }

  private portFor(spec: ComponentSpec, key: string, { port, takes }: Link): Ports[keyof Ports] | undefined {
    const name = spec.links[key];
    if (name === undefined) return undefined;
    const source = spec.source(key);
    const other = this.linked(spec, key, name);
    const offered = other.behaviour.ports?.[port];
    const { type } = other.spec.definition;
    if (!offered) refuse(`${spec.name}.${key} names ${name}, which is a ${type}. Name ${PORT_NOUNS[port]}.`, source);
    const taker = this.takenPorts.get(`${name} ${takes}`);
    if (taker) refuse(`${taker} already has the ${takes} of ${name}. Give ${spec.name} a separate one.`, source);
    if (takes) this.takenPorts.set(`${name} ${takes}`, spec.name);
    return offered;
  }

  private place(
    spec: ComponentSpec,
    choices: Choices<Record<string, unknown>, Record<string, Link>>,
  ): Pick<Surroundings, "carrier"> & { frame: Frame } {
    const { name, mount, definition } = spec;
    const hostName = hostOf(spec);
    if (hostName === undefined) return { frame: frameOnFloor(spec, this.specs) };
    const { frame, behaviour, spec: host } = this.linked(spec, "mount", hostName);
    const depth = 1 + (this.depths.get(hostName) ?? 0);
    if (depth > LONGEST_CHAIN)
      refuse(`More than ${LONGEST_CHAIN} components are mounted one on another. Place ${name} with at.`, spec.source());
    this.depths.set(name, depth);
    if (mount === undefined) return { frame: frameOnSeat(spec, frame, definition.seat?.(choices)) };

    const source = spec.source("mount");
    const linkedHost = hostOf({ ...spec, mount: undefined });
    if (linkedHost) refuse(`${name} is positioned by ${linkedHost}, and moves with it. Remove mount.`, source);
    if (isEnclosed(host)) refuse(`${mount} is in the ${host.definition.place}. Name a part of the machine.`, source);
    const { at, joint, travel } = behaviour.ports?.mount ?? {};
    const carried = frameOnMount(spec, frame, at, joint === undefined ? undefined : behaviour.joints?.[joint]);
    return { frame: carried, carrier: travel && { frame, travel } };
  }
}
