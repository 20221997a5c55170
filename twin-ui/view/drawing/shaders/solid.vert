varying vec3 vWorld;
centroid varying vec3 vNormal;
varying vec3 vLocal;
flat varying vec3 vHalf;
flat varying vec4 vTint;
flat varying vec4 vSurface;

void main() {
  vec3 size = sizeToDraw();
  vLocal = vertexOf(size);
  vWorld = inWorld(vLocal);
  vNormal = turned(normalOf(size));
  vHalf = 0.5 * size;
  vTint = tint;
  vSurface = surface;
  gl_Position = projectionMatrix * viewMatrix * vec4(vWorld, 1.0);
}
