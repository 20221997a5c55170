// The mean of 4 x 4 pixels, of those that are on the same surface.
uniform sampler2D rough;
uniform vec3 sunDirection;
uniform mat4 fromView;

void main() {
  vec2 texel = 1.0 / vec2(textureSize(rough, 0));
  vec2 here = gl_FragCoord.xy * texel;
  vec3 point = pointAt(here);
  vec3 facing = normalAt(here);
  vec3 toSun = sunDirection * mat3(fromView);
  float pixel = 2.0 * fromScreen[1][1] * -point.z * texel.y;
  vec2 sum = vec2(0.0);
  vec2 weights = vec2(0.0);
  for (int at = 0; at < 16; at++) {
    vec2 beside = here + texel * vec2(at % 4 - 2, at / 4 - 2);
    vec3 theirs = normalAt(beside);
    float isLevel = 1.0 - smoothstep(2.0 * pixel, 5.0 * pixel, abs(dot(pointAt(beside) - point, facing)));
    // A face that is one pixel wide has too few samples of its own, so the faces around it count a little.
    float alike = 1e-4 + isLevel * (0.3 + 0.7 * smoothstep(0.2, 0.8, dot(theirs, facing)));
    // What is turned from the sun says nothing about shadows.
    vec2 weight = alike * vec2(1e-3 + smoothstep(0.05, 0.25, dot(theirs, toSun)), 1.0);
    sum += weight * textureLod(rough, beside, 0.0).rg;
    weights += weight;
  }
  gl_FragColor = vec4(sum / weights, 0.0, 1.0);
}
