import type { z } from "zod";
import type { Line, Signal } from "../../../engine/signals/signal.ts";
import { refuse } from "../../../engine/simulation/diagnostic.ts";
import type { Simulation } from "../../../engine/simulation/simulation.ts";
import type { Solid } from "../../physics/geometry/solid.ts";
import type { Pose, Vector } from "../../physics/geometry/space.ts";
import type { IncidentKind } from "../../physics/incidents.ts";
import type { Frame } from "../../physics/mechanisms/frame.ts";
import type { Joint } from "../../physics/mechanisms/joint.ts";
import type { Level } from "../../physics/mechanisms/level.ts";
import type { PointMass } from "../../physics/mechanisms/point-mass.ts";
import type { Steps } from "../../physics/mechanisms/steps.ts";
import type { Travel } from "../../physics/mechanisms/travel.ts";
import type { PhysicsOptions } from "../../physics/options.ts";
import type { PartsWorld } from "../../physics/parts/parts-world.ts";
import type { Sights } from "../../physics/parts/sights.ts";
import type { Ports } from "./ports.ts";

export interface InputTerminal {
  summary: string;
  /** Its level when nothing is wired to it. Off if left out. */
  unwired?: "on";
  /** It stands for something mechanical, so no wire to it can break. */
  notAWire?: true;
}

export interface AnalogInput {
  summary: string;
  /** The kinds of quantity that it takes, each by the unit in which the component gets it. */
  units: readonly string[];
}

export interface Probe {
  summary: string;
  /** A unit, or `bit` for on and off. Without one it is a plain number. */
  unit?: string;
  /** Whether the workbench shows it without being asked. */
  prominent?: boolean;
}

/** Something that a person switches by hand. */
export interface Control {
  summary: string;
  /** Whether it stays where it is put, or springs back. */
  latches: boolean;
  /** Whether it is on at time 0. */
  start?: boolean;
}

/** Something that a person sets to a number. */
export interface Dial {
  summary: string;
  range: readonly [least: number, most: number];
  /** Where it stands at time 0. At the low end, if left out. */
  start?: number;
  unit?: string;
  /** It takes only multiples of this. */
  step?: number;
  /** Names for its positions, from the low end. */
  choices?: readonly string[];
}

/** A parameter that names another component. One called `on`, `after` or `through` also makes that component its host. */
export interface Link {
  summary: string;
  port: keyof Ports;
  /** What it takes of the other component, if only one can have that. */
  takes?: string;
  /** The component that it names when it is left out. */
  usual?: string;
  optional?: true;
}

type Linked<Links extends Record<string, Link>> = {
  readonly [Name in keyof Links]:
    | Ports[Links[Name]["port"]]
    | (Links[Name] extends { optional: true } ? undefined : never);
};

/** What the twin file says of a component. */
export interface Choices<Parameters, Links extends Record<string, Link>> {
  name: string;
  parameters: Parameters;
  links: Linked<Links>;
}

/** What a component is made from. */
export interface Setting<Parameters, Links extends Record<string, Link>> extends Choices<Parameters, Links> {
  /** Where it stands. A component of the panel or the cabinet stands at the origin here, and is placed when drawn. */
  frame: Frame;
}

/** @internal What the trim of a component can ask about its place in the machine. Points and solids are in its own frame. */
export interface Site {
  /** Its shape. */
  solids: readonly Solid[];
  /** An arm from a point to something near, or else a stand on the floor. None if it is mounted, carried or held already. */
  hold(point: Vector, thickness?: number, longestArm?: number): Solid[];
  /** Whether the light of a sensor may pass through these. */
  isInBeam(solids: Solid[]): boolean;
}

/** What a behaviour of any component can reach. What it changes during a run goes into `simulation.keep`. */
export interface Surroundings {
  simulation: Simulation;
  steps: Steps;
  /** @internal */
  physics: PhysicsOptions;
  /** @internal */
  sights: Sights;
  /** Only for a definition with `looseParts`. */
  readonly world: PartsWorld;
  /** The sliding mechanism that it is mounted on, if there is one. */
  carrier?: { frame: Frame; travel: Travel };
  /** Reports something that would hurt the real machine, once for each topic. */
  warn(topic: string, message: string): void;
  /** @internal Warns of what comes near to an incident. Allowing one of these kinds lets a tuning accept it. */
  foretell(kinds: readonly IncidentKind[], topic: string, message: string): void;
  /** @internal Warns of a limit of the model, which says nothing of harm. */
  remark(topic: string, message: string): void;
  /** @internal Warns, and records an incident. It is at the component's origin, and involves no other, unless `about` says so. */
  incident(kind: IncidentKind, topic: string, message: string, about?: { at?: Vector; others?: string[] }): void;
  /**
   * Refuses a parameter or a wire that does not fit the others. The user reads "name.parameter: message". For a missing
   * parameter, begin the message with "needs ": the user then reads "name needs ...".
   */
  reject(parameter: string, message: string): never;
  isWired(input: string): boolean;
}

export interface Context<
  Parameters,
  Links extends Record<string, Link>,
  In extends string,
  Out extends string,
  Switch extends string,
  Analog extends string,
