// `shadeAt` gives the share of the sun's light, and of the room's, that reaches a point which is being drawn.
#ifdef DETAILED

uniform sampler2D shadeMap;
uniform highp sampler2D viewDepth;
uniform vec2 pixelSize;

vec2 shadeAt(vec3 world, vec3 facing) {
  vec2 here = gl_FragCoord.xy * pixelSize;
  vec2 best = here;
  float least = abs(textureLod(viewDepth, here, 0.0).r - gl_FragCoord.z) - fwidth(gl_FragCoord.z);
  // At an edge the map may hold what is behind or in front, and then a neighbour holds this surface.
  if (least > 1e-6)
    for (int at = 0; at < 9; at++) {
      vec2 beside = here + pixelSize * vec2(at % 3 - 1, at / 3 - 1);
      float apart = abs(textureLod(viewDepth, beside, 0.0).r - gl_FragCoord.z);
      if (apart < least) {
        least = apart;
        best = beside;
      }
    }
  return textureLod(shadeMap, best, 0.0).rg;
}

#else

uniform highp sampler2DShadow sunDepth;
uniform mat4 toSun;
// The width and the depth of what the map covers, and the width of one of its pixels, in metres.
uniform vec3 sunSpan;

// With no occlusion, what is in shadow is taken to get less of the room's light too.
const float ROOM_IN_SUN = 0.95;
const float ROOM_IN_SHADOW = 0.84;

vec3 onSunMap(vec3 world, vec3 facing) {
  return (toSun * vec4(world + 1.6 * sunSpan.z * facing, 1.0)).xyz - vec3(0.0, 0.0, 0.5 * sunSpan.z / sunSpan.y);
}

// The rim of the map is empty, so whatever is beyond it is lit.
float sunlightAt(vec3 onMap) {
  return textureLod(sunDepth, vec3(onMap.xy, min(onMap.z, 1.0)), 0.0);
}

vec2 shadeAt(vec3 world, vec3 facing) {
  float lit = sunlightAt(onSunMap(world, facing));
  return vec2(lit, mix(ROOM_IN_SHADOW, ROOM_IN_SUN, lit));
}

#endif
