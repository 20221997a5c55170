varying vec2 vPlace;
flat varying vec3 vColour;

void main() {
  float near = max(0.0, 1.0 - length(vPlace));
  gl_FragColor = vec4(vColour / max(0.05, max(vColour.r, max(vColour.g, vColour.b))), 0.65 * near * near);
  #include <colorspace_fragment>
}
