// How much of a pixel is on a line that is so wide, and whose middle is so far away.
float onLine(float away, float width, float pixel) {
  return clamp((0.5 * width - abs(away)) / pixel + 0.5, 0.0, min(1.0, width / pixel));
}

// The same for lines that repeat. Where they are too fine to tell apart, it is their mean.
float onLines(float at, float pitch, float width, float pixel) {
  float near = onLine((fract(at / pitch + 0.5) - 0.5) * pitch, width, pixel);
  return mix(near, width / pitch, smoothstep(0.25, 0.6, pixel / pitch));
}

#ifdef DETAILED
float chance(vec2 cell) {
  uvec2 bits = uvec2(ivec2(cell) + 32768) * uvec2(1597334673u, 3812015801u);
  return float((bits.x ^ bits.y) * 1597334673u >> 8) / 16777216.0;
}

// Smooth, and between -0.5 and 0.5.
float mottle(vec2 at) {
  vec2 cell = floor(at);
  vec2 within = smoothstep(0.0, 1.0, at - cell);
  float low = mix(chance(cell), chance(cell + vec2(1, 0)), within.x);
  return mix(low, mix(chance(cell + vec2(0, 1)), chance(cell + 1.0), within.x), within.y) - 0.5;
}
#else
float mottle(vec2 at) {
  return 0.0;
}
#endif