> extends Setting<Parameters, Links>,
    Surroundings {
  inputs: Readonly<Record<In, Line>>;
  outputs: Readonly<Record<Out, Signal>>;
  /** Its controls and its faults. */
  switches: Readonly<Record<Switch, Line>>;
  /** Its analog inputs, as sampled at the latest step, and its dials. */
  levels: Readonly<Record<Analog, Level>>;
}

export interface Behaviour<ProbeName extends string> {
  /** Reading a probe must not change any state. One with a dial's name gives what that dial shows. */
  probes?: Record<ProbeName, () => number | boolean>;
  /** Outputs that are computed and not switched, such as an encoder's. */
  lines?: Record<string, Line>;
  joints?: Record<string, Joint>;
  ports?: Partial<Ports>;
  /** @internal */
  masses?: PointMass[];
  /** @internal What its world probes follow, if it has no mounting point and its origin says too little. */
  workingPoint?: { joint: string; at: Vector };
  /** Checks that need the whole machine, once every component exists. */
  verify?(): void;
}

/** What can follow a component's name and a dot. */
export interface Members<
  In extends string = string,
  Out extends string = string,
  ProbeName extends string = string,
  ControlName extends string = string,
  Fault extends string = string,
  Analog extends string = string,
  DialName extends string = string,
> {
  inputs?: Record<In, InputTerminal>;
  analogInputs?: Record<Analog, AnalogInput>;
  outputs?: Record<Out, string>;
  probes?: Record<ProbeName, Probe>;
  controls?: Record<ControlName, Control>;
  dials?: Record<DialName, Dial>;
  faults?: Record<Fault, string>;
}

export type MemberKind = keyof Members;

// biome-ignore format: a list
export const EVERY_KIND: readonly MemberKind[] = ["outputs", "probes", "inputs", "analogInputs", "controls", "dials", "faults"];

type Parsed<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** Everything about one type of component. Validation, wiring, drawing and the reference page all read this. */
export interface ComponentDefinition<
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Links extends Record<string, Link> = Record<string, Link>,
  In extends string = string,
  Out extends string = string,
  ProbeName extends string = string,
  ControlName extends string = string,
  Fault extends string = string,
  Analog extends string = string,
  DialName extends string = string,
> extends Members<In, Out, ProbeName, ControlName, Fault, Analog, DialName> {
  type: string;
  summary: string;
  /** What the model leaves out. */
  omits: string;
  /** Where it goes when the twin file gives it no position and no host. */
  place: "floor" | "panel" | "cabinet";
  /** Whether it stays level on a host that is tilted. */
  staysLevel?: boolean;
  looseParts?: boolean;
  /** @internal Nothing collides with any of its solids, as with a sensor, whose drawn size is only a symbol. */
  drawnOnly?: boolean;
  /** @internal The first version of twin file in which it works. */
  since?: 2;
  parameters: Shape;
  links?: Links;
  /** Members that follow from its parameters. They are added to the others, or take the place of those of their name. */
  membersFor?(parameters: Parsed<Shape>): Members<In, Out, ProbeName, ControlName, Fault, Analog, DialName>;
  /** Where its origin is in the frame of its host. At the host's own origin, if left out. */
  seat?(choices: Choices<Parsed<Shape>, Links>): Pose | undefined;
  create(
    context: Context<Parsed<Shape>, Links, In, Out, ControlName | Fault, Analog | DialName>,
  ): Behaviour<NoInfer<ProbeName>>;
  shape(setting: Setting<Parsed<Shape>, Links>): Solid[];
  /** @internal What only the picture adds to its shape. Nothing collides with it, no sensor sees it, and a headless run never asks. */
  trim?(setting: Setting<Parsed<Shape>, Links>, site: Site): Solid[];
}

export function namesOf(members: Members, kinds: readonly MemberKind[]): string[] {
  return kinds.flatMap((kind) => Object.keys(members[kind] ?? {}));
}

function requireDistinctNames(definition: ComponentDefinition): ComponentDefinition {
  const names = namesOf(definition, EVERY_KIND);
  const twice = names.find((name, at) => names.indexOf(name) !== at);
  if (twice) refuse(`This ${definition.type} uses the name ${twice} twice. Rename one of the two.`);
  return definition;
}

export function defineComponent<
  Shape extends z.ZodRawShape,
  const Links extends Record<string, Link> = Record<never, Link>,
  In extends string = never,
  Out extends string = never,
  ProbeName extends string = never,
  ControlName extends string = never,
  Fault extends string = never,
  Analog extends string = never,
  DialName extends string = never,
>(
  definition: ComponentDefinition<Shape, Links, In, Out, ProbeName, ControlName, Fault, Analog, DialName>,
): ComponentDefinition {
  return requireDistinctNames(definition as unknown as ComponentDefinition);
}

/** The definition of one component, with the members that its parameters give it. */
export function specialise(definition: ComponentDefinition, parameters: Record<string, unknown>): ComponentDefinition {
  const more = definition.membersFor?.(parameters);
  if (!more) return definition;
  const merged = EVERY_KIND.map((kind) => [kind, { ...definition[kind], ...more[kind] }]);
  return requireDistinctNames({ ...definition, ...Object.fromEntries(merged) });
}
