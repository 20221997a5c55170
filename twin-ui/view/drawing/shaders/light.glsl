// The light of a workshop: one strong lamp that casts shadows, a bright roof, and what the floor throws back.
uniform vec3 sunDirection;
uniform vec3 floorColour;

const vec3 SUN = vec3(0.92, 0.87, 0.78);
const vec3 ROOF = vec3(0.52, 0.56, 0.62);
const vec3 WINDOW = vec3(0.70, -0.62, 0.35);

vec3 roomLight(vec3 facing) {
  vec3 bounce = 0.2 + 0.4 * floorColour;
  return mix(bounce, ROOF, 0.5 + 0.5 * facing.z) + vec3(0.13, 0.14, 0.16) * max(0.0, dot(facing, WINDOW));
}

// What a surface mirrors in a direction.
vec3 mirrored(vec3 towards, float roughness) {
  float blur = 0.04 + 0.9 * roughness * roughness;
  vec3 below = (0.42 + 0.55 * floorColour) * (1.0 + 0.5 * towards.z);
  vec3 room = mix(below, ROOF * (1.5 - 0.3 * towards.z), smoothstep(-blur - 0.1, blur, towards.z));
  float lamps = 1.0 - smoothstep(0.12 - blur, 0.12 + blur, abs(towards.z - 0.62));
  float doors = 1.0 - smoothstep(0.16 - blur, 0.16 + blur, abs(abs(towards.x + 0.25 * towards.y) - 0.62));
  return room + (0.75 * lamps + 0.42 * doors * smoothstep(-0.95, -0.2, towards.z)) * (1.0 - roughness);
}

// A shine of up to 0.38 is paint or plastic, from matt to glossy. From there on it is bare metal.
vec3 lit(vec3 colour, float shine, vec3 facing, vec3 toEye, vec2 shade) {
  float metal = smoothstep(0.38, 0.45, shine) * (0.35 + 0.65 * shine);
  float roughness = metal > 0.0 ? 0.62 - 0.45 * shine : 0.8 - 1.35 * shine;
  float sun = max(0.0, dot(facing, sunDirection)) * shade.x;
  float grazing = 1.0 - max(0.0, dot(facing, toEye));
  grazing *= grazing;
  vec3 mirror = mix(vec3(0.04), colour, metal);
  float spread = roughness * roughness * roughness * roughness;
  float aim = max(0.0, dot(facing, normalize(sunDirection + toEye)));
  float lobe = aim * aim * (spread - 1.0) + 1.0;
  vec3 glint = mirror * SUN * sun * min(0.3 * spread / (lobe * lobe), mix(12.0, 1.6, metal));
  mirror += (1.0 - mirror) * grazing * grazing * 0.5 * (1.0 - roughness);
  vec3 scattered = colour * (1.0 - metal) * (SUN * sun + roomLight(facing) * shade.y);
  return scattered + glint + mirror * mirrored(reflect(-toEye, facing), roughness) * shade.y * (0.8 + 0.3 * sun);
}

// The light from a solid, and its opacity. `glow` is 1 for a lamp that is on, and -1 for one that is off.
vec4 lookOf(vec4 tint, float shine, float pattern, float glow, vec3 facing, vec3 toEye, vec2 shade) {
  float headOn = abs(dot(facing, toEye));
  bool isClear = tint.a < 1.0 || pattern == MESH;
  if (pattern == BEAM) return vec4(tint.rgb * (glow > 0.0 ? 1.8 : 1.0), min(1.0, tint.a * (glow > 0.0 ? 1.7 : 1.1)) * (0.35 + 0.65 * headOn));
  if (glow > 0.0) return vec4(tint.rgb * (1.1 + 0.8 * headOn) + (isClear ? 0.0 : 0.05 * headOn), tint.a);
  vec3 colour = glow < 0.0 && !isClear ? 0.24 * tint.rgb : tint.rgb;
  return vec4(lit(colour, glow < 0.0 ? 0.36 : shine, facing, toEye, isClear ? vec2(1.0) : shade), tint.a);
}
