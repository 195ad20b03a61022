import {
  CustomBlending,
  DoubleSide,
  NoBlending,
  NormalBlending,
  OneFactor,
  ShaderMaterial,
  SRGBColorSpace,
  UniformsLib,
  UniformsUtils,
  type IUniform,
  type ShaderMaterialParameters,
  type WebGLProgramParametersWithUniforms,
  type WebGLRenderer
} from 'three';
import type {ProgramSpec} from '../model/program-spec.ts';
import {FRAGMENT_MAIN, threeDeclarations, VERTEX_MAIN} from './glsl.ts';
import {retireMaterial} from './kept-programs.ts';
import {ADDITIVE, PAINT, type Pass} from './passes.ts';
import type {ProgramSource} from './program-source.ts';
import {SHADOW_GLSL} from './shadow-glsl.ts';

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
  readonly isLayerMaterial = true;
  readonly #pass: keyof typeof PASSES;
  #stages = {vertex: '', fragment: ''};
  #current = PAINT;
  #wasShaded = false;
  #compositing = {depthTest: true, isAdditive: false};

  constructor(pass: keyof typeof PASSES = 'color', uniforms: Record<string, IUniform> = {}) {
    super({
      uniforms,
      // All are transparent, so that three draws them by `renderOrder` alone.
      transparent: true,
      side: DoubleSide,
      forceSinglePass: true,
      toneMapped: false,
      clipping: true,
      ...PAINT.state,
      polygonOffsetFactor: -1,
      // A floor's depth and ours are each rounded several times, by different routes.
      polygonOffsetUnits: -4,
      ...PASSES[pass]
    });
    this.#pass = pass;
  }

  /** Makes it draw a layer's elements. */
  configure({vertex, fragment}: ProgramSource, spec: ProgramSpec): void {
    this.setShaders(vertex + VERTEX_MAIN, fragment + FRAGMENT_MAIN, spec);
  }

  setShaders(vertex: string, fragment: string, {depthTest, isAdditive, shader}: ProgramSpec): void {
    // A body's faces hide each other either way.
    const isTested = depthTest || (shader.solid === true && !isAdditive);
    const before = this.#compositing;
    this.#compositing = {depthTest: isTested, isAdditive};
    if (isTested !== before.depthTest) this.depthTest = isTested;
    if (isAdditive !== before.isAdditive && this.#pass === 'color') {
      Object.assign(this, isAdditive ? ADDITIVE : {blending: NormalBlending});
    }
    this.#stages = {vertex, fragment};
    this.#write();
  }

  setPass(pass: Pass): void {
    if (pass !== this.#current) Object.assign(this, (this.#current = pass).state);
  }

  /** Whether the host's shadows darken it. */
  setShaded(isShaded: boolean): void {
    if (isShaded === this.lights) return;
    this.lights = isShaded;
    this.#wasShaded = true;
    this.#write();
  }

  /** Ends its use. Its program may be kept for later layers. */
  retire(renderer: WebGLRenderer): void {
    this.uniforms = {};
    retireMaterial(this, renderer);
  }

  override onBeforeCompile(parameters: WebGLProgramParametersWithUniforms): void {
    // A renderer puts its clipping planes among the uniforms, where they must not reach another's draws.
    parameters.uniforms = Object.create(this.uniforms) as Record<string, IUniform>;
    // three keeps the uniforms of the last compile, also when it goes back to an earlier program.
    if (this.#wasShaded)
      Object.assign(parameters.uniforms, UniformsUtils.clone(UniformsLib.lights));
    // Colours are sRGB, and reach an sRGB canvas as they are, with no round trip through linear.
    if (parameters.outputColorSpace !== SRGBColorSpace) return;
    parameters.fragmentShader = `#define STRATA_SRGB_OUTPUT\n${parameters.fragmentShader}`;
  }

  #write(): void {
    const define = this.lights ? '#define STRATA_SHADOWS\n' : '';
    const vertexShader = define + threeDeclarations('vertex') + this.#stages.vertex;
    const shadows = this.lights ? SHADOW_GLSL : '';
    const fragmentShader = define + threeDeclarations('fragment') + shadows + this.#stages.fragment;
    if (vertexShader === this.vertexShader && fragmentShader === this.fragmentShader) return;
    Object.assign(this, {vertexShader, fragmentShader, needsUpdate: true});
  }
}
