import {
  BufferGeometry,
  DynamicDrawUsage,
  Group,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  type InterleavedBuffer,
  InterleavedBufferAttribute,
  type Material,
  Mesh,
  Sphere,
} from "three";
import { Copies, type Eye } from "./copies.ts";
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
  private geometry = new BufferGeometry();
  private used = 0;
  private isChanged = false;
  private copies: Copies | undefined;
  private send: (() => void) | undefined;
  private readonly meshes: Mesh[];

  constructor(
    private readonly outline: Outline,
    passes: Pass[],
    private readonly isInstanced: boolean,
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
    if (STRIDE * Math.max(1, count) > this.data.length) this.makeRoom(Math.max(LEAST_ROOM, Math.ceil(1.5 * count)));
    this.used = count;
    this.isChanged = true;
  }

  write(instances: Float32Array, first: number): void {
    this.data.set(instances, STRIDE * first);
    this.isChanged = true;
  }

  /** Hands over what was written, ahead of a picture. Copies that an eye could hardly see are left out. */
  flush(eye?: Eye): void {
    if (this.isChanged) this.send?.();
    this.copies?.list(this.used, eye);
    this.isChanged = false;
  }

  private makeRoom(room: number): void {
    // three.js frees a buffer only with its geometry.
    this.geometry.dispose();
    this.data = new Float32Array(STRIDE * room);
    const buffer = this.isInstanced ? this.asInstances() : this.asCopies(room);
    this.geometry.boundingSphere = new Sphere();
    for (const [at, name] of ATTRIBUTES.entries())
      this.geometry.setAttribute(name, new InterleavedBufferAttribute(buffer, 4, 4 * at));
    for (const mesh of this.meshes) mesh.geometry = this.geometry;
  }

  private asInstances(): InterleavedBuffer {
    const buffer = new InstancedInterleavedBuffer(this.data, STRIDE).setUsage(DynamicDrawUsage);
    const geometry = new InstancedBufferGeometry().setIndex(this.outline.index);
    for (const [name, each] of Object.entries(this.outline.attributes)) geometry.setAttribute(name, each);
    this.geometry = geometry;
    this.send = () => {
      geometry.instanceCount = this.used;
      buffer.needsUpdate = true;
    };
    return buffer;
  }

  private asCopies(room: number): InterleavedBuffer {
    const copies = new Copies(this.outline, room);
    this.copies = copies;
    this.geometry = copies.geometry;
    this.send = () => copies.show(this.data, this.used);
    return copies.buffer;
  }

  override dispose(): void {
    this.geometry.dispose();
  }
}
