import { NeutralToneMapping, PerspectiveCamera, Scene as Stage, type Vector3, WebGLRenderer } from "three";
import { boundsOf } from "../../plants/physics/geometry/solid.ts";
import type { Body, Moment, Scene } from "../../plants/twin/scene/scene.ts";
import { Drawing } from "../../twin-ui/view/drawing/drawing.ts";
import { frame, LENS } from "../../twin-ui/view/drawing/framing.ts";
import { LEVELS } from "../../twin-ui/view/drawing/levels.ts";

/** A picture is drawn so many times as wide, and then made smaller. */
const OVERSAMPLING = 2;
/** In degrees. A longer lens than the workbench has keeps what is upright from leaning. */
const FIELD_OF_VIEW = 20;

const renderer = new WebGLRenderer({ alpha: true, antialias: true });
renderer.toneMapping = NeutralToneMapping;
const drawing = new Drawing({ ...LEVELS.High, shadowPixels: 4096, samples: 12 });
const stage = new Stage().add(drawing);
const camera = new PerspectiveCamera(FIELD_OF_VIEW);
camera.up.fromArray(LENS.up);

export interface Shot {
  scene: Scene;
  moment: Moment;
  /** These alone, on a clear background. Without them, the whole scene in its workshop. */
  only?: Body[];
  /** The points that must be in the picture. `cornersOf` gives eight for each solid of some bodies, in metres. */
  subject(cornersOf: (bodies: Body[]) => Vector3[]): Vector3[];
  /** From the subject towards the camera. */
  from: readonly number[];
  /** How much of the picture the subject fills. */
  share: number;
}

export function sheet(width: number, height: number): CanvasRenderingContext2D {
  const context = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  return Object.assign(context as CanvasRenderingContext2D, { imageSmoothingQuality: "high" });
}

/** Draws a shot into a rectangle of a sheet, or over all of it. */
export function photograph(
  { scene, moment, only, subject, from, share }: Shot,
  onto: CanvasRenderingContext2D,
  [left, top, width, height] = [0, 0, onto.canvas.width, onto.canvas.height],
): void {
  drawing.hall.visible = !only;
  drawing.show(only ? { ...scene, bodies: only, bounds: boundsOf(only) ?? scene.bounds } : scene, "light");
  drawing.follow(moment);
  renderer.setSize(OVERSAMPLING * width, OVERSAMPLING * height);
  camera.aspect = width / height;
  const points = subject((bodies) => drawing.bodies.corners((body) => bodies.includes(body)));
  if (points.length === 0) throw new Error("There is nothing to draw.");
  const target = frame(camera, points, from, share);
  drawing.render(renderer, stage, camera, camera.position.distanceTo(target));
  onto.drawImage(renderer.domElement, left, top, width, height);
}
