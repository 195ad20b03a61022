import {
  BufferGeometry,
  Color as ThreeColor,
  CustomBlending,
  Fog,
  Matrix4,
  Mesh,
  OneFactor,
  ShaderMaterial,
  SRGBColorSpace
} from 'three';
import type {PerspectiveCamera} from 'three';
import {colorUniform, type Color} from '../columns/color.ts';
import {describe} from '../describe.ts';
import {distanceOf} from './view-camera.ts';

export interface SkyOptions {
  /** High above the horizon. Default: `'#88b8ee'`. */
  skyColor?: Color;
  /** At the horizon, and of the haze. Default: `'#e6eef7'`. */
  horizonColor?: Color;
}

/** Where the haze begins and where it is whole, in distances from the camera to the view's centre. */
const HAZE = [2, 12];

const VERTEX = /* glsl */ `
uniform mat4 toSight;
varying vec3 sight;

void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
  sight = (toSight * vec4(corner, 1.0, 1.0)).xyz;
  gl_Position = vec4(corner, 0.0, 1.0);
}
`;

// The line of sight is one unit deep. Below the horizon it is the haze over ground that nothing is drawn on.
const FRAGMENT = /* glsl */ `
uniform vec3 skyColor;
uniform vec3 horizonColor;
uniform vec2 haze;
varying vec3 sight;

void main() {
  float alpha = sight.y < 0.0 ? smoothstep(haze.x, haze.y, cameraPosition.y / -sight.y) : 1.0;
  gl_FragColor = vec4(mix(horizonColor, skyColor, smoothstep(0.0, 0.2, normalize(sight).y)), alpha);
}
`;

/** Checks a `sky` prop, and gives its two colours as sRGB. */
export function skyColorsOf(sky: SkyOptions | true): [sky: number[], horizon: number[]] {
  if (sky !== true && (typeof sky !== 'object' || Array.isArray(sky))) {
    throw new TypeError(`sky must be true or {skyColor, horizonColor}, not ${describe(sky)}`);
  }
  const {skyColor = '#88b8ee', horizonColor = '#e6eef7'} = sky === true ? {} : sky;
  return [colorUniform(skyColor, 'sky.skyColor'), colorUniform(horizonColor, 'sky.horizonColor')];
}

/** A sky behind all else, and the fog that makes far ground fade into it. */
export class Sky extends Mesh<BufferGeometry, ShaderMaterial> {
  readonly fog = new Fog(new ThreeColor());
  readonly #toSight = new Matrix4();

  constructor() {
    const uniforms = {
      toSight: {value: null},
      skyColor: {value: null},
      horizonColor: {value: null},
      haze: {value: null}
    };
    super(
      new BufferGeometry().setIndex([0, 1, 2]),
      // Blended, but among the opaque objects, so that it comes before them too.
      new ShaderMaterial({
        uniforms,
        vertexShader: VERTEX,
        fragmentShader: FRAGMENT,
        depthTest: false,
        blending: CustomBlending,
        blendSrcAlpha: OneFactor
      })
    );
    this.frustumCulled = false;
    this.renderOrder = -Infinity;
  }

  /** Gets ready for a view. */
  aim(camera: PerspectiveCamera, options: SkyOptions | true): void {
    const [sky, [red, green, blue]] = skyColorsOf(options);
    const [near, far] = HAZE.map(distances => distances * distanceOf(camera));
    Object.assign(this.fog, {near, far}).color.setRGB(red, green, blue, SRGBColorSpace);
    const {uniforms} = this.material;
    uniforms.toSight.value = this.#toSight
      .extractRotation(camera.matrixWorld)
      .multiply(camera.projectionMatrixInverse);
    uniforms.skyColor.value = sky.slice(0, 3);
    uniforms.horizonColor.value = [red, green, blue];
    uniforms.haze.value = [near, far];
  }
}
