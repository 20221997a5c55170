uniform float pixelAngle;

varying vec3 vWorld;
centroid varying vec3 vNormal;
varying vec3 vLocal;
flat varying vec3 vHalf;
flat varying vec4 vTint;
flat varying vec4 vSurface;

void main() {
  vec3 size = extent.xyz;
  // A beam that is thinner than a pixel would break up.
  if (surface.y == BEAM) size.xy = max(size.xy, 2.2 * pixelAngle * distance(cameraPosition, METRES * place.xyz) / METRES);
  vLocal = vertexOf(size);
  vWorld = inWorld(vLocal);
  vNormal = turned(normalOf(size));
  vHalf = 0.5 * size;
  vTint = tint;
  vSurface = surface;
  gl_Position = projectionMatrix * viewMatrix * vec4(vWorld, 1.0);
}
