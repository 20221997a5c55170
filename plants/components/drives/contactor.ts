import { Delay } from "../../../engine/signals/delay.ts";
import { fromMilliseconds } from "../../../engine/simulation/time.ts";
import { COLOURS, Finishes } from "../../physics/geometry/finishes.ts";
import { bothSides, box } from "../../physics/geometry/solid.ts";
import { terminalScrews } from "../common/fittings.ts";
import { defineComponent } from "../definition/component.ts";
import { quantity } from "../definition/parameters.ts";

export const contactor = defineComponent({
  type: "contactor",
  summary: "A contactor, for circuits that do not go through the PLC.",
  omits: "Contact bounce, and the gap in which both contacts are open.",
  place: "cabinet",
  parameters: {
    pickUp: quantity("Time from the coil turning on to the contact closing", "ms", [0.1, 10_000], 15),
    dropOut: quantity("Time from the coil turning off to the contact opening", "ms", [0.1, 10_000], 10),
  },
  inputs: { coil: { summary: "Closes the contact" } },
  outputs: {
    contact: "On while closed",
    mirror: "The mirror contact: on only while the main contact is open. Stays off if the main contact has welded",
  },
  faults: { welded: "Once closed, the contact stays closed", coilOpen: "The coil is burnt out" },
  create({ parameters, simulation, inputs: { coil }, outputs: { contact, mirror }, switches: { welded, coilOpen } }) {
    const armature = new Delay(simulation.clock, contact);
    const update = (): void => {
      const closes = (coil.on && !coilOpen.on) || (welded.on && contact.on);
      armature.request(closes, fromMilliseconds(closes ? parameters.pickUp : parameters.dropOut));
    };
    for (const line of [coil, welded, coilOpen]) line.onChange(update);
    contact.onChange((on) => mirror.set(!on));
    mirror.set(true);
    return {};
  },
  shape: ({ name }) => [
    box([56, 60, 90], [0, -30, 0], Finishes.black),
    box([56, 24, 46], [0, -72, 0], Finishes.enclosure),
    box([48, 2, 14], [0, -85, 12], Finishes.plate, { label: name }),
    box([14, 4, 10], [0, -85, -10], { colour: COLOURS.amber }, { glow: "contact" }),
  ],
  trim: () => bothSides((z) => terminalScrews(3, 17, [0, -60, z * 34])),
});
