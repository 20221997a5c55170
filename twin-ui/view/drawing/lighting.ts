import {
  Box3,
  type Camera,
  DepthTexture,
  LessEqualCompare,
  LinearFilter,
  Matrix4,
  Mesh,
  NearestFilter,
  type Object3D,
  OrthographicCamera,
  type PerspectiveCamera,
  PlaneGeometry,
  ShaderMaterial,
  Vector2,
  Vector3,
  type WebGLRenderer,
  WebGLRenderTarget,
} from "three";
import type { Level } from "./levels.ts";
import blur from "./shaders/blur.frag?raw";
import occlusion from "./shaders/occlusion.frag?raw";
import screen from "./shaders/screen.vert?raw";
import view from "./shaders/view.glsl?raw";

/** What is only `seen`, such as a handle, casts no shadow and darkens nothing. */
export const Layer = { seen: 0, castsShadow: 1, occludes: 2, mirrored: 3 } as const;

export const SUN_DIRECTION = new Vector3(-0.5, -0.48, 1).normalize();

const ROOF_PIXELS = 512;
/** What the floor mirrors is blurred, so it needs no more rows of pixels than this. */
const MIRROR_ROWS = 240;
/** Room for what moves out of the machine's bounds, in metres. */
const MARGIN = 0.6;

const withDepth = (side: number): WebGLRenderTarget =>
  new WebGLRenderTarget(side, side, {
    depthTexture: new DepthTexture(side, side),
    minFilter: NearestFilter,
    magFilter: NearestFilter,
  });

/** The depth of the machine as it is seen from one direction. */
class DepthMap {
  readonly camera = new OrthographicCamera();
  readonly target: WebGLRenderTarget;
  /** From the world to the map. */
  readonly matrix = new Matrix4();
  /** The width and the depth of what it covers, and the width of one of its pixels, in metres. */
  readonly span = new Vector3();

  constructor(
    private readonly direction: Vector3,
    pixels: number,
  ) {
    this.target = withDepth(pixels);
    // What moves out of the map would else cast a shadow along all that is beyond it.
    this.target.viewport.set(1, 1, pixels - 2, pixels - 2);
    this.camera.layers.set(Layer.castsShadow);
    this.camera.lookAt(direction.clone().negate());
  }

  cover(box: Box3): void {
    const { camera } = this;
    box.getCenter(camera.position);
    camera.updateMatrixWorld();
    const { max } = new Box3().copy(box).applyMatrix4(camera.matrixWorldInverse).expandByScalar(MARGIN);
    const half = Math.max(max.x, max.y);
    const depth = max.z / this.direction.z + 1;
    Object.assign(camera, { left: -half, right: half, top: half, bottom: -half, near: -depth, far: depth });
    camera.updateProjectionMatrix();
    const inner = 0.5 - 1 / this.target.width;
    this.matrix.makeScale(inner, inner, 0.5).setPosition(0.5, 0.5, 0.5);
    this.matrix.multiply(camera.projectionMatrix).multiply(camera.matrixWorldInverse);
    this.span.set(2 * half, 2 * depth, (2 * half) / this.target.width);
  }
}

/**
 * Works out where light falls, ahead of the picture. The materials then read that, so the picture itself is drawn in
 * one pass, with smooth edges, and together with whatever else is in the scene.
 */
export class Lighting {
  private readonly sun: DepthMap;
  private readonly roof = new DepthMap(new Vector3(0, 0, 1), ROOF_PIXELS);
  private readonly relief = withDepth(1);
  private readonly rough = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly smooth = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly mirror = new WebGLRenderTarget(1, 1, { samples: 4 });
  private readonly screen = new PlaneGeometry(2, 2);
  private readonly anywhere = new OrthographicCamera();
  private readonly steps: { mesh: Mesh<PlaneGeometry, ShaderMaterial>; target: WebGLRenderTarget }[];
  readonly uniforms;

  constructor(private readonly level: Level) {
    this.sun = new DepthMap(SUN_DIRECTION, level.shadowPixels);
    const sunDepth = this.sun.target.depthTexture as DepthTexture;
    if (!level.isDetailed)
      Object.assign(sunDepth, { compareFunction: LessEqualCompare, minFilter: LinearFilter, magFilter: LinearFilter });
    this.uniforms = {
      sunDirection: { value: SUN_DIRECTION },
      sunDepth: { value: sunDepth },
      toSun: { value: this.sun.matrix },
      sunSpan: { value: this.sun.span },
      roofDepth: { value: this.roof.target.depthTexture },
      toRoof: { value: this.roof.matrix },
      roofSpan: { value: this.roof.span },
      viewDepth: { value: this.relief.depthTexture },
      viewNormals: { value: this.relief.texture },
      fromScreen: { value: new Matrix4() },
      fromView: { value: new Matrix4() },
      rough: { value: this.rough.texture },
      shadeMap: { value: this.smooth.texture },
      mirrorMap: { value: this.mirror.texture },
      pixelSize: { value: new Vector2() },
      pixelAngle: { value: 0 },
    };
    const step = (shader: string, target: WebGLRenderTarget): (typeof this.steps)[number] => {
      const material = new ShaderMaterial({
        uniforms: this.uniforms,
        defines: { SAMPLES: level.samples },
        vertexShader: screen,
        fragmentShader: view + shader,
      });
      return { mesh: Object.assign(new Mesh(this.screen, material), { frustumCulled: false }), target };
    };
    this.steps = level.isDetailed ? [step(occlusion, this.rough), step(blur, this.smooth)] : [];
  }

  /** `box` holds whatever casts a shadow, in metres. */
  cover(box: Box3): void {
    for (const map of [this.sun, this.roof]) map.cover(box);
  }

  prepare(renderer: WebGLRenderer, scene: Object3D, camera: PerspectiveCamera): void {
    const { uniforms, level } = this;
    const draw = (what: Object3D, from: Camera, target: WebGLRenderTarget): void => {
      renderer.setRenderTarget(target);
      renderer.render(what, from);
    };
    const { x: width, y: height } = renderer.getDrawingBufferSize(new Vector2());
    uniforms.pixelSize.value.set(1 / width, 1 / height);
    uniforms.pixelAngle.value = (2 * camera.projectionMatrixInverse.elements[5]) / height;
    draw(scene, this.sun.camera, this.sun.target);
    if (level.isDetailed) {
      for (const target of [this.relief, this.rough, this.smooth]) target.setSize(width, height);
      draw(scene, this.roof.camera, this.roof.target);
      camera.layers.set(Layer.occludes);
      draw(scene, camera, this.relief);
      uniforms.fromScreen.value.copy(camera.projectionMatrixInverse);
      uniforms.fromView.value.copy(camera.matrixWorld);
      for (const { mesh, target } of this.steps) draw(mesh, this.anywhere, target);
    }
    if (level.isGlossy) {
      this.mirror.setSize(Math.ceil((MIRROR_ROWS * width) / height), MIRROR_ROWS);
      renderer.setClearColor(0, 0);
      camera.layers.set(Layer.mirrored);
      draw(scene, camera, this.mirror);
    }
    camera.layers.set(Layer.seen);
    renderer.setRenderTarget(null);
  }

  dispose(): void {
    const targets = [this.sun.target, this.roof.target, this.relief, this.rough, this.smooth, this.mirror];
    for (const each of [...targets, this.screen, ...this.steps.map(({ mesh }) => mesh.material)]) each.dispose();
  }
}
