varying vec4 vLit;
#ifndef WALL
varying vec3 vShaded;
varying vec3 vOnMap;
varying vec2 vAmongLines;
flat varying vec3 vLines;
#endif

void main() {
  gl_FragColor = vLit;
  #ifndef WALL
    vec2 pixel = max(fwidth(vAmongLines), 1e-4);
    vec2 near = (0.5 * vLines.xy - abs(fract(vAmongLines + 0.5) - 0.5)) / pixel + 0.5;
    vec2 on = mix(clamp(near, vec2(0.0), min(vLines.xy / pixel, 1.0)), vLines.xy, clamp(3.0 * pixel - 0.75, 0.0, 1.0));
    float line = on.x + on.y - on.x * on.y;
    gl_FragColor.rgb = mix(vShaded, vLit.rgb, sunlightAt(vOnMap)) * (1.0 - line * max(vLines.z, 0.0));
    if (vLines.z < 0.0) gl_FragColor.a = line;
  #endif
}
