// As three.js's MeshNormalMaterial writes it.
varying vec3 vFacing;

void main() {
  gl_FragColor = vec4(0.5 + 0.5 * normalize(vFacing), 1.0);
}
