varying vec3 vWorld;
centroid varying vec3 vNormal;
varying vec3 vLocal;
flat varying vec3 vHalf;
flat varying vec4 vTint;
flat varying vec4 vSurface;

// The share of light that the slots of an aluminium profile leave. It runs along Z.
float slotted(vec3 face, vec3 pixel) {
  vec2 cell = 2.0 * vHalf.xy / clamp(floor(vHalf.xy / min(vHalf.x, vHalf.y) + 0.5), 1.0, 4.0);
  vec2 off = abs(mod(vLocal.xy + vHalf.xy, cell) - 0.5 * cell);
  float slot = min(0.22 * min(cell.x, cell.y), 11.0);
  if (face.z > 0.5) {
    float blur = max(pixel.x, pixel.y);
    vec2 deep = step(vHalf.xy - abs(vLocal.xy), vec2(1.2 * slot));
    float cut = max(onLine(off.x, slot, blur) * deep.y, onLine(off.y, slot, blur) * deep.x);
    return 1.0 - 0.8 * max(cut, onLine(length(off), slot, blur));
  }
  float away = face.x > 0.5 ? off.y : off.x;
  float blur = face.x > 0.5 ? pixel.y : pixel.x;
  return 1.0 + 0.2 * onLine(away, 1.5 * slot, blur) - 0.62 * onLine(away, slot, blur) - 0.3 * onLine(away, 0.55 * slot, blur);
}

void main() {
  vec3 facing = normalize(vNormal);
  vec3 toEye = normalize(cameraPosition - vWorld);
  vec3 colour = vTint.rgb;
  float opacity = vTint.a;
  float shine = vSurface.x;
  float pattern = vSurface.y;
  vec3 pixel = max(fwidth(vLocal), 1e-4);
  vec2 shade = shadeAt(vWorld, facing);

  if (pattern != PLAIN) {
    // Which face of a box this is, and the place on that face.
    vec3 depth = vHalf - abs(vLocal);
    vec3 face = step(depth, depth.yzx) * step(depth, depth.zxy);
    vec2 on = face.z > 0.5 ? vLocal.xy : face.y > 0.5 ? vLocal.xz : vLocal.yz;
    vec2 blur = face.z > 0.5 ? pixel.xy : face.y > 0.5 ? pixel.xz : pixel.yz;
    if (pattern == PROFILE) colour *= slotted(face, pixel);
    else if (pattern == MESH) {
      opacity = 1.0 - (1.0 - onLines(on.x, 40.0, 3.0, blur.x)) * (1.0 - onLines(on.y, 40.0, 3.0, blur.y));
    } else if (pattern == BELT) {
      float run = vLocal.x - vSurface.w;
      colour *= 1.0 - 0.3 * onLines(run, BAND_PITCH, 7.0, pixel.x) + 0.12 * mottle(vec2(on.x / 900.0, on.y / 14.0));
    } else if (pattern == CARDBOARD) {
      float isTaped = face.z + face.x * step(0.45 * vHalf.z, abs(vLocal.z));
      float tape = min(1.0, isTaped) * onLine(vLocal.y, min(48.0, 0.5 * vHalf.y), pixel.y);
      vec2 off = on - vec2(0.3 * vHalf.x, 0.0);
      float ticket = face.y * onLine(off.x, 0.8 * vHalf.x, blur.x) * onLine(off.y, min(0.8 * vHalf.z, 0.55 * vHalf.x), blur.y);
      float print = onLines(off.y, 0.14 * vHalf.x, 0.05 * vHalf.x, blur.y) * onLine(off.x, 0.6 * vHalf.x, blur.x);
      colour *= 1.0 + 0.1 * mottle(on / 25.0) - 0.3 * tape - 0.35 * face.z * onLine(vLocal.y, 1.5, pixel.y);
      colour = mix(colour, vec3(0.8 - 0.6 * print), ticket);
      shine = 0.3 * tape;
    } else if (pattern == WOOD) colour *= 1.0 + 0.4 * mottle(on / vec2(120.0, 5.0));
    else if (pattern == STONE) colour *= 1.0 + 0.5 * mottle(on / 22.0) + 0.35 * mottle(on / 7.0);
  }

  gl_FragColor = lookOf(vec4(colour, opacity), shine, pattern, vSurface.z, facing, toEye, shade);
  if (opacity < 1.0 && pattern == PLAIN) {
    // Glass mirrors more at a slant, and shows its edges.
    vec3 edge = 1.0 - smoothstep(vec3(0.0), 1.5 * pixel + 2.0, vHalf - abs(vLocal));
    float rim = clamp(edge.x + edge.y + edge.z - 1.0, 0.0, 1.0);
    float slant = 1.0 - abs(dot(facing, toEye));
    gl_FragColor.a += (1.0 - opacity) * (shine * slant * slant * slant + 0.3 * rim);
  }
  #include <tonemapping_fragment>
  #include <colorspace_fragment>
}
