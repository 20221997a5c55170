import type { Plc } from "../../engine/plc.ts";
import { PulseLine } from "../../engine/signals/pulse-line.ts";
import type { Line, Signal } from "../../engine/signals/signal.ts";
import { isStream } from "../../engine/signals/stream.ts";
import { Problems, refuse } from "../../engine/simulation/diagnostic.ts";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import { compileCondition, type Reading } from "../expression/evaluation.ts";
import { AnalogWiring } from "./analog-wiring.ts";
import { CircuitFaults } from "./circuit-faults.ts";
import { findMember, lineOf, type Member, readingOf, readingOfTime, requireUnambiguous } from "./members.ts";
import type { Plant } from "./plant.ts";
import { MAIN_PLC, type WireSpec } from "./spec.ts";
import { findDevice, requireTerminal } from "./terminals.ts";

/** An X or a component's input. */
interface Input {
  name: string;
  /** Gives it a level. `wired` is whether that comes from its wire. */
  set(level: boolean, wired: boolean): void;
}

/** The line of an expression that is nothing but a pulse output. Reading it whole counts without seeing edges. */
export function pulseLineOf(plcs: readonly Plc[], expression = ""): PulseLine | undefined {
  const [, name = MAIN_PLC, output] = /^(?:(.+)\.)?Y0*([0-2])$/i.exec(expression.trim()) ?? [];
  return output === undefined ? undefined : plcs.find((plc) => plc.name === name)?.hardware.outputs.pulseLines[+output];
}

/** Keeps every input at the value of its expression, unless it is forced. */
export class Wiring {
  /** By a terminal's name: what an X is driven by, or what a Y drives. */
  readonly captions = new Map<string, string>();
  /** By a Y's name, the inputs whose wires name it. */
  readonly loads = new Map<string, string[]>();
  readonly analog: AnalogWiring;
  readonly faults: CircuitFaults;
  private readonly state: { forced: Map<string, boolean>; overridden: Map<string, number> };
  /** By the name of an output or a probe, what follows it in the wires that read it. */
  private readonly followers = new Map<string, (() => void)[]>();
  private readonly wiredLevels = new Map<string, () => boolean>();

  constructor(
    private readonly simulation: Simulation,
    private readonly plcs: readonly Plc[],
    private readonly plant: Plant,
    wires: WireSpec[],
  ) {
    this.state = simulation.keep({ forced: new Map(), overridden: new Map() });
    this.faults = new CircuitFaults(simulation, plcs);
    this.analog = new AnalogWiring(simulation, plant);
    const problems = new Problems();
    const streamed = this.streamWhole(wires);
    for (const wire of wires) {
      const analog = problems.attempt(wire.inputSource, () => this.analogInputAt(wire.input));
      const input = problems.attempt(wire.inputSource, () => (analog ? undefined : this.claim(wire)));
      if (input && !this.isMechanical(wire.input)) this.faults.add("wire", input.name, () => this.update(input));
      problems.attempt(wire.expressionSource, () => {
        if (analog)
          this.analog.connect(analog, wire.expression, (text) => this.sourceOf(wire, text, () => undefined).reading);
        else this.connect(wire, streamed.has(wire) ? undefined : input);
      });
    }
    problems.throwIfAny();
    for (const { spec, inputs } of plant.components) {
      for (const [key, { unwired }] of Object.entries(spec.definition.inputs ?? {})) {
        const name = `${spec.name}.${key}`;
        if (!unwired || wires.some((wire) => wire.input === name)) continue;
        this.wiredLevels.set(name, () => true);
        (inputs[key] as Signal).set(true);
      }
    }
    this.analog.settle();
  }

  /** Returns what holds an input at a level whatever its wire says, or with `undefined` gives it back to its wire. */
  forcer(name: string): (level: boolean | undefined) => void {
    const input = this.inputAt(name);
    if (!input) refuse(`${name} reads a pulse output directly, and cannot be forced. Stop the pulses in the program.`);
    return (level) => {
      if (level === undefined) this.state.forced.delete(input.name);
      else this.state.forced.set(input.name, level);
      this.update(input);
    };
  }

  get forced(): string[] {
    return [...this.state.forced.keys(), ...this.state.overridden.keys(), ...this.analog.forced];
  }

  /** Makes the wires that read an output or a probe see a value, whatever the component does, or with `undefined` ends that. */
  override(name: string, value: number | undefined): void {
    const followers = this.followers.get(name);
    if (!followers)
      refuse(
        `No wire reads the single edges of ${name}, so forcing it would change nothing. Force an X, or inject a fault.`,
      );
    if (value === undefined) this.state.overridden.delete(name);
    else this.state.overridden.set(name, value);
    for (const follow of followers) follow();
  }

