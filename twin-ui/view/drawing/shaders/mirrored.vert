// A solid, upside down under the floor.
uniform float floorLevel;

varying vec3 vNormal;
varying float vHeight;
flat varying vec3 vColour;

void main() {
  vec3 world = inWorld(vertexOf(extent.xyz));
  vNormal = turned(normalOf(extent.xyz));
  vHeight = world.z - floorLevel;
  vColour = tint.rgb;
  gl_Position = projectionMatrix * viewMatrix * vec4(world.xy, floorLevel - vHeight, 1.0);
}
