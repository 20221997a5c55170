import { Special, SpecialRegister } from "../devices/special.ts";
import type { Hardware, Peripheral } from "../hardware/hardware.ts";
import { MICROSECOND } from "../simulation/time.ts";

const TICK = 100 * MICROSECOND;

/** D8099 (10-7): counts tenths of a millisecond from 0 to 32767 and round again, while M8099 is on. */
export class RingTimer implements Peripheral {
  private readonly state: { running: boolean; ticks: number };

  constructor(private readonly hardware: Hardware) {
    this.state = hardware.simulation.keep({ running: false, ticks: 0 });
  }

  sync(): void {
    const { state } = this;
    const { memory, simulation } = this.hardware;
    const ticks = Math.floor(simulation.clock.now / TICK);
    if (state.running)
      memory.words[SpecialRegister.ringTimer] =
        (memory.words[SpecialRegister.ringTimer] + ticks - state.ticks) & 0x7fff;
    state.ticks = ticks;
    state.running = memory.bits[Special.ringTimer] === 1;
  }

  stop(): void {
    this.state.running = false;
  }
}
