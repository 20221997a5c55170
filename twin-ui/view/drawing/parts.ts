import { Group, type Ray } from "three";
import { type Material, PART_SHAPES, type PartShape } from "../../../plants/physics/parts/part.ts";
import type { DrawnPart } from "../../../plants/twin/scene/scene.ts";
import type { Batch } from "./batch.ts";
import type { Form } from "./forms.ts";
import { bevelFor, type Look, STRIDE, writeLook, writePlace } from "./instance.ts";
import { distanceTo } from "./measuring.ts";

const FORM: Record<PartShape, Form> = { box: "box", cylinder: "drum", ball: "ball" };

const LOOKS: Record<Material, Pick<Look, "shine" | "pattern">> = {
  cardboard: { pattern: "cardboard" },
  wood: { shine: 0.1, pattern: "wood" },
  stone: { pattern: "stone" },
  rubber: {},
  plastic: { shine: 0.3 },
  glass: { shine: 0.38 },
  aluminium: { shine: 0.5 },
  steel: { shine: 0.75 },
};

export interface PartHit {
  /** In metres. */
  distance: number;
  part: DrawnPart;
}

/** The loose parts, in one batch for each shape. */
export class Parts extends Group {
  private readonly shapes: { shape: PartShape; batch: Batch; parts: DrawnPart[] }[];

  constructor(batchFor: (form: Form) => Batch) {
    super();
    this.shapes = PART_SHAPES.map((shape) => ({ shape, batch: batchFor(FORM[shape]), parts: [] }));
    this.add(...this.shapes.map(({ batch }) => batch));
  }

  show(all: DrawnPart[]): void {
    for (const each of this.shapes) {
      each.parts = all.filter(({ shape }) => shape === each.shape);
      each.batch.resize(each.parts.length);
      for (const [at, { pose, size, colour, material }] of each.parts.entries()) {
        writeLook(each.batch.data, at * STRIDE, { ...LOOKS[material], colour, bevel: bevelFor(size) });
        writePlace(each.batch.data, at * STRIDE, pose, size);
      }
    }
  }

  hit(ray: Ray): PartHit | undefined {
    const hits = this.shapes.flatMap(({ shape, batch, parts }) =>
      parts.flatMap((part, at) => {
        const distance = distanceTo(ray, batch.data, at * STRIDE, FORM[shape]);
        return distance === undefined ? [] : { distance, part };
      }),
    );
    return hits.sort((a, b) => a.distance - b.distance)[0];
  }
}
