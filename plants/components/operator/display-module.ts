import { DISPLAY_KEYS, DisplayModule } from "../../../engine/options/display-module.ts";
import { Finishes } from "../../physics/geometry/finishes.ts";
import { box } from "../../physics/geometry/solid.ts";
import { defineComponent } from "../definition/component.ts";

const LEGENDS = { esc: "ESC", minus: "-", plus: "+", ok: "OK" };

export const displayModule = defineComponent({
  type: "fx1n-5dm",
  summary: "The display module of an FX1S or FX1N, as a program controls it through D8158 and D8159.",
  omits: "The operator's own menus, protection, and the editing of presets.",
  place: "panel",
  parameters: {},
  links: {
    plc: { summary: "The PLC that the module is plugged into", port: "plc", takes: "display socket", usual: "plc" },
  },
  probes: {
    value: { summary: "The value shown, or being edited", prominent: true },
    editing: { summary: "A value is being edited", unit: "bit" },
    backlight: { summary: "The backlight is on", unit: "bit" },
  },
  controls: {
    esc: { summary: "Ends an edit, and discards the edited value", latches: false },
    minus: { summary: "Subtracts 1 from the value", latches: false },
    plus: { summary: "Adds 1 to the value", latches: false },
    ok: { summary: "Writes the value, or inverts the bit", latches: false },
  },
  create({ links: { plc }, switches, reject }) {
    if (plc.model.family.processor !== "FX1")
      reject("plc", `The FX1N-5DM does not fit an ${plc.model.family.name}. Use an FX1S or FX1N.`);
    const module = new DisplayModule(plc.hardware, switches);
    return { probes: { value: () => module.value, editing: () => module.editing, backlight: () => module.backlight } };
  },
  shape: () => [
    box([70, 10, 56], [0, -5, 0], Finishes.black),
    box([60, 2, 24], [0, -11, 11], { colour: "#9ec46a" }, { glow: "backlight", shows: "value" }),
    ...DISPLAY_KEYS.map((key, at) =>
      box([14, 4, 12], [16 * at - 24, -12, -15], Finishes.plate, { control: key, label: LEGENDS[key] }),
    ),
  ],
});
