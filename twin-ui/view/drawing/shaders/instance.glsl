// The numbers of an instance, as instance.ts lays them out.
attribute vec3 inset;
attribute vec4 place;
attribute vec4 turn;
attribute vec4 extent;
attribute vec4 tint;
attribute vec4 surface;

uniform float pixelAngle;

const float METRES = 0.001;

vec3 turned(vec3 v) {
  return v + 2.0 * cross(turn.xyz, cross(turn.xyz, v) + turn.w * v);
}

vec3 inWorld(vec3 local) {
  return METRES * (place.xyz + turned(local));
}

// The millimetres that a pixel covers, where the instance is.
float pixelHere() {
  return pixelAngle * distance(cameraPosition, METRES * place.xyz) / METRES;
}

vec3 vertexOf(vec3 size) {
  float taper = mix(1.0, extent.w, 0.5 + 0.5 * position.z);
  float bevel = min(place.w, 0.5 * min(size.x, size.z));
  // A bevel that is much narrower than a pixel would show as a dotted line. The round end of a capsule stays.
  if (bevel < 0.4 * min(size.x, size.z)) bevel *= smoothstep(0.7, 1.4, bevel / pixelHere());
  return 0.5 * position * size * vec3(taper, taper, 1.0) + inset * bevel * taper;
}

vec3 normalOf(vec3 size) {
  vec3 stretched = normalize(normal / max(size, 0.001));
  // Only a ball has vertices at no full extent, and only its normals turn as it is stretched.
  vec3 own = abs(position.z) < 0.9999 ? stretched : normal;
  return normalize(own + vec3(0.0, 0.0, length(own.xy) * 0.5 * size.x * (1.0 - extent.w) / max(size.z, 0.001)));
}

// A beam that is thinner than a pixel would break up.
vec3 sizeToDraw() {
  return surface.y == BEAM ? vec3(max(extent.xy, 2.2 * pixelHere()), extent.z) : extent.xyz;
}
