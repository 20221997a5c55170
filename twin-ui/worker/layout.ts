import type { Scene } from "../../plants/scene/scene.ts";
import type { Component } from "../../plants/twin/plant.ts";
import type { Twin } from "../../plants/twin/twin.ts";
import { terminalsInUse } from "../../plants/twin/usage.ts";
import type { Layout, OperatorDevice, TerminalLayout } from "./protocol.ts";

function terminals(twin: Twin, type: "X" | "Y"): TerminalLayout[] {
  return terminalsInUse(twin, type).map(({ name }) => ({ name, caption: twin.wiring.captions.get(name) ?? "" }));
}

/** Whatever can be clicked or lights up on the panel in 3D is on the flat panel too. */
function operatorDevices({ spec: { name, definition }, solids }: Component): OperatorDevice[] {
  if (definition.place !== "panel") return [];
  const legend = solids.find((solid) => solid.label)?.label ?? name;
  return solids.flatMap(({ control, glow, label = legend, finish: { colour } }): OperatorDevice[] => {
    if (!control) return glow ? [{ name: `${name}.${glow}`, kind: "lamp", label, colour }] : [];
    return [
      {
        name: `${name}.${control}`,
        kind: definition.controls?.[control].latches ? "latching button" : "button",
        label,
        colour,
      },
    ];
  });
}

export function layoutOf(twin: Twin, scene: Scene): Layout {
  return {
    name: twin.spec.name,
    model: twin.plcs.map(({ model }) => model.name).join(" + "),
    scene,
    inputs: terminals(twin, "X"),
    outputs: terminals(twin, "Y"),
    operatorDevices: twin.plant.components.flatMap(operatorDevices),
  };
}
