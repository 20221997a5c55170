import type { z } from "zod";
import type { Line, Signal } from "../../engine/signals/signal.ts";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import type { Solid } from "../geometry/solid.ts";
import type { Pose } from "../geometry/space.ts";
import type { Joint } from "../mechanisms/joint.ts";
import type { Steps } from "../mechanisms/steps.ts";
import type { PartsWorld } from "../parts/parts-world.ts";
import type { Ports } from "./ports.ts";

export interface InputTerminal {
  summary: string;
  /** Its level when nothing is wired to it. Off if left out. */
  unwired?: "on";
}

export interface Probe {
  summary: string;
  /** A unit, or `bit` for on and off. Without one it is a plain count. */
  unit?: string;
  /** Whether the workbench shows it without being asked. */
  prominent?: boolean;
}

/** Something that a person works by hand. */
export interface Control {
  summary: string;
  /** Whether it stays where it is put, or springs back. */
  latches: boolean;
}

/** A parameter that names another component. The link called `on` also makes that component the host's frame. */
export interface Link {
  summary: string;
  port: keyof Ports;
  /** Whether only one component may take this port. */
  exclusive?: boolean;
  /** The component that it names when it is left out. Without one it is required. */
  usual?: string;
}

type Linked<Links extends Record<string, Link>> = { readonly [Name in keyof Links]: Ports[Links[Name]["port"]] };

/** What a component is made from. */
export interface Setting<Parameters, Links extends Record<string, Link>> {
  name: string;
  parameters: Parameters;
  links: Linked<Links>;
  /** Where it stands. A component of the panel or the cabinet stands at the origin here, and is placed when drawn. */
  frame: Pose;
}

/** Everything that a behaviour can reach. What it changes during a run goes into `simulation.keep`. */
export interface Context<
  Parameters,
  Links extends Record<string, Link>,
  In extends string,
  Out extends string,
  Switch extends string,
> extends Setting<Parameters, Links> {
  simulation: Simulation;
  steps: Steps;
  /** Only for a definition with `looseParts`. */
  readonly world: PartsWorld;
  inputs: Readonly<Record<In, Line>>;
  outputs: Readonly<Record<Out, Signal>>;
  /** Its controls and its faults. */
  switches: Readonly<Record<Switch, Line>>;
  /** Reports something that would hurt the real machine, once for each topic. */
  warn(topic: string, message: string): void;
  /** Refuses a parameter that does not go with the others. */
  reject(parameter: string, message: string): never;
}

export interface Behaviour<ProbeName extends string> {
  /** Reading a probe must not change any state. */
  probes?: Record<ProbeName, () => number | boolean>;
  joints?: Record<string, Joint>;
  ports?: Partial<Ports>;
  /** Checks that need the whole machine, once every component exists. */
  verify?(): void;
}

/** Everything about one type of component. Validation, wiring, drawing and the reference page all read this. */
export interface ComponentDefinition<
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Links extends Record<string, Link> = Record<string, Link>,
  In extends string = string,
  Out extends string = string,
  ProbeName extends string = string,
  ControlName extends string = string,
  Fault extends string = string,
> {
  type: string;
  summary: string;
  /** What the model leaves out. */
  omits: string;
  /** Where it goes when the twin file gives no position. */
  place: "floor" | "host" | "panel" | "cabinet";
  looseParts?: boolean;
  parameters: Shape;
  links?: Links;
  inputs?: Record<In, InputTerminal>;
  outputs?: Record<Out, string>;
  probes?: Record<ProbeName, Probe>;
  controls?: Record<ControlName, Control>;
  faults?: Record<Fault, string>;
  create(
    context: Context<z.output<z.ZodObject<Shape>>, Links, In, Out, ControlName | Fault>,
  ): Behaviour<NoInfer<ProbeName>>;
  shape(setting: Setting<z.output<z.ZodObject<Shape>>, Links>): Solid[];
}

export function defineComponent<
  Shape extends z.ZodRawShape,
  const Links extends Record<string, Link> = Record<never, Link>,
  In extends string = never,
  Out extends string = never,
  ProbeName extends string = never,
  ControlName extends string = never,
  Fault extends string = never,
>(definition: ComponentDefinition<Shape, Links, In, Out, ProbeName, ControlName, Fault>): ComponentDefinition {
  const { inputs, outputs, probes, controls, faults } = definition;
  const names = [inputs, outputs, probes, controls, faults].flatMap((group) => Object.keys(group ?? {}));
  const twice = names.find((name, at) => names.indexOf(name) !== at);
  if (twice) throw new TypeError(`${definition.type} uses the name ${twice} twice`);
  return definition as unknown as ComponentDefinition;
}
