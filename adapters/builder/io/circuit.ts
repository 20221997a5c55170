import { PULSE_TERMINALS } from "../../../plants/components/drives/pulse-receiver.ts";
import type { Side } from "../../../plants/twin/terminals.ts";
import type { Sketch, SketchComponent, SketchTerminal, SketchWire } from "../sketch.ts";
import { inSeries, keyOf, memberOf, namesIn, ownerOf, treeOf } from "./names.ts";

/** A terminal that a Y or an X can be wired to, for the sake of a component that may lie beyond it. */
export interface End {
  /** Such as `k1.coil`. */
  terminal: string;
  /** The terminal that it works in the end, such as `motor.forward`. */
  works: string;
  /** From the component that was asked about to the one with the terminal. */
  chain: SketchComponent[];
}

/** By type, the contacts that close when `coil` is on. */
const MAKING: Record<string, string> = { contactor: "contact", "control-relay": "no", "timer-relay": "no" };

function group<Item>(items: readonly Item[], keysOf: (item: Item) => string[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items)
    for (const key of new Set(keysOf(item))) groups.set(key, [...(groups.get(key) ?? []), item]);
  return groups;
}

/** What drives what in a sketch, by wires and by links. */
export class Circuit {
  private static readonly known = new WeakMap<Sketch, Circuit>();
  private readonly byName: Map<string, SketchComponent>;
  private readonly byInput: Map<string, SketchWire[]>;
  private readonly bySource: Map<string, SketchWire[]>;
  private readonly byLink: Map<string, SketchComponent[]>;

  private constructor({ components, wires }: Sketch) {
    this.byName = new Map(components.map((component) => [component.name, component]));
    this.byInput = group(wires, ({ input }) => [keyOf(input)]);
    this.bySource = group(wires, ({ expression }) => namesIn(expression));
    this.byLink = group(components, ({ links }) => Object.entries(links).map((link) => link.join(" ")));
  }

  static of(sketch: Sketch): Circuit {
    const circuit = Circuit.known.get(sketch) ?? new Circuit(sketch);
    Circuit.known.set(sketch, circuit);
    return circuit;
  }

  component(name: string | undefined): SketchComponent | undefined {
    return name === undefined ? undefined : this.byName.get(name);
  }

  terminal(name: string): SketchTerminal | undefined {
    return this.component(ownerOf(name))?.terminals.find((each) => each.name === memberOf(name));
  }

  wireTo(input: string): SketchWire | undefined {
    return this.byInput.get(keyOf(input))?.[0];
  }

  wiresFrom(source: string): SketchWire[] {
    return this.bySource.get(keyOf(source)) ?? [];
  }

  /** The components whose `link` names this one. */
  naming({ name }: SketchComponent, link: string): SketchComponent[] {
    return this.byLink.get(`${link} ${name}`) ?? [];
  }

  /** The motor, the amplifier, the inverter or the valve. */
  driverOf(component: SketchComponent): SketchComponent | undefined {
    const [driver] = [...this.naming(component, "drives"), ...this.naming(component, "motor")];
    return driver ?? this.component(component.links.valve);
  }

  /** Why the twin would refuse any wire to an input. */
  objectionTo(input: string): string | undefined {
    const component = this.component(ownerOf(input));
    if (!component) return undefined;
    const { name, type, written } = component;
    const member = memberOf(input);
    const driver = this.driverOf(component);
    if (driver && ["run", "forward", "reverse", "slow", "solenoid"].includes(member))
      return `${driver.name} drives ${name}`;
    const [form] = Object.entries(PULSE_TERMINALS).find(([, names]) => names.some((each) => each === member)) ?? [];
    if (form && component.ports.includes("meter") && form !== (written.pulseInput ?? "pulse-sign"))
      return `the pulse input of ${name} is not ${form}`;
    if (member === "brakeRelease" && !Number.parseFloat(String(written.brakeTorque))) return `${name} has no brake`;
    if (type === "solenoid-valve" && member === "retract" && (written.kind ?? "single") === "single")
      return `${name} has a single solenoid`;
    if (type === "guard-door" && member === "solenoid" && (written.lock ?? "none") === "none")
      return `${name} has no lock`;
    if (type === "safety-relay" && member === "reset" && written.start === "automatic")
      return `${name} starts by itself`;
    return undefined;
  }

  /** Those that are on or off. An analog input for a percentage takes a Y too. */
  switchedInputsOf({ name, terminals }: SketchComponent): string[] {
    return terminals
      .filter(({ kind, units }) => kind === "inputs" || (kind === "analogInputs" && units?.includes("%")))
      .map((terminal) => `${name}.${terminal.name}`)
      .filter((input) => !this.objectionTo(input));
  }

  /** For a Y, where the wire goes that works a component. For an X, the outputs that tell of it. */
  endsOf(component: SketchComponent, side: Side): End[] {
    const ends = side === "Y" ? this.inputsBehind([component]) : this.outputsAbout(component);
    return ends.filter(({ terminal }, at) => ends.findIndex((end) => end.terminal === terminal) === at);
  }

  private inputsBehind(chain: SketchComponent[]): End[] {
    const component = chain[chain.length - 1];
    const driver = this.driverOf(component);
    const own = this.switchedInputsOf(component).flatMap((input) => this.coilsBehind(input, input, chain));
    // A tank is worked by its pumps and valves.
    const workers = component.ports.includes("vessel") ? this.naming(component, "on") : [driver ?? []].flat();
    return [...workers.flatMap((each) => (chain.includes(each) ? [] : this.inputsBehind([...chain, each]))), ...own];
  }

  private coilsBehind(input: string, works: string, chain: SketchComponent[]): End[] {
    const wire = this.wireTo(input);
    const relays = inSeries(wire && treeOf(wire.expression)).flatMap((contact) => {
      const relay = this.component(ownerOf(contact));
      return relay && MAKING[relay.type] === memberOf(contact) && !chain.includes(relay) ? relay : [];
    });
    if (relays.length === 0) return [{ terminal: input, works, chain }];
    return relays.flatMap((relay) => this.coilsBehind(`${relay.name}.coil`, works, [...chain, relay]));
  }

  private outputsAbout(component: SketchComponent): End[] {
    const beside = [...this.naming(component, "on").filter(({ jog }) => !jog), this.driverOf(component) ?? []].flat();
    return [[component], ...beside.map((other) => [component, other])].flatMap((chain) => {
      const { name, terminals } = chain[chain.length - 1];
      const outputs = terminals.filter(({ kind }) => kind === "outputs").map((each) => `${name}.${each.name}`);
      return outputs.map((terminal) => ({ terminal, works: terminal, chain }));
    });
  }
}
