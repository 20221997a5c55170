varying vec3 vFacing;

void main() {
  vFacing = mat3(viewMatrix) * turned(normalOf(extent.xyz));
  gl_Position = projectionMatrix * viewMatrix * vec4(inWorld(vertexOf(extent.xyz)), 1.0);
}
