uniform sampler2D lettering;

varying vec2 vPlace;
flat varying vec3 vInk;

void main() {
  gl_FragColor = vec4(vInk, texture2D(lettering, vPlace, -0.5).a);
  #include <colorspace_fragment>
}
