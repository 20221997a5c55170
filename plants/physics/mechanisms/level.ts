import type { Simulation } from "../../../engine/simulation/simulation.ts";

/** A number from outside a component: what an analog input gets, or where a dial stands. */
export class Level {
  /** The unit that an observer reads it in: that of its wire, or of the latest value that was checked for it. */
  shownIn: string | undefined;
  private readonly state: { value: number; unit: string | undefined };
  private readonly listeners: ((value: number) => void)[] = [];

  constructor(simulation: Simulation, value = 0) {
    this.state = simulation.keep({ value, unit: undefined });
  }

  get value(): number {
    return this.state.value;
  }

  /** Which of an analog input's units the value is in. An input that nothing feeds has none. */
  get unit(): string | undefined {
    return this.state.unit;
  }

  set(value: number, unit?: string): void {
    this.state.value = value;
    this.state.unit = unit;
    for (const listener of this.listeners) listener(value);
  }

  /** Called each time that it is set, to the same value too. */
  onSet(listener: (value: number) => void): void {
    this.listeners.push(listener);
  }
}

/** What sets an actuator: per cent, 0 to 10 V, or 4 to 20 mA. */
export const DEMAND_UNITS = ["%", "V", "mA"] as const;

/** What an input in `DEMAND_UNITS` asks for, from 0 to 1. */
export function demandOf({ value, unit }: Level): number {
  const share = unit === "V" ? value / 10 : unit === "mA" ? (value - 4) / 16 : value / 100;
  return Math.min(1, Math.max(0, share));
}
