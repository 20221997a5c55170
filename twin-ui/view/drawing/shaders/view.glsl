// The depth and the normals of what the camera sees.
uniform highp sampler2D viewDepth;
uniform sampler2D viewNormals;
uniform mat4 fromScreen;

vec3 pointAt(vec2 at) {
  vec2 size = vec2(textureSize(viewDepth, 0));
  vec2 middle = (floor(at * size) + 0.5) / size;
  vec4 point = fromScreen * vec4(2.0 * vec3(middle, textureLod(viewDepth, middle, 0.0).r) - 1.0, 1.0);
  return point.xyz / point.w;
}

vec3 normalAt(vec2 at) {
  return normalize(2.0 * textureLod(viewNormals, at, 0.0).xyz - 1.0);
}
