import { Group, type Material, Mesh, type Object3D, type PerspectiveCamera, type WebGLRenderer } from "three";
import type { Body, Moment, Scene } from "../../../plants/twin/scene/scene.ts";
import { Batch, type Pass } from "./batch.ts";
import { Bodies } from "./bodies.ts";
import type { Kind } from "./drawn-body.ts";
import { type Form, outline, square } from "./forms.ts";
import { spaceOf } from "./framing.ts";
import { Hall, HallUniforms, type Theme } from "./hall.ts";
import { Lettering } from "./lettering.ts";
import type { Level } from "./levels.ts";
import { Layer, Lighting } from "./lighting.ts";
import { type Materials, materialsFor, receiveShade } from "./materials.ts";
import { Parts } from "./parts.ts";

const STILL: Moment = { values: [], poses: [], parts: [] };

/** Each comes after the one before. Whatever else is in the scene has 0, and so comes last. */
const Order = { solid: -3, wall: -2, label: -3, clear: -2, halo: -1 };

/** A scene and its workshop at one level of quality, in metres. It needs no React, so a script can draw with it too. */
export class Drawing extends Group {
  readonly bodies: Bodies;
  readonly parts: Parts;
  readonly hall: Hall;
  private readonly lighting: Lighting;
  private readonly lettering = new Lettering();
  private readonly materials: Materials;
  private readonly colours = new HallUniforms();
  private readonly batches: Batch[] = [];

  constructor(private readonly level: Level) {
    super();
    this.lighting = new Lighting(level);
    const uniforms = { ...this.lighting.uniforms, ...this.colours, lettering: this.lettering.uniform };
    this.materials = materialsFor(level, uniforms);
    this.bodies = new Bodies((kind) => this.batchFor(kind), this.lettering);
    this.parts = new Parts((form) => this.batchFor(form));
    this.hall = new Hall(this.materials, this.colours, () => this.batchFor("wall"));
    this.add(this.bodies, this.parts, this.hall);
  }

  private batchFor(kind: Kind | "wall"): Batch {
    const { materials, level } = this;
    const seen = (name: keyof Materials, order: number): Pass => ({
      material: materials[name],
      layers: [Layer.seen],
      order,
    });
    const relief = (...layers: number[]): Pass => ({ material: materials.relief, layers });
    const formed = (form: string, ...passes: Pass[]): Batch =>
      new Batch(outline(form as Form, level.isDetailed), passes, level.isDetailed);
    const mirrored: Pass = { material: materials.mirrored, layers: [Layer.mirrored] };
    let batch: Batch;
    if (kind === "label" || kind === "halo") batch = new Batch(square(), [seen(kind, Order[kind])], level.isDetailed);
    else if (kind === "wall") batch = formed("box", seen("wall", Order.wall), relief(Layer.occludes), mirrored);
    else if (kind.startsWith("clear ")) batch = formed(kind.replace("clear ", ""), seen("clear", Order.clear));
    else batch = formed(kind, seen("solid", Order.solid), relief(Layer.castsShadow, Layer.occludes), mirrored);
    this.batches.push(batch);
    return batch;
  }

  /** `bodies` are those of the scene that are drawn from their solids. `follow` must come before the next picture. */
  show(scene: Scene, theme: Theme, bodies: Body[] = scene.bodies): void {
    const space = spaceOf(scene);
    this.bodies.show(bodies);
    this.hall.surround(space, theme);
    this.lighting.cover(space);
  }

  follow(moment: Moment = STILL): void {
    this.bodies.follow(moment);
    this.parts.show(moment.parts);
  }

  /** Lets the meshes of a model cast and receive shade as the solids do. */
  light(model: Object3D): void {
    const meshes: Mesh[] = [];
    model.traverse((node) => node instanceof Mesh && meshes.push(node));
    for (const mesh of meshes) {
      const materials: Material[] = [mesh.material].flat();
      for (const material of materials) receiveShade(material, this.level, this.lighting.uniforms);
      if (materials.some(({ transparent }) => transparent)) continue;
      const relief = new Mesh(mesh.geometry, this.materials.plainRelief);
      relief.layers.set(Layer.castsShadow);
      relief.layers.enable(Layer.occludes);
      mesh.add(relief);
    }
  }

  /** `scene` holds this drawing, and whatever else is to be seen. `distance` is that of what the camera looks at. */
  render(renderer: WebGLRenderer, scene: Object3D, camera: PerspectiveCamera, distance: number): void {
    camera.far = this.hall.seenFrom(camera.position);
    camera.near = Math.max(0.01, Math.min(distance / 30, camera.far / 100));
    camera.updateProjectionMatrix();
    const pixelAngle = (2 * camera.projectionMatrixInverse.elements[5]) / renderer.domElement.height;
    const eye = { at: camera.position.toArray().map((metres) => 1000 * metres), pixelAngle };
    // A loose part is drawn however small it is.
    for (const batch of this.batches) batch.flush(batch.parent === this.parts ? undefined : eye);
    this.lighting.prepare(renderer, scene, camera);
    renderer.setClearColor(this.colours.backdrop.value, this.hall.visible ? 1 : 0);
    renderer.render(scene, camera);
  }

  override dispose(): void {
    for (const each of [...this.batches, ...Object.values(this.materials), this.hall, this.lighting, this.lettering])
      each.dispose();
  }
}
