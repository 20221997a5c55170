import type { Simulation } from "../../engine/simulation/simulation.ts";
import { compileQuantity, type Scope } from "../expression/evaluation.ts";
import type { Quantity } from "../expression/units.ts";
import type { Level } from "../physics/mechanisms/level.ts";
import type { Member } from "./members.ts";
import type { Plant } from "./plant.ts";

/** Enough for a value to pass through as many components in a row before time 0. */
const SETTLING_ROUNDS = 8;

const nameOf = ({ component, name }: Member): string => `${component.spec.name}.${name}`;

/** Samples the wires of analog inputs at each step. A loop of them therefore always has time in it. */
export class AnalogWiring {
  private readonly wires: { name: string; level: Level; read(): number; unit: string }[] = [];
  private readonly state: { forced: Set<string> };

  constructor(
    simulation: Simulation,
    private readonly plant: Plant,
  ) {
    this.state = simulation.keep({ forced: new Set() });
  }

  connect(input: Member, expression: string, scope: Scope): void {
    const { component, name } = input;
    const source = compileQuantity(expression, scope, component.spec.definition.analogInputs?.[name].units ?? []);
    if (this.wires.length === 0) this.plant.steps.each(() => this.sample());
    component.levels[name].shownIn = source.unit;
    this.wires.push({ name: nameOf(input), level: component.levels[name], ...source });
  }

  settle(): void {
    for (let round = 0; round < SETTLING_ROUNDS; round++) this.sample();
  }

  /** Returns what holds an input at a value, whatever its wire says. */
  forcer(input: Member, { value, unit }: Quantity): () => void {
    const level = input.component.levels[input.name];
    level.shownIn = unit;
    return () => {
      this.state.forced.add(nameOf(input));
      level.set(value, unit);
    };
  }

  get forced(): string[] {
    return [...this.state.forced];
  }

  free(input: Member): void {
    this.state.forced.delete(nameOf(input));
  }

  private sample(): void {
    const { forced } = this.state;
    for (const { name, level, read, unit } of this.wires) {
      if (forced.size > 0 && forced.has(name)) continue;
      const value = read();
      // A division by zero must not poison the state of whatever reads it.
      level.set(Number.isFinite(value) ? value : 0, unit);
    }
  }
}
