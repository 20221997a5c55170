import { looksLikeAddress, parseAddress } from "../../engine/devices/address.ts";
import { formatOperand } from "../../engine/operands/operand.ts";
import { Plc, type PlcState } from "../../engine/plc.ts";
import { type Diagnostic, Problems, refuse } from "../../engine/simulation/diagnostic.ts";
import { Simulation, type SimulationState } from "../../engine/simulation/simulation.ts";
import { LONGEST_RUN, type Nanoseconds, toSeconds } from "../../engine/simulation/time.ts";
import { quote } from "../../engine/simulation/wording.ts";
import { type Condition, compileCondition, type Reading } from "../expression/evaluation.ts";
import { PartsWorld } from "../parts/parts-world.ts";
import { EVERY_KIND, findMember, readingOf } from "./members.ts";
import { Plant } from "./plant.ts";
import type { Assignment, TwinSpec } from "./spec.ts";
import { parseBit, parseDeviceValue } from "./values.ts";
import { directPulseLine, terminalNumber, Wiring } from "./wiring.ts";

const STATE_VERSION = 1;

/** The whole of a twin at one instant, as plain data that `structuredClone` can carry. */
export interface TwinState {
  version: number;
  /** What the twin was built from. A state fits only a twin that was built from the same. */
  build: string;
  simulation: SimulationState;
}

function describeBuild({ program, components, wires }: TwinSpec): string {
  return JSON.stringify([
    program.model.name,
    program.instructions.map(({ form, operands }) => [form.mnemonic, ...operands.map(formatOperand)].join(" ")),
    components.map(({ name, definition, parameters, links, at, turnDegrees }) => [
      name,
      definition.type,
      parameters,
      links,
      at,
      turnDegrees,
    ]),
    wires.map(({ input, expression }) => [input, expression]),
  ]);
}

/** A PLC and its machine on one clock. */
export class Twin {
  readonly plc: Plc;
  readonly plant: Plant;
  readonly wiring: Wiring;
  private build: string | undefined;

  /** Builds a twin at rest at time 0, with its sensors published and its first scan still to come. */
  static async create(spec: TwinSpec): Promise<Twin> {
    const simulation = new Simulation();
    const hasLooseParts = spec.components.some(({ definition }) => definition.looseParts);
    const world = hasLooseParts ? await PartsWorld.create(simulation) : undefined;
    try {
      return new Twin(spec, simulation, world);
    } catch (error) {
      world?.dispose();
      throw error;
    }
  }

  private constructor(
    readonly spec: TwinSpec,
    private readonly simulation: Simulation,
    world: PartsWorld | undefined,
  ) {
    this.plc = new Plc(simulation, spec.program);
    this.plant = new Plant(simulation, spec.components, world, (input) => directPulseLine(this.plc, spec.wires, input));
    this.wiring = new Wiring(simulation, this.plc, this.plant, spec.wires);
    this.setter(spec.presets)();
  }

  get time(): Nanoseconds {
    return this.simulation.clock.now;
  }

  get state(): PlcState {
    return this.plc.state;
  }

  get diagnostics(): Diagnostic[] {
    return [...this.spec.warnings, ...this.spec.program.warnings, ...this.simulation.diagnostics];
  }

  /**
   * Runs up to a time. `observe` is called after every instant at which anything happened. If it returns true the twin
   * stops there, and so does this return true. Observing never changes the run.
   */
  runUntil(time: Nanoseconds, observe?: () => boolean): boolean {
    if (time > LONGEST_RUN) refuse("A run can last at most 2400 h of virtual time. Shorten it.");
    return this.simulation.clock.runUntil(time, observe);
  }

  /** A device as of the latest END, or a component's terminal or probe as it is now, or `time`. */
  watch(name: string): Reading {
    if (name === "time") return { read: () => toSeconds(this.time), bit: false, unit: "s" };
    if (this.isMember(name)) return readingOf(findMember(this.plant, name, EVERY_KIND, "a terminal or probe"));
    const address = parseAddress(name, this.plc.model.family);
    return { read: this.plc.monitor.watch(address), bit: address.format === "bit" };
  }

  condition(text: string): Condition {
    return compileCondition(text, (name) => this.watch(name));
  }

  /**
   * Checks assignments, and returns what carries them out. An X is forced at its terminal, any other device is written
   * once between scans, and a control or fault is switched at once.
   */
  setter(assignments: readonly Assignment[]): () => void {
    const problems = new Problems();
    const actions = assignments.map(({ name, value, source }) =>
      problems.attempt(source, () => this.actionFor(name, value)),
    );
    problems.throwIfAny();
    return () => {
      for (const action of actions) action?.();
    };
  }

  set(name: string, value: string | number): void {
    this.actionFor(name, String(value))();
  }

  save(): TwinState {
    this.build ??= describeBuild(this.spec);
    return { version: STATE_VERSION, build: this.build, simulation: this.simulation.save() };
  }

  restore(state: TwinState): void {
    this.build ??= describeBuild(this.spec);
    if (state.version !== STATE_VERSION)
      refuse(`The saved state has version ${state.version}. Open it with the fxtwin that saved it.`);
    if (state.build !== this.build) {
      refuse(
        `The saved state is of another program or machine than ${quote(this.spec.name)}. Restore it into the twin that saved it.`,
      );
    }
    this.simulation.restore(state.simulation);
  }

  /** Frees the physics engine's memory. The twin cannot run afterwards. */
  dispose(): void {
    this.plant.world?.dispose();
  }

  private isMember(name: string): boolean {
    if (looksLikeAddress(name)) return false;
    return name.includes(".") || this.spec.components.some((component) => component.name === name);
  }

  private actionFor(name: string, text: string): () => void {
    if (this.isMember(name)) {
      const member = findMember(this.plant, name, ["controls", "faults"], "a control or fault");
      const on = parseBit(name, text);
      return () => member.component.switches[member.name].set(on);
    }
    const address = parseAddress(name, this.plc.model.family);
    const value = parseDeviceValue(address, text);
    if (address.type !== "X") return () => this.plc.monitor.write(address, value);
    const input = terminalNumber(this.plc, name, "X");
    return () => this.wiring.force(input, value === 1);
  }
}
