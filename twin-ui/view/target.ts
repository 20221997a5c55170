import { type Intersection, Object3D, type Ray, type Raycaster } from "three";

/** Lets the pointer find what is drawn in batches. An event on it carries what `find` returned, as `found`. */
export class Target<Hit extends { distance: number }> extends Object3D {
  constructor(private readonly find: (ray: Ray) => Hit | undefined) {
    super();
  }

  override raycast({ ray }: Raycaster, intersections: Intersection[]): void {
    const found = this.find(ray);
    if (!found) return;
    const { distance } = found;
    const point = ray.at(distance, ray.origin.clone());
    intersections.push(Object.assign({ distance, point, object: this }, { found }));
  }

  foundBy(event: Intersection): Hit {
    return (event as Intersection & { found: Hit }).found;
  }
}
