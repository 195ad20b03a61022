// What goes around the `main` of one of three's materials, so that it draws a layer's elements.
import {HAS_LOGARITHMIC_DEPTH, HAS_REVERSED_DEPTH} from '../renderer/shader-flags.ts';
import {PLACE_VERTEX} from './glsl.ts';

/** What comes before a material's own vertex `main`, and the `main` that calls it. */
export interface VertexWrapper {
  head: string;
  main: string;
}

/** Stock chunks place a vertex by three matrices. These work from the eye, and so stay precise. */
export const PARTS: VertexWrapper = {
  head: /* glsl */ `
    uniform mat4 strataToView;
    uniform mat4 strataToWorld;
    uniform int strataVertices;
    mat4 strataPlacement;
    #define instanceMatrix strataPlacement
    #define modelViewMatrix strataToView
    #define modelMatrix strataToWorld
  `,
  main: /* glsl */ `
    void main() {
      int slot = gl_InstanceID * strataBatch.x + gl_VertexID / strataVertices;
      int element = strataElementAt(slot);
      int row = strataRowOf(element);
      strataStart(row);
      strataPlacement = place(row, element);
      strataStockMain();
      strataFinish(slot, row);
    }
  `
};

/** The layer's own shader places each vertex, and the chunks get it as a point of the view's space. */
export const ELEMENTS: VertexWrapper = {
  head: /* glsl */ `
    uniform mat4 strataViewToScene;
    uniform mat4 strataViewToLight;
    vec3 strataPosition;
    #define position strataPosition
    #define normal vec3(0.0, 0.0, 1.0)
    #define normalMatrix mat3(1.0)
    #define instanceMatrix mat4(1.0)
    #define modelMatrix strataViewToScene
    #ifdef STRATA_SHADOW_PASS
      #define modelViewMatrix strataViewToLight
    #else
      #define modelViewMatrix mat4(1.0)
    #endif
  `,
  main: /* glsl */ `
    void main() {
      ${PLACE_VERTEX}
      strataPosition = (strataClipToView * clip).xyz;
      strataStockMain();
      #ifdef STRATA_SHADOW_PASS
        if (clip == NOWHERE) gl_Position = clip;
      #else
        gl_Position = clip;
      #endif
      strataFinish(slot, row);
    }
  `
};

export const FRAGMENT_HEAD = /* glsl */ `
vec4 strataColor;
#if defined(STRATA_SHADOW_PASS) && !${HAS_REVERSED_DEPTH}
  // An older three packs this into a colour, which a polygon offset would not reach.
  #define vHighPrecisionZW vec2(2.0 * gl_FragCoord.z - 1.0, 1.0)
#endif
`;

/** Goes where the material takes in its vertex colours. */
export const ROW_COLOR = /* glsl */ `
diffuseColor.rgb *= sRGBTransferEOTF(strataColor).rgb;
`;

export const FRAGMENT_MAIN = /* glsl */ `
void main() {
  strataColor = fragment();
  strataStockMain();
  strataKeepToPass(strataColor.a);
  #if defined(STRATA_DEPTH) && ${HAS_LOGARITHMIC_DEPTH}
    if (strataPass.w > 0.0) gl_FragDepth = STRATA_FAR;
  #endif

  #if defined(ID_PASS)
    gl_FragColor = strataTag;
  #elif defined(STRATA_COLOR_PASS)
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
  #else
    if (strataColor.a <= 0.0) discard;
  #endif
}
`;
