import { BufferAttribute, BufferGeometry, DynamicDrawUsage, InterleavedBuffer } from "three";
import type { Outline } from "./forms.ts";
import { Field, STRIDE } from "./instance.ts";

/** Where the picture is seen from, in millimetres, and the angle that one of its pixels covers. */
export interface Eye {
  at: readonly number[];
  pixelAngle: number;
}

/** Trim whose largest face covers fewer pixels, or is narrower, costs as much as any solid and shows next to nothing. */
const [LEAST_AREA, LEAST_WIDTH] = [20, 0.8];

function isSpeck(data: Float32Array, start: number, { at, pixelAngle }: Eye): boolean {
  if (data[start + Field.glow] !== 0) return false;
  const pixel = pixelAngle * Math.hypot(data[start] - at[0], data[start + 1] - at[1], data[start + 2] - at[2]);
  const [x, y, z] = [data[start + Field.size], data[start + Field.size + 1], data[start + Field.size + 2]];
  const longest = Math.max(x, y, z);
  const middle = x + y + z - longest - Math.min(x, y, z);
  return middle < LEAST_WIDTH * pixel || longest * middle < LEAST_AREA * pixel * pixel;
}

/**
 * Many copies of an outline in one plain geometry, whose every vertex has the numbers of its instance. A software renderer
 * sets up each true instance as a draw call of its own, which costs far more than the few triangles of a solid.
 */
export class Copies {
  readonly geometry = new BufferGeometry();
  readonly buffer: InterleavedBuffer;
  private readonly vertices: number;
  /** The numbers that the vertices have. */
  private readonly copied: Float32Array;
  private readonly index: BufferAttribute;
  /** The copies that the index has, in its order. */
  private readonly listed: Int32Array;

  constructor(
    private readonly outline: Outline,
    room: number,
  ) {
    const { index, attributes } = outline;
    this.vertices = attributes.position.count;
    this.copied = new Float32Array(STRIDE * room);
    this.buffer = new InterleavedBuffer(new Float32Array(STRIDE * room * this.vertices), STRIDE).setUsage(
      DynamicDrawUsage,
    );
    this.index = new BufferAttribute(new Uint32Array(room * index.count), 1).setUsage(DynamicDrawUsage);
    this.geometry.setIndex(this.index);
    this.listed = new Int32Array(room).fill(-1);
    for (const [name, { array, itemSize }] of Object.entries(attributes)) {
      const all = new Float32Array(room * array.length);
      for (let copy = 0; copy < room; copy++) all.set(array, copy * array.length);
      this.geometry.setAttribute(name, new BufferAttribute(all, itemSize));
    }
  }

  /** Brings the first `count` copies up to date. Only those that have changed are sent again. */
  show(data: Float32Array, count: number): void {
    const { buffer, copied, vertices } = this;
    const size = STRIDE * vertices;
    for (let start = 0; start < STRIDE * count; start += STRIDE) {
      let same = 0;
      while (same < STRIDE && data[start + same] === copied[start + same]) same++;
      if (same === STRIDE) continue;
      const numbers = data.subarray(start, start + STRIDE);
      copied.set(numbers, start);
      for (let at = 0; at < size; at += STRIDE) buffer.array.set(numbers, start * vertices + at);
      buffer.addUpdateRange(start * vertices, size);
      buffer.needsUpdate = true;
    }
  }

  /** Draws only those of the first `count` that are large enough to be seen. Without an eye, it draws all. */
  list(count: number, eye?: Eye): void {
    const { index, listed, vertices } = this;
    const corners = this.outline.index.array;
    let drawn = 0;
    for (let copy = 0; copy < count; copy++) {
      if (eye && isSpeck(this.copied, copy * STRIDE, eye)) continue;
      if (listed[drawn] !== copy) {
        for (let at = 0; at < corners.length; at++)
          index.array[drawn * corners.length + at] = copy * vertices + corners[at];
        index.needsUpdate = true;
      }
      listed[drawn++] = copy;
    }
    this.geometry.setDrawRange(0, drawn * corners.length);
  }
}
