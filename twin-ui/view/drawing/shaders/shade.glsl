// `shadeAt` gives the share of the sun's light, and of the room's, that reaches a point which is being drawn.
#ifdef SAMPLES

uniform sampler2D shadeMap;
uniform highp sampler2D viewDepth;
uniform vec2 pixelSize;

vec2 shadeAt(vec3 world, vec3 facing) {
  vec2 here = gl_FragCoord.xy * pixelSize;
  vec2 texel = 1.0 / vec2(textureSize(shadeMap, 0));
  vec2 best = here;
  float least = abs(textureLod(viewDepth, here, 0.0).r - gl_FragCoord.z) - fwidth(gl_FragCoord.z) * texel.x / pixelSize.x;
  // At an edge the map may hold what is behind or in front, and then a neighbour holds this surface.
  if (least > 1e-6)
    for (int at = 0; at < 9; at++) {
      vec2 beside = here + texel * vec2(at % 3 - 1, at / 3 - 1);
      float apart = abs(textureLod(viewDepth, beside, 0.0).r - gl_FragCoord.z);
      if (apart < least) {
        least = apart;
        best = (floor(beside / texel) + 0.5) * texel;
      }
    }
  return textureLod(shadeMap, best, 0.0).rg;
}

#else

uniform highp sampler2DShadow sunDepth;
uniform mat4 toSun;
// The width and the depth of what the map covers, and the width of one of its pixels, in metres.
uniform vec3 sunSpan;

vec2 shadeAt(vec3 world, vec3 facing) {
  vec3 at = (toSun * vec4(world + 1.6 * sunSpan.z * facing, 1.0)).xyz;
  bool isCovered = all(lessThan(abs(at.xy - 0.5), vec2(0.5)));
  float lit = isCovered ? textureLod(sunDepth, vec3(at.xy, min(at.z, 1.0) - 0.5 * sunSpan.z / sunSpan.y), 0.0) : 1.0;
  // With no occlusion, what is in shadow is taken to get less of the room's light too.
  return vec2(lit, 0.86 + 0.12 * lit);
}

#endif
