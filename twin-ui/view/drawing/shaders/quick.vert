// A solid at the lowest quality. Without a graphics card each step for a pixel is dear, so the light is worked out here.
#include <tonemapping_pars_fragment>
#include <colorspace_pars_fragment>

varying vec4 vLit;
#ifndef WALL
varying vec3 vShaded;
varying vec3 vOnMap;
// Lines that repeat on a face: the place among them, in pitches, in two directions.
varying vec2 vAmongLines;
// The share of the pitch that a line takes in each direction, and how much it darkens. Below 0, all else is clear.
flat varying vec3 vLines;
#endif

vec4 onScreen(vec4 light) {
  return sRGBTransferOETF(vec4(NeutralToneMapping(light.rgb), light.a));
}

void main() {
  vec3 size = sizeToDraw();
  vec3 local = vertexOf(size);
  vec3 world = inWorld(local);
  vec3 facing = turned(normalOf(size));
  vec3 toEye = normalize(cameraPosition - world);
  gl_Position = projectionMatrix * viewMatrix * vec4(world, 1.0);
  vLit = onScreen(lookOf(tint, surface.x, surface.y, surface.z, facing, toEye, vec2(1.0, ROOM_IN_SUN)));

  #ifndef WALL
    vShaded = onScreen(lookOf(tint, surface.x, surface.y, surface.z, facing, toEye, vec2(0.0, ROOM_IN_SHADOW))).rgb;
    vOnMap = onSunMap(world, facing);
    vec3 face = abs(normal);
    vAmongLines = vec2(0.0);
    vLines = vec3(0.0);
    if (surface.y == PROFILE) {
      vec2 cells = clamp(floor(size.xy / min(size.x, size.y) + 0.5), 1.0, 4.0);
      vAmongLines = (local.xy / size.xy + 0.5) * cells + 0.5;
      vLines = vec3(0.22 * face.yx, 0.45);
    } else if (surface.y == MESH) {
      vAmongLines = (face.z > 0.5 ? local.xy : face.y > 0.5 ? local.xz : local.yz) / 40.0;
      vLines = vec3(0.09, 0.09, -1.0);
    } else if (surface.y == BELT) {
      vAmongLines.x = (local.x - surface.w) / BAND_PITCH;
      vLines = vec3(0.06, 0.0, 0.2);
    } else if (surface.y == CARDBOARD) {
      vAmongLines.y = local.y / size.y;
      vLines = vec3(0.0, 0.25 * face.z, 0.14);
    }
  #endif
}
