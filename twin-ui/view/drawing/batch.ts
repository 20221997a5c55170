import {
  DynamicDrawUsage,
  Group,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  type Material,
  Mesh,
  Sphere,
} from "three";
import type { Outline } from "./forms.ts";
import { STRIDE } from "./instance.ts";

/** The shaders' names for the numbers of an instance, four at a time. */
const ATTRIBUTES = ["place", "turn", "extent", "tint", "surface"];
const LEAST_ROOM = 64;

/** One way in which a batch is drawn. */
export interface Pass {
  material: Material;
  /** Of the cameras that see it. */
  layers: number[];
  order?: number;
}

/** Any number of things of one form, in one draw call for each pass. */
export class Batch extends Group {
  data = new Float32Array(0);
  private geometry = new InstancedBufferGeometry();
  private buffer: InstancedInterleavedBuffer | undefined;
  private readonly meshes: Mesh[];

  constructor(
    private readonly outline: Outline,
    passes: Pass[],
  ) {
    super();
    this.meshes = passes.map(({ material, layers, order = 0 }) => {
      const mesh = Object.assign(new Mesh(this.geometry, material), { frustumCulled: false, renderOrder: order });
      mesh.raycast = () => undefined;
      mesh.layers.disableAll();
      for (const layer of layers) mesh.layers.enable(layer);
      return mesh;
    });
    this.add(...this.meshes);
    this.resize(0);
  }

  /** All of `data` must be written after this. */
  resize(count: number): void {
    if (!this.buffer || count > this.buffer.count) {
      // three.js frees a buffer only with its geometry.
      this.geometry.dispose();
      this.data = new Float32Array(STRIDE * Math.max(LEAST_ROOM, 2 * count));
      this.buffer = new InstancedInterleavedBuffer(this.data, STRIDE).setUsage(DynamicDrawUsage);
      this.geometry = Object.assign(new InstancedBufferGeometry(), { boundingSphere: new Sphere() });
      this.geometry.setIndex(this.outline.index);
      for (const [name, each] of Object.entries(this.outline.attributes)) this.geometry.setAttribute(name, each);
      for (const [at, name] of ATTRIBUTES.entries())
        this.geometry.setAttribute(name, new InterleavedBufferAttribute(this.buffer, 4, 4 * at));
      for (const mesh of this.meshes) mesh.geometry = this.geometry;
    }
    this.geometry.instanceCount = count;
    this.buffer.needsUpdate = true;
  }

  write(instances: Float32Array, first: number): void {
    this.data.set(instances, STRIDE * first);
    if (this.buffer) this.buffer.needsUpdate = true;
  }

  override dispose(): void {
    this.geometry.dispose();
  }
}
