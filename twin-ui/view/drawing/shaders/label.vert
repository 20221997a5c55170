uniform sampler2D lettering;

varying vec2 vPlace;
flat varying vec3 vInk;

void main() {
  vPlace = (surface.xy + surface.zw * (0.5 + vec2(0.5, -0.5) * position.xz)) / vec2(textureSize(lettering, 0));
  vInk = tint.rgb;
  gl_Position = projectionMatrix * viewMatrix * vec4(inWorld(0.5 * position * extent.xyz), 1.0);
}
