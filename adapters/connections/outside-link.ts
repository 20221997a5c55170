import { setTimeout as sleep } from "node:timers/promises";
import type { Address } from "../../engine/devices/address.ts";
import { FIRST_SPECIAL } from "../../engine/devices/device.ts";
import { Special } from "../../engine/devices/special.ts";
import { InputError, refuse } from "../../engine/simulation/diagnostic.ts";
import { quote } from "../../engine/simulation/wording.ts";
import type { Mirror } from "../../plants/twin/outside/mirror.ts";
import { type Controller, overMc, overProgrammingPort } from "../protocols/controllers.ts";
import type { Area, Ask } from "../protocols/devices.ts";
import { Closed, PATIENCE_MILLISECONDS, Silence, Wire } from "../protocols/wire.ts";
import { dial } from "./endpoints.ts";

const SHORTEST_POLL_MILLISECONDS = 2;
const CONTROLLERS = new Map([
  ["mc", overMc],
  ["programming-port", overProgrammingPort],
]);

export const NOT_EXACT =
  "With an outside PLC the run is no longer pulse-exact: outputs and sensors are one poll late, an output shorter than a poll is missed, pulses are " +
  "rebuilt from the position registers, and counters, interrupts and dogs get no edges.";

/** The time that a poll takes, in milliseconds. A sensor's answer to an output takes up to two. */
export interface Latency {
  polls: number;
  mean: number;
  worst: number;
}

/** Carries an outside PLC's outputs to the plant, and the plant's sensors to it, as fast as it answers. */
export class OutsideLink {
  readonly latency: Latency = { polls: 0, mean: 0, worst: 0 };
  private written: number[] = [];
  private ending = false;

  /** `address` is such as mc:HOST:PORT or programming-port:COM3. */
  static async open(address: string, mirror: Pick<Mirror, "devices" | "registers" | "outputs">): Promise<OutsideLink> {
    const [, protocol = "", where] = /^([a-z-]+):(?:\/\/)?(.+)$/.exec(address) ?? [];
    const over =
      CONTROLLERS.get(protocol) ??
      refuse(`${quote(address)} has no protocol. Begin the address with mc: or programming-port:.`);
    return new OutsideLink(over(new Wire(await dial(where))), mirror);
  }

  private constructor(
    private readonly controller: Controller,
    private readonly mirror: Pick<Mirror, "devices" | "registers" | "outputs">,
  ) {}

  /** Polls until it is ended, or either side fails. Then the plant's outputs go off, and so do the sensors in the PLC. Returns why it failed. */
  async run(ask: Ask): Promise<string | undefined> {
    const failure = await this.poll(ask).catch((error: unknown) => {
      if (error instanceof Silence) return `The PLC has not answered for ${PATIENCE_MILLISECONDS / 1000} s.`;
      if (error instanceof Closed) return "The connection to the PLC was closed.";
      if (error instanceof InputError) return error.message;
      throw error;
    });
    await ask({ kind: "link lost" });
    // A register keeps its value, since 0 may be as dangerous as any other.
    const bits = this.mirror.devices.filter(({ format }) => format === "bit");
    await Promise.resolve(this.written.length > 0 && this.clear(bits)).catch(() => undefined);
    return failure;
  }

  end(): void {
    this.ending = true;
  }

  private async clear(bits: Address[]): Promise<void> {
    for (const bit of bits) await this.write(bit, 0);
  }

  private write({ type, number, format }: Address, value: number): Promise<void> {
    return this.controller.write(
      type as Area,
      number,
      format === "i32" ? [value & 0xffff, value >>> 16] : [value & 0xffff],
    );
  }

  private async poll(ask: Ask): Promise<string | undefined> {
    const { controller, mirror, latency } = this;
    for (let began = performance.now(), read = began; !this.ending; ) {
      const flags = await controller.read("M", FIRST_SPECIAL, Special.outputsDisabled - FIRST_SPECIAL + 1);
      const image = mirror.outputs > 0 ? await controller.read("Y", 0, mirror.outputs) : [];
      const positions: number[] = [];
      for (const register of mirror.registers)
        positions.push(await controller.read("D", register, 2).then(([low, high]) => low | (high << 16)));
      const seconds = (performance.now() - read) / 1000;
      read = performance.now();
      const values = await ask({
        kind: "poll",
        outputs: image.map((on) => (flags.at(-1) ? 0 : on)),
        positions,
        seconds,
      });
      if (typeof values === "string") return "The plant has stopped running.";
      // One is written again in each poll, since a STOP or a power cut of the PLC clears them.
      const again = latency.polls % values.length;
      const before = this.written;
      this.written = values;
      for (const [at, value] of values.entries())
        if (value !== before[at] || at === again) await this.write(mirror.devices[at], value);
      if (performance.now() - began < SHORTEST_POLL_MILLISECONDS) await sleep(SHORTEST_POLL_MILLISECONDS);
      const took = performance.now() - began;
      began += took;
      Object.assign(latency, {
        mean: latency.mean + (took - latency.mean) / ++latency.polls,
        worst: Math.max(took, latency.worst),
      });
    }
    return undefined;
  }
}
