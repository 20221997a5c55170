// For each pixel, the share of the sun that it sees, and of the room. Each of 4 x 4 pixels takes other samples,
// and the blur then joins them.
uniform mat4 fromView;
uniform highp sampler2D sunDepth;
uniform mat4 toSun;
uniform vec3 sunSpan;
uniform highp sampler2D roofDepth;
uniform mat4 toRoof;
uniform vec3 roofSpan;

const float GOLDEN_ANGLE = 2.399963;
// The tangent of the angle from the middle of the lamp to its edge.
const float LAMP = 0.075;
// In metres.
const float WIDEST_PENUMBRA = 0.16;
const float ROOF_REACH = 1.3;
// As a share of the picture's height.
const float NOOK_REACH = 0.11;
const int ORDER[16] = int[](0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5);

float turn;

// A direction, and a share between 0 and 1.
vec3 sampleOf(int at) {
  float angle = GOLDEN_ANGLE * float(at) + 2.7489 * turn;
  return vec3(cos(angle), sin(angle), (float(at) + (turn + 0.5) / 16.0) / float(SAMPLES));
}

// How many metres in front of a point the nearest thing is, as a map has it.
float clearance(highp sampler2D map, vec3 at, float span) {
  float depth = textureLod(map, at.xy, 0.0).r;
  return depth < 1.0 && all(lessThan(abs(at.xy - 0.5), vec2(0.5))) ? (at.z - depth) * span : -1.0;
}

// A shadow is softer the further it is from what casts it.
float sunlight(vec3 world, vec3 facing) {
  vec3 at = (toSun * vec4(world + 1.5 * sunSpan.z * facing, 1.0)).xyz;
  vec3 tilt = mat3(toSun) * facing * sunSpan.xxy;
  // Samples follow the plane of the surface, which would else shade itself.
  vec2 slope = -tilt.xy / min(tilt.z, -0.2) / sunSpan.y;
  vec2 found = vec2(0.0);
  for (int each = 0; each < SAMPLES; each++) {
    vec3 pick = sampleOf(each);
    vec2 off = each == 0 ? vec2(0.0) : pick.xy * pick.z * pick.z * WIDEST_PENUMBRA;
    float gap = clearance(sunDepth, at + vec3(off / sunSpan.x, dot(off, slope)), sunSpan.y);
    if (gap > sunSpan.z && gap * LAMP * 1.5 >= length(off)) found += vec2(gap, 1.0);
  }
  float radius = clamp(LAMP * found.x / max(found.y, 1.0), 1.2 * sunSpan.z, WIDEST_PENUMBRA);
  float seen = 0.0;
  for (int each = 0; each < SAMPLES; each++) {
    vec3 pick = sampleOf(each);
    vec2 off = pick.yx * sqrt(pick.z) * radius;
    seen += step(clearance(sunDepth, at + vec3(off / sunSpan.x, dot(off, slope)), sunSpan.y), sunSpan.z + 0.1 * radius);
  }
  return seen / float(SAMPLES);
}

// What hangs overhead hides the roof. Each sample counts by the form factor of a level patch.
float roofLight(vec3 world, vec3 facing) {
  float hidden = 0.0;
  for (int each = 0; each < SAMPLES; each++) {
    vec3 pick = sampleOf(each);
    float away = pick.z * ROOF_REACH;
    vec3 off = vec3(pick.xy * away, 0.0);
    off.z = clearance(roofDepth, (toRoof * vec4(world + off, 1.0)).xyz, roofSpan.y);
    float high = 0.4 * off.z + 0.16;
    float spread = away * away + high * high;
    float isAbove = smoothstep(0.03, 0.2, off.z) * smoothstep(0.02, 0.1, dot(off, facing));
    hidden += isAbove * 2.0 * away * ROOF_REACH * high * high / (spread * spread);
  }
  return 1.0 - 0.66 * min(1.0, 1.2 * hidden / float(SAMPLES));
}

// What is near in the picture darkens corners and gaps.
float nookLight(vec2 here, vec3 point, vec3 facing) {
  vec2 reach = NOOK_REACH * vec2(fromScreen[1][1] / fromScreen[0][0], 1.0);
  float metres = 2.0 * NOOK_REACH * fromScreen[1][1] * -point.z;
  float hidden = 0.0;
  for (int each = 0; each < SAMPLES; each++) {
    vec3 pick = sampleOf(each);
    float share = 0.015 + pick.z * pick.z;
    vec3 off = pointAt(here + pick.xy * share * reach) - point;
    float away = length(off) + 1e-5;
    float isNear = 1.0 - smoothstep(1.2 * share + 0.05, 3.0 * share + 0.25, away / metres);
    hidden += isNear * max(0.0, dot(off, facing) / away - 0.12);
  }
  return exp(-4.2 * hidden / float(SAMPLES));
}

void main() {
  vec2 here = gl_FragCoord.xy / vec2(textureSize(viewDepth, 0));
  gl_FragColor = vec4(1.0);
  if (textureLod(viewDepth, here, 0.0).r == 1.0) return;
  ivec2 cell = ivec2(gl_FragCoord.xy) & 3;
  turn = float(ORDER[4 * cell.y + cell.x]);
  vec3 point = pointAt(here);
  vec3 facing = normalAt(here);
  vec3 world = (fromView * vec4(point, 1.0)).xyz;
  vec3 worldFacing = mat3(fromView) * facing;
  float nook = nookLight(here, point, facing);
  gl_FragColor.rg = vec2(sunlight(world, worldFacing) * (0.55 + 0.45 * nook), nook * roofLight(world, worldFacing));
}