  private update({ name, set }: Input): void {
    const forced = this.state.forced.get(name) ?? this.faults.levelAt(name);
    set(forced ?? this.wiredLevels.get(name)?.() ?? false, forced === undefined);
  }

  /** There is none to set where a component reads a pulse output's own line. */
  private inputAt(text: string): Input | undefined {
    requireUnambiguous(this.plant, text);
    const device = findDevice(this.plcs, text);
    if (!device) {
      const line = lineOf(findMember(this.plant, text, ["inputs", "analogInputs"], "an input terminal"));
      if (!line) refuse(`${text} is an analog input. Set it to a number with its unit.`);
      return line instanceof PulseLine ? undefined : { name: text, set: (level) => (line as Signal).set(level) };
    }
    const { plc, number, name } = requireTerminal(device, "X");
    const set = (level: boolean, wired: boolean): void => {
      plc.inputs[number].cutStream(!wired);
      plc.inputs[number].set(level);
    };
    return { name, set };
  }

  private isMechanical(text: string): boolean {
    const [name, member] = text.split(".");
    return this.plant.components.some(({ spec }) => spec.name === name && spec.definition.inputs?.[member]?.notAWire);
  }

  private analogInputAt(text: string): Member | undefined {
    const [name, member] = text.split(".");
    const inputs = this.plant.components.find(({ spec }) => spec.name === name)?.spec.definition.analogInputs ?? {};
    return Object.hasOwn(inputs, member) ? findMember(this.plant, text, ["analogInputs"], "an input") : undefined;
  }

  /** Gives each X that only counts the stream that it is wired straight to, and returns those wires. */
  private streamWhole(wires: WireSpec[]): Set<WireSpec> {
    const outputs = new Map<string, Line>(
      this.plant.components.flatMap(({ spec, outputs }) =>
        Object.entries(outputs).map(([name, line]) => [`${spec.name}.${name}`, line] as const),
      ),
    );
    // A wire that is wrong is refused later, along with the others.
    const candidates = wires.flatMap((wire) => {
      const line = pulseLineOf(this.plcs, wire.expression) ?? outputs.get(wire.expression.trim());
      const device = new Problems().attempt({}, () => findDevice(this.plcs, wire.input));
      return line && isStream(line) && device?.address.type === "X" ? { wire, line, ...device } : [];
    });
    return new Set(
      this.plcs.flatMap((plc) => {
        const own = candidates.filter((each) => each.plc === plc);
        const taken = plc.hardware.inputs.stream(new Map(own.map(({ address, line }) => [address.number, line])));
        return own.filter(({ address }) => taken.includes(address.number)).map(({ wire }) => wire);
      }),
    );
  }

  /** Returns the input of a wire, if it has to be kept at the wire's level. */
  private claim({ input: text, expression }: WireSpec): Input | undefined {
    const input = this.inputAt(text);
    if (!input || !findDevice(this.plcs, text)) return input;
    if (this.captions.has(input.name)) refuse(`${text} is wired twice. Join the two in one line, with "and" or "or".`);
    this.captions.set(input.name, expression);
    return input;
  }

  /** What a name in a wire stands for. A probe has no line, and nor has the time. */
  private sourceOf(wire: WireSpec, text: string, follow?: () => void): { reading: Reading; line?: Line } {
    if (text === "time") return { reading: readingOfTime(this.simulation.clock) };
    requireUnambiguous(this.plant, text);
    const device = findDevice(this.plcs, text);
    if (!device) {
      const member = findMember(this.plant, text, ["outputs", "probes", "dials"], "an output terminal or probe");
      const reading = readingOf(member);
      const read = (): number =>
        (this.state.overridden.size > 0 ? this.state.overridden.get(text) : undefined) ?? reading.read();
      if (follow) this.followers.set(text, [...(this.followers.get(text) ?? []), follow]);
      return { reading: { ...reading, read }, line: lineOf(member) };
    }
    const { plc, number, name } = requireTerminal(device, "Y");
    const loads = [...(this.loads.get(name) ?? []), wire.input];
    this.loads.set(name, loads);
    this.captions.set(name, loads.join(", "));
    const line = plc.outputs[number];
    if (follow) this.faults.add("output", name, follow);
    return { reading: { read: () => Number(this.faults.levelAt(name) ?? line.on), bit: true }, line };
  }

  private connect(wire: WireSpec, input: Input | undefined): void {
    const lines: (Line | undefined)[] = [];
    const condition = compileCondition(wire.expression, (text) => {
      const { reading, line } = this.sourceOf(wire, text, input && (() => this.update(input)));
      lines.push(line);
      return reading;
    });
    if (!input) return;
    this.wiredLevels.set(input.name, condition.holds);
    const update = (): void => this.update(input);
    for (const line of lines) line?.onChange(update);
    if (lines.includes(undefined)) this.plant.steps.each(update);
    update();
  }
}
