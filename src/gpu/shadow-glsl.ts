/** What is left of a colour in full shadow. A light's `shadow.intensity` weakens that. */
const SHADE = 0.55;

/**
 * Declares `strataShade(point)`: what the host's shadows leave of a colour, at a point of the view's
 * space. three's vertex chunk runs here for each fragment, as a field has no vertices on the ground.
 */
export const SHADOW_GLSL = /* glsl */ `
#include <packing>
uniform mat4 strataViewToScene;
const bool receiveShadow = true;

#undef varying
#define varying
#include <shadowmap_pars_fragment>
#undef varying
#define varying in
#include <shadowmask_pars_fragment>

#if NUM_DIR_LIGHT_SHADOWS > 0
  uniform mat4 directionalShadowMatrix[NUM_DIR_LIGHT_SHADOWS];
#endif
#if NUM_POINT_LIGHT_SHADOWS > 0
  uniform mat4 pointShadowMatrix[NUM_POINT_LIGHT_SHADOWS];
#endif
#if NUM_SPOT_LIGHT_COORDS > 0
  uniform mat4 spotLightMatrix[NUM_SPOT_LIGHT_COORDS];
#endif

float strataShade(vec3 point) {
  vec4 mvPosition = vec4(point, 1.0);
  vec4 worldPosition = strataViewToScene * mvPosition;
  vec3 transformedNormal = vec3(0.0, 0.0, 1.0);
  #include <shadowmap_vertex>
  return mix(${SHADE}, 1.0, getShadowMask());
}
`;
