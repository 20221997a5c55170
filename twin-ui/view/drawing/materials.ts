import {
  BackSide,
  type IUniform,
  type Material,
  MeshNormalMaterial,
  MeshStandardMaterial,
  NoBlending,
  ShaderMaterial,
  type ShaderMaterialParameters,
} from "three";
import { BAND_PITCH, PATTERNS } from "./instance.ts";
import type { Level } from "./levels.ts";
import floorFragment from "./shaders/floor.frag?raw";
import floorVertex from "./shaders/floor.vert?raw";
import haloFragment from "./shaders/halo.frag?raw";
import haloVertex from "./shaders/halo.vert?raw";
import instance from "./shaders/instance.glsl?raw";
import labelFragment from "./shaders/label.frag?raw";
import labelVertex from "./shaders/label.vert?raw";
import light from "./shaders/light.glsl?raw";
import marks from "./shaders/marks.glsl?raw";
import mirroredFragment from "./shaders/mirrored.frag?raw";
import mirroredVertex from "./shaders/mirrored.vert?raw";
import quickFragment from "./shaders/quick.frag?raw";
import quickVertex from "./shaders/quick.vert?raw";
import reliefFragment from "./shaders/relief.frag?raw";
import reliefVertex from "./shaders/relief.vert?raw";
import shade from "./shaders/shade.glsl?raw";
import solidFragment from "./shaders/solid.frag?raw";
import solidVertex from "./shaders/solid.vert?raw";

type Uniforms = Record<string, IUniform>;

/** `relief` writes depth and normals for the lighting, and `plainRelief` does so for a mesh that is no batch. */
export type Materials = Record<
  "solid" | "wall" | "clear" | "label" | "halo" | "floor" | "mirrored" | "relief" | "plainRelief",
  Material
>;

function definesOf(level: Level): Record<string, string | number | boolean> {
  return {
    ...Object.fromEntries(PATTERNS.map((pattern, at) => [pattern.toUpperCase(), at.toFixed(1)])),
    BAND_PITCH: BAND_PITCH.toFixed(1),
    GLOSSY: level.isGlossy,
    DETAILED: level.isDetailed,
  };
}

/** All that a scene is drawn with. What a solid looks like is in its instance, so no edit needs another shader. */
export function materialsFor(level: Level, uniforms: Uniforms): Materials {
  const material = (vertexShader: string, fragmentShader: string, more?: ShaderMaterialParameters): Material =>
    new ShaderMaterial({ uniforms, defines: definesOf(level), vertexShader, fragmentShader, ...more });
  const solid: [string, string] = level.isDetailed
    ? [instance + solidVertex, shade + light + marks + solidFragment]
    : [instance + shade + light + quickVertex, shade + quickFragment];
  const overlaid = { transparent: true, depthWrite: false };
  return {
    // With the usual blending, three.js would compile the same shader a second time for it.
    solid: material(...solid, { blending: NoBlending }),
    wall: material(...solid, {
      blending: NoBlending,
      defines: { ...definesOf(level), ...(level.isDetailed ? {} : { WALL: true }) },
    }),
    clear: material(...solid, overlaid),
    label: material(instance + labelVertex, labelFragment, overlaid),
    halo: material(instance + haloVertex, haloFragment, overlaid),
    floor: material(floorVertex, shade + light + marks + floorFragment),
    mirrored: material(instance + mirroredVertex, light + mirroredFragment, { side: BackSide, blending: NoBlending }),
    relief: material(instance + reliefVertex, reliefFragment, { colorWrite: level.isDetailed }),
    plainRelief: new MeshNormalMaterial(),
  };
}

const SHADED = `
  vec2 shade = shadeAt(cameraPosition - vViewPosition * mat3(viewMatrix), normal * mat3(viewMatrix));
  reflectedLight.directDiffuse *= shade.x;
  reflectedLight.directSpecular *= shade.x;
  reflectedLight.indirectDiffuse *= shade.y;
  reflectedLight.indirectSpecular *= shade.y;`;

/** Lets shadows and occlusion fall on a material of a user's model, unless it is one that no light falls on. */
export function receiveShade(material: Material, level: Level, uniforms: Uniforms): void {
  if (!(material instanceof MeshStandardMaterial)) return;
  const head = level.isDetailed ? `#define DETAILED\n${shade}` : shade;
  material.customProgramCacheKey = () => head;
  material.onBeforeCompile = (shader) => {
    Object.assign(shader.uniforms, uniforms);
    shader.fragmentShader = head + shader.fragmentShader.replace("#include <aomap_fragment>", `$&${SHADED}`);
  };
}
