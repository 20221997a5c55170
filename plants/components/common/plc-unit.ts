import type { Plc } from "../../../engine/plc.ts";
import type { Alarm } from "../../../engine/simulation/clock.ts";
import { type Nanoseconds, SECOND } from "../../../engine/simulation/time.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box } from "../../physics/geometry/solid.ts";
import { type ComponentDefinition, defineComponent } from "../definition/component.ts";
import { terminalScrews } from "./fittings.ts";

export const ON_PLC = { plc: { summary: "The PLC that this unit is fitted to", port: "plc", usual: "plc" } } as const;

/** How long the fault `powerDip` lasts. */
export const POWER_DIP: Nanoseconds = SECOND;

/** A PLC as a part of its machine: what it has beside X and Y. A twin makes one for each of its PLCs. */
export function plcUnit(plc: Plc): ComponentDefinition {
  return defineComponent({
    type: "PLC",
    summary: "A main unit.",
    omits: "The PLC's start-up time.",
    place: "cabinet",
    parameters: {},
    inputs: {
      power: { summary: "The PLC's power supply", unwired: "on" },
      run: { summary: "The RUN/STOP switch", unwired: "on" },
    },
    outputs: { running: "On in RUN" },
    faults: {
      flatBattery: "The battery is flat",
      powerDip: "When this fault turns on, the PLC loses power for 1 s",
      stopped: "The PLC is in STOP, even with its switch at RUN",
      linkLost: "The PLC's serial cable is cut",
    },
    create({ simulation, inputs, outputs, switches }) {
      const update = (): void => {
        plc.supply.mains.set(inputs.power.on && !dip.pending);
        plc.runSwitch.set(inputs.run.on && !switches.stopped.on);
      };
      const dip: Alarm = simulation.clock.alarm(update);
      switches.powerDip.onChange((on) => on && dip.after(POWER_DIP));
      for (const line of [inputs.power, inputs.run, switches.powerDip, switches.stopped]) line.onChange(update);
      update();
      plc.serial.cut.follow(switches.linkLost);
      plc.supply.flatBattery.follow(switches.flatBattery);
      outputs.running.follow(plc.running);
      return { ports: { plc } };
    },
    shape: () => [
      box([150, 76, 90], [0, -38, 0], Finishes.enclosure),
      ...[-36, 36].map((z) => box([140, 14, 16], [0, -78, z], Finishes.black)),
      box([104, 2, 22], [-14, -77, 0], Finishes.plate, { label: plc.model.name }),
      box([10, 4, 10], [56, -77, 0], { colour: "#1fa94d" }, { glow: "running" }),
    ],
    trim: () => bothSides((z) => terminalScrews(9, 15, [0, -85, z * 36])),
  });
}
