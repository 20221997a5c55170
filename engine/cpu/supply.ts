import { Special, SpecialRegister } from "../devices/special.ts";
import type { Hardware } from "../hardware/hardware.ts";
import { Delay } from "../signals/delay.ts";
import { Signal } from "../signals/signal.ts";
import { MILLISECOND } from "../simulation/time.ts";

const RIDE_THROUGH_MILLISECONDS = 10;
const LONGEST_RIDE_THROUGH_MILLISECONDS = 100;
const BATTERY_DECIVOLTS = { good: 36, flat: 20 };

/** The PLC's power supply, which rides through short dips (6-7), and its battery. */
export class Supply {
  readonly mains: Signal;
  readonly flatBattery: Signal;
  /** Whether the CPU has power. */
  readonly live: Signal;
  private readonly state: { dipped: boolean };

  constructor(private readonly hardware: Hardware) {
    const { simulation, memory, family } = hardware;
    this.mains = new Signal(simulation, true);
    this.flatBattery = new Signal(simulation);
    this.live = new Signal(simulation, true);
    this.state = simulation.keep({ dipped: false });
    const holdUp = new Delay(simulation.clock, this.live);
    const monitored = family.battery;
    this.mains.onChange((on) => {
      // 10-1: a unit on DC is set to -5, for 5 ms.
      const set = Math.min(
        Math.abs(memory.words[SpecialRegister.rideThroughMilliseconds]),
        LONGEST_RIDE_THROUGH_MILLISECONDS,
      );
      if (monitored && simulation.clock.started && this.live.on) {
        memory.bits[Special.powerFailure] = on ? 0 : 1;
        this.state.dipped ||= on;
      }
      holdUp.request(on, on ? 0 : (monitored ? set : RIDE_THROUGH_MILLISECONDS) * MILLISECOND);
    });
  }

  /** Whether the latched devices outlast a power cut. */
  get keepsMemory(): boolean {
    return !(this.hardware.family.battery && this.flatBattery.on);
  }

  /** Shows the battery, and a dip since the last time, for one cycle. */
  show(): void {
    if (!this.hardware.family.battery) return;
    const { bits, words } = this.hardware.memory;
    words[SpecialRegister.batteryDecivolts] = this.flatBattery.on ? BATTERY_DECIVOLTS.flat : BATTERY_DECIVOLTS.good;
    bits[Special.batteryLow] =
      words[SpecialRegister.batteryDecivolts] < words[SpecialRegister.lowBatteryDecivolts] ? 1 : 0;
    bits[Special.batteryLowLatch] |= bits[Special.batteryLow];
    bits[Special.powerDip] = this.state.dipped ? 1 : 0;
    if (this.state.dipped) words[SpecialRegister.powerDips]++;
    this.state.dipped = false;
  }
}
