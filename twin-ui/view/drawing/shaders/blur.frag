// The mean of 4 x 4 pixels, of those that are on the same surface.
uniform sampler2D rough;

void main() {
  vec2 texel = 1.0 / vec2(textureSize(rough, 0));
  vec2 here = gl_FragCoord.xy * texel;
  vec3 point = pointAt(here);
  vec3 facing = normalAt(here);
  float pixel = 2.0 * fromScreen[1][1] * -point.z * texel.y;
  vec3 sum = vec3(0.0);
  for (int at = 0; at < 16; at++) {
    vec2 beside = here + texel * vec2(at % 4 - 2, at / 4 - 2);
    float isLevel = 1.0 - smoothstep(pixel, 3.0 * pixel, abs(dot(pointAt(beside) - point, facing)));
    float weight = 1e-3 + isLevel * smoothstep(0.2, 0.8, dot(normalAt(beside), facing));
    sum += weight * vec3(textureLod(rough, beside, 0.0).rg, 1.0);
  }
  gl_FragColor = vec4(sum.xy / sum.z, 0.0, 1.0);
}
