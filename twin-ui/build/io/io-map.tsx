import type { ReactNode } from "react";
import type { Sketch } from "../../../adapters/builder/sketch.ts";

export function IoMap({ sketch }: { sketch: Sketch }): ReactNode {
  return (
    <section aria-label="I/O map">
      {sketch.points.map(({ name, comment }) => (
        <p key={name}>{`${name} ${comment ?? ""}`}</p>
      ))}
    </section>
  );
}
