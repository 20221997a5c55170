import { type Address, readerOf, writeAddress } from "../devices/address.ts";
import { FIRST_SPECIAL, is32BitCounter } from "../devices/device.ts";
import { SpecialRegister } from "../devices/special.ts";
import type { Hardware, Peripheral } from "../hardware/hardware.ts";
import { type DeviceType, rangeOf } from "../models/families.ts";
import type { Line } from "../signals/signal.ts";
import { type Nanoseconds, SECOND } from "../simulation/time.ts";

export const DISPLAY_KEYS = ["esc", "minus", "plus", "ok"] as const;

export type DisplayKey = (typeof DISPLAY_KEYS)[number];

/** Offsets from the register that D8158 names, and from the relay that D8159 names (10-30 to 10-33). */
const Register = { type: 0, number: 1, backlightMinutes: 2, count: 5 } as const;
const Relay = { editRequest: 0, editing: 1, backlightControl: 2, keys: 4, count: 15 } as const;
const USUAL_BACKLIGHT_MINUTES = 10;

// biome-ignore format: a table
const SHOWN: Record<number, [DeviceType, Address["format"]]> = {
  1: ["X", "bit"], 2: ["Y", "bit"], 3: ["M", "bit"], 4: ["S", "bit"], 5: ["T", "i16"], 6: ["C", "i16"], 7: ["D", "i16"], 8: ["D", "i32"],
};

/** The FX1N-5DM as a program controls it. It is served at END. */
export class DisplayModule implements Peripheral {
  private readonly state: { pressed: boolean[]; edited: number | undefined; lastKey: Nanoseconds };

  constructor(
    private readonly hardware: Hardware,
    private readonly keys: Readonly<Record<DisplayKey, Line>>,
  ) {
    this.state = hardware.simulation.keep({ pressed: DISPLAY_KEYS.map(() => false), edited: undefined, lastKey: 0 });
    hardware.attach(this);
  }

  /** The value on the display, or 0 if the program names no device. */
  get value(): number {
    const { shown } = this;
    return this.state.edited ?? (shown ? readerOf(this.hardware.memory, shown)() : 0);
  }

  get editing(): boolean {
    return this.state.edited !== undefined;
  }

  get backlight(): boolean {
    const { bits, words } = this.hardware.memory;
    const [registers, relays] = [this.blockOf("D"), this.blockOf("M")];
    const controlled = registers !== undefined && relays !== undefined && bits[relays + Relay.backlightControl];
    const minutes = (controlled && words[registers + Register.backlightMinutes]) || USUAL_BACKLIGHT_MINUTES;
    return this.hardware.simulation.clock.now - this.state.lastKey < minutes * 60 * SECOND;
  }

  endOfScan(): void {
    const { state, shown } = this;
    const { bits } = this.hardware.memory;
    const pressed = DISPLAY_KEYS.map((key) => this.keys[key].on);
    const struck = DISPLAY_KEYS.find((_, at) => pressed[at] && !state.pressed[at]);
    state.pressed = pressed;
    if (struck) state.lastKey = this.hardware.simulation.clock.now;
    const relays = this.blockOf("M");
    if (relays === undefined) {
      this.stop();
      return;
    }
    for (const [at, on] of pressed.entries()) bits[relays + Relay.keys + at] = on ? 1 : 0;
    if (!shown || shown.type === "X" || !bits[relays + Relay.editRequest]) this.stop();
    else if (this.edit(shown, struck) === "done") {
      bits[relays + Relay.editRequest] = 0;
      this.stop();
    }
    bits[relays + Relay.editing] = this.editing ? 1 : 0;
  }

  stop(): void {
    this.state.edited = undefined;
  }

  // 10-32: OK flips a bit at once, and takes a word's new value. ESC ends the edit.
  private edit(device: Address, key: DisplayKey | undefined): "done" | undefined {
    const { state } = this;
    const { memory } = this.hardware;
    const isBit = device.format === "bit";
    const spare = device.format === "i16" ? 16 : 0;
    const value = isBit ? readerOf(memory, device)() : this.value;
    const change = isBit ? 0 : key === "plus" ? 1 : key === "minus" ? -1 : 0;
    state.edited = isBit && key === "ok" ? 1 - value : ((value + change) << spare) >> spare;
    if (key === "ok") writeAddress(memory, device, state.edited);
    return key === "esc" || (key === "ok" && !isBit) ? "done" : undefined;
  }

  private get shown(): Address | undefined {
    const { words } = this.hardware.memory;
    const registers = this.blockOf("D");
    const kind = registers === undefined ? undefined : SHOWN[words[registers + Register.type]];
    if (registers === undefined || !kind) return undefined;
    const device = { type: kind[0], number: words[registers + Register.number] };
    const last = rangeOf(this.hardware.family, device.type, device.number)?.[1];
    if (last === undefined || (kind[1] === "i32" && device.number === last)) return undefined;
    return { ...device, format: is32BitCounter(device) ? "i32" : kind[1] };
  }

  /** The first control device of a type. A number outside the PLC's range turns the functions off. */
  private blockOf(type: "D" | "M"): number | undefined {
    const [pointer, count] =
      type === "D" ? [SpecialRegister.displayRegisters, Register.count] : [SpecialRegister.displayRelays, Relay.count];
    const first = this.hardware.memory.words[pointer];
    return first >= 0 && first < FIRST_SPECIAL && first + count - 1 <= this.hardware.family.devices[type][0][1]
      ? first
      : undefined;
  }
}
