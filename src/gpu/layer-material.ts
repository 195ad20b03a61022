import {
  CustomBlending,
  DoubleSide,
  NoBlending,
  OneFactor,
  ShaderMaterial,
  SRGBColorSpace,
  type IUniform,
  type ShaderMaterialParameters,
  type WebGLProgramParametersWithUniforms,
  type WebGLRenderer
} from 'three';
import {FRAGMENT_MAIN, threeDeclarations, VERTEX_MAIN} from './glsl.ts';
import {retireMaterial} from './kept-programs.ts';
import type {ProgramSource} from './program-source.ts';

const PASSES = {
  color: {fog: true},
  id: {blending: NoBlending, defines: {ID_PASS: ''}},
  sum: {
    blending: CustomBlending,
    blendSrc: OneFactor,
    blendDst: OneFactor,
    defines: {STRATA_SUM_PASS: ''}
  }
} satisfies Record<string, ShaderMaterialParameters>;

/** The material of a layer in one of its passes: colours, ids for picking, or the sums of a field. */
export class LayerMaterial extends ShaderMaterial {
  constructor(pass: keyof typeof PASSES = 'color', uniforms: Record<string, IUniform> = {}) {
    super({
      uniforms,
      // All are transparent, so that three draws them by `renderOrder` alone.
      transparent: true,
      side: DoubleSide,
      forceSinglePass: true,
      toneMapped: false,
      clipping: true,
      ...PASSES[pass]
    });
  }

  /** Makes it draw a layer's elements. */
  configure({vertex, fragment}: ProgramSource, isSolid: boolean): void {
    this.setShaders(vertex + VERTEX_MAIN, fragment + FRAGMENT_MAIN, isSolid);
  }

  setShaders(vertex: string, fragment: string, isSolid: boolean): void {
    const vertexShader = threeDeclarations('vertex') + vertex;
    const flat = isSolid ? '' : '#define STRATA_FLAT\n';
    const fragmentShader = flat + threeDeclarations('fragment') + fragment;
    // Flat layers write no depth, so they never fight with each other; the offset lifts them off a
    // floor of the host's.
    this.depthWrite = isSolid;
    this.polygonOffset = !isSolid;
    this.polygonOffsetFactor = -1;
    // The floor's depth and ours are each rounded several times, by different routes.
    this.polygonOffsetUnits = -4;
    if (vertexShader === this.vertexShader && fragmentShader === this.fragmentShader) return;
    this.vertexShader = vertexShader;
    this.fragmentShader = fragmentShader;
    this.needsUpdate = true;
  }

  /** Ends its use. Its program may be kept for later layers. */
  retire(renderer: WebGLRenderer): void {
    this.uniforms = {};
    retireMaterial(this, renderer);
  }

  override onBeforeCompile(parameters: WebGLProgramParametersWithUniforms): void {
    // A renderer puts its clipping planes among the uniforms, where they must not reach another's draws.
    parameters.uniforms = Object.create(this.uniforms) as Record<string, IUniform>;
    // Colours are sRGB, and reach an sRGB canvas as they are, with no round trip through linear.
    if (parameters.outputColorSpace !== SRGBColorSpace) return;
    parameters.fragmentShader = `#define STRATA_SRGB_OUTPUT\n${parameters.fragmentShader}`;
  }
}
