// What goes around the `main` of a stock material, so that it draws a layer's elements.

/** Stock chunks place a vertex by three matrices. These work from the eye, and so stay precise. */
export const PART_VERTEX_HEAD = /* glsl */ `
uniform mat4 strataToView;
uniform mat4 strataToWorld;
uniform int strataVertices;
mat4 strataPlacement;
#define instanceMatrix strataPlacement
#define modelViewMatrix strataToView
#define modelMatrix strataToWorld
`;

export const PART_VERTEX_MAIN = /* glsl */ `
void main() {
  int slot = gl_InstanceID * strataBatch.x + gl_VertexID / strataVertices;
  int element = strataElementAt(slot);
  int row = strataRowOf(element);
  strataPlacement = place(row, element);
  strataStockMain();
  strataFinish(slot, row);
}
`;

export const PART_FRAGMENT_HEAD = /* glsl */ `
vec4 strataColor;
`;

/** Goes where the material takes in its vertex colours. */
export const PART_COLOR = /* glsl */ `
diffuseColor.rgb *= sRGBTransferEOTF(strataColor).rgb;
`;

export const PART_FRAGMENT_MAIN = /* glsl */ `
void main() {
  strataColor = fragment();
  strataStockMain();
  #ifdef ID_PASS
    gl_FragColor = strataTag;
  #else
    #ifdef STRATA_EMPHASIS
      vec3 tint = linearToOutputTexel(sRGBTransferEOTF(strataTag)).rgb;
      #ifdef PREMULTIPLIED_ALPHA
        tint *= gl_FragColor.a;
      #endif
      gl_FragColor.rgb = mix(gl_FragColor.rgb, tint, strataTag.a);
    #endif
    #ifdef PREMULTIPLIED_ALPHA
      gl_FragColor *= strataColor.a * strataOpacity;
    #else
      gl_FragColor.a *= strataColor.a * strataOpacity;
    #endif
  #endif
}
`;
