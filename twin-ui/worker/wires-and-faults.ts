import type { WireSpec } from "../../plants/twin/spec.ts";
import { findDevice, nameWithin } from "../../plants/twin/terminals.ts";
import type { Twin } from "../../plants/twin/twin.ts";

/** The wires that begin or end at a component. */
export function wiresOf({ spec }: Twin, component: string): WireSpec[] {
  return spec.wires.filter(({ input, expression }) =>
    `${input} ${expression}`.split(/[^\p{L}\p{N}_.]+/u).some((word) => word.startsWith(`${component}.`)),
  );
}

/** A component's own faults, and those of its wires and of the outputs that drive them. */
export function faultsOf(twin: Twin, component: string): { name: string; summary: string }[] {
  const inputs = wiresOf(twin, component).map(({ input }) => {
    const device = findDevice(twin.plcs, input);
    return device ? nameWithin(device.plc, device.address) : input;
  });
  const { faults, loads } = twin.wiring;
  const own = Object.entries(twin.plant.component(component).spec.definition.faults ?? {});
  return [
    ...own.map(([fault, summary]) => ({ name: `${component}.${fault}`, summary })),
    ...faults.all
      .filter(
        ({ place }) => inputs.includes(place) || loads.get(place)?.some((input) => input.startsWith(`${component}.`)),
      )
      .map(({ name, summary }) => ({ name, summary })),
  ];
}
