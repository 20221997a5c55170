uniform vec3 backdrop;
uniform vec3 paint;
uniform vec3 bayColour;
uniform sampler2D mirrorMap;
// Each is a rectangle: its middle, and half its size. The bay is marked out around the machine.
uniform vec4 bay;
uniform vec4 room;
// How far beyond the walls the floor has faded away.
uniform float fade;

varying vec3 vWorld;

const vec3 UP = vec3(0.0, 0.0, 1.0);

void main() {
  vec2 at = vWorld.xy;
  vec2 pixel = max(fwidth(at), 1e-5);
  vec2 shade = shadeAt(vWorld, UP);

  float fine = 1.0 - smoothstep(0.004, 0.02, max(pixel.x, pixel.y));
  float wear = 0.1 * mottle(0.9 * at) + 0.07 * mottle(3.1 * at.yx + at) + 0.045 * mottle(13.0 * at) + 0.06 * fine * mottle(90.0 * at);
  vec2 beyond = abs(at - bay.xy) - bay.zw;
  vec3 colour = (max(beyond.x, beyond.y) < 0.0 ? bayColour : floorColour) * (1.0 + 0.07 * mottle(floor(at)));
  colour *= 1.0 - 0.25 * max(onLines(at.x, 1.0, 0.006, pixel.x), onLines(at.y, 1.0, 0.006, pixel.y));
  float line = beyond.x > beyond.y ? onLine(beyond.x, 0.07, pixel.x) : onLine(beyond.y, 0.07, pixel.y);
  colour = mix(colour, paint, line) * (1.0 + wear);

  // The lamps hang over the bay.
  float pool = 1.0 - 0.22 * smoothstep(0.0, 3.5, length(max(beyond + 0.8, 0.0)));
  vec3 light = colour * pool * (SUN * sunDirection.z * shade.x + roomLight(UP) * shade.y);
  #ifdef GLOSSY
    vec2 texel = 1.0 / vec2(textureSize(mirrorMap, 0));
    vec4 image = vec4(0.0);
    for (int each = -3; each <= 3; each++)
      image += textureLod(mirrorMap, gl_FragCoord.xy * pixelSize + texel * vec2((each & 1) == 0 ? -0.5 : 0.67, 0.9 * float(each)), 0.0);
    image *= (0.3 + wear) / 7.0;
    light = light * (1.0 - image.a) + 0.75 * image.rgb;
  #endif
  float outside = length(max(abs(at - room.xy) - room.zw, 0.0));
  gl_FragColor = vec4(mix(light, backdrop, smoothstep(0.0, fade, outside)), 1.0);
  #ifdef DETAILED
    #include <colorspace_fragment>
  #else
    // Near enough to sRGB, without its power.
    gl_FragColor.rgb = 1.138 * sqrt(gl_FragColor.rgb) - 0.138 * gl_FragColor.rgb;
  #endif
}
