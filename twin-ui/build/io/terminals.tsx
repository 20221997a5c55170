import type { ReactNode } from "react";
import type { Sketch, SketchComponent } from "../../../adapters/builder/sketch.ts";

export function Terminals({ component }: { component: SketchComponent; sketch: Sketch }): ReactNode {
  return (
    <section aria-label="Terminals">
      {component.terminals.map(({ name }) => (
        <p key={name}>{name}</p>
      ))}
    </section>
  );
}
