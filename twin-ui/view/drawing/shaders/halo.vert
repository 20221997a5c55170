varying vec2 vPlace;
flat varying vec3 vColour;

void main() {
  // By its middle dimension, so that a bar of a digit does not drown its neighbours.
  vec3 size = METRES * extent.xyz;
  float most = max(size.x, max(size.y, size.z));
  float middle = size.x + size.y + size.z - most - min(size.x, min(size.y, size.z));
  float radius = middle > 0.0 ? 0.7 * middle + min(0.02, 0.7 * middle + 0.005) : 0.0;
  vec3 centre = (viewMatrix * vec4(METRES * place.xyz, 1.0)).xyz;
  vPlace = position.xz;
  vColour = tint.rgb;
  gl_Position = projectionMatrix * vec4(centre - 0.7 * middle * normalize(centre) + vec3(radius * vPlace, 0.0), 1.0);
}
