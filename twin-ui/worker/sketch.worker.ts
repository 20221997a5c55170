import { expose } from "comlink";
import type { Sketch } from "../../adapters/builder/sketch.ts";
import { Sketcher } from "../../adapters/builder/sketching/sketcher.ts";
import { type Bundle, filesOf } from "../../adapters/files/bundle.ts";

export interface SketchRequest {
  text: string;
  jogged: Record<string, number>;
  /** The text has only a few of the components. The solids of the others are remembered for the next whole sketch. */
  isPart?: true;
}

/** A sketch whose bodies have no solids where the one before had the same. `shapes` has a number for each body's solids. */
export interface SketchUpdate {
  sketch: Sketch;
  shapes: number[];
}

let sketcher: Sketcher;
let sent = new Map<string, number>();
let count = 0;

const sketchWorker = {
  open(bundle: Bundle): void {
    sketcher = new Sketcher(filesOf(bundle), bundle.entry, bundle.options);
  },

  async sketch({ text, jogged, isPart }: SketchRequest): Promise<SketchUpdate> {
    const sketch = await sketcher.sketch(text, jogged);
    const before = sent;
    if (!isPart) sent = new Map();
    const shapes = sketch.scene.bodies.map((body) => {
      const key = JSON.stringify(body.solids);
      const known = sent.get(key) ?? before.get(key);
      if (known !== undefined) body.solids = [];
      const number = known ?? count++;
      sent.set(key, number);
      return number;
    });
    return { sketch, shapes };
  },
};

export type SketchWorker = typeof sketchWorker;

expose(sketchWorker);
