varying vec3 vNormal;
varying float vHeight;
flat varying vec3 vColour;

void main() {
  // A floor is rough, so what is high above it is lost.
  float strength = exp(-2.2 * max(vHeight, 0.0));
  gl_FragColor = strength * vec4(vColour * (roomLight(vNormal) + SUN * max(0.0, dot(vNormal, sunDirection))), 1.0);
}
