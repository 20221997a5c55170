import { looksLikeAddress, parseAddress } from "../../engine/devices/address.ts";
import { deviceName, rangeName } from "../../engine/devices/device.ts";
import type { Plc } from "../../engine/plc.ts";
import { PulseLine } from "../../engine/signals/pulse-line.ts";
import type { Line, Signal } from "../../engine/signals/signal.ts";
import { Problems, refuse } from "../../engine/simulation/diagnostic.ts";
import type { Simulation } from "../../engine/simulation/simulation.ts";
import { compileCondition, type Reading } from "../expression/evaluation.ts";
import { findMember, lineOf, readingOf, readingOfLine } from "./members.ts";
import type { Plant } from "./plant.ts";
import type { WireSpec } from "./spec.ts";

/** The number of an X or Y that the PLC has a terminal for. */
export function terminalNumber({ model }: Plc, text: string, type: "X" | "Y"): number {
  const address = parseAddress(text, model.family);
  const name = deviceName(address);
  if (address.type !== type) {
    const side =
      type === "X" ? "An X or a component's input goes on the left" : "A Y or a component's output goes on the right";
    refuse(`${name} cannot be wired here. ${side} of the colon, as in X0: start.contact and amp.pulse: Y0.`);
  }
  const count = type === "X" ? model.inputs : model.outputs;
  if (address.number < count) return address.number;
  const larger = model.family.extensible ? `, or name the model ${model.family.name} alone for extension blocks` : "";
  return refuse(`The ${model.name} has no terminal ${name}. Use ${rangeName(type, [0, count - 1])}${larger}.`);
}

/** An input that is wired straight to a pulse output reads that line itself, and so counts without seeing edges. */
export function directPulseLine(plc: Plc, wires: WireSpec[], input: string): Line | undefined {
  const output = /^Y0*([01])$/i.exec(wires.find((wire) => wire.input === input)?.expression.trim() ?? "");
  return output ? plc.outputs[Number(output[1])] : undefined;
}

/** Keeps every input at the value of its expression. */
export class Wiring {
  /** What each wired X is driven by, and what each wired Y drives. */
  readonly captions = { X: new Map<number, string>(), Y: new Map<number, string>() };
  private readonly state: { forced: Map<number, boolean> };
  private readonly wiredLevels = new Map<number, () => boolean>();

  constructor(
    simulation: Simulation,
    private readonly plc: Plc,
    private readonly plant: Plant,
    wires: WireSpec[],
  ) {
    this.state = simulation.keep({ forced: new Map() });
    const problems = new Problems();
    for (const wire of wires) {
      const feed = problems.attempt(wire.inputSource, () => this.feederOf(wire));
      problems.attempt(wire.expressionSource, () => this.connect(wire, feed));
    }
    problems.throwIfAny();
    for (const { spec, inputs } of plant.components) {
      for (const [name, { unwired }] of Object.entries(spec.definition.inputs ?? {})) {
        const isWired = wires.some((wire) => wire.input === `${spec.name}.${name}`);
        if (unwired && !isWired) (inputs[name] as Signal).set(true);
      }
    }
  }

  /** Holds an X terminal at a level whatever its wire says, or gives it back to its wire. */
  force(input: number, level: boolean | undefined): void {
    if (level === undefined) this.state.forced.delete(input);
    else this.state.forced.set(input, level);
    this.plc.inputs[input].set(level ?? this.wiredLevels.get(input)?.() ?? false);
  }

  isForced(input: number): boolean {
    return this.state.forced.has(input);
  }

  /** Returns what takes the level of a wire to its input. A direct pulse line needs nothing. */
  private feederOf({ input, expression }: WireSpec): ((level: () => boolean) => () => void) | undefined {
    if (!looksLikeAddress(input)) {
      const line = lineOf(findMember(this.plant, input, ["inputs"], "an input terminal"));
      return line instanceof PulseLine ? undefined : (level) => () => (line as Signal).set(level());
    }
    const number = terminalNumber(this.plc, input, "X");
    if (this.captions.X.has(number)) refuse(`${input} is wired twice. Join the two in one line, with and or or.`);
    this.captions.X.set(number, expression);
    return (level) => {
      this.wiredLevels.set(number, level);
      return () => this.plc.inputs[number].set(this.state.forced.get(number) ?? level());
    };
  }

  private connect(wire: WireSpec, feed: ReturnType<Wiring["feederOf"]>): void {
    const lines: Line[] = [];
    let readsProbe = false;
    const condition = compileCondition(wire.expression, (name): Reading => {
      if (looksLikeAddress(name)) {
        const number = terminalNumber(this.plc, name, "Y");
        this.captions.Y.set(number, [this.captions.Y.get(number), wire.input].filter(Boolean).join(", "));
        lines.push(this.plc.outputs[number]);
        return readingOfLine(this.plc.outputs[number]);
      }
      const member = findMember(this.plant, name, ["outputs", "probes"], "an output terminal or probe");
      const line = lineOf(member);
      if (line) lines.push(line);
      else readsProbe = true;
      return readingOf(member);
    });
    if (!feed) return;
    const update = feed(condition.holds);
    for (const line of lines) line.onChange(update);
    if (readsProbe) this.plant.steps.each(update);
    update();
  }
}
