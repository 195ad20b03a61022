import {DoubleSide, NoBlending, ShaderMaterial, SRGBColorSpace, type IUniform} from 'three';
import type {WebGLProgramParametersWithUniforms} from 'three';
import type {ProgramSource} from './program-source.ts';

/** The material of a layer in one of its two passes: colours, or ids for picking. */
export class LayerMaterial extends ShaderMaterial {
  constructor(pass: 'color' | 'id' = 'color', uniforms: Record<string, IUniform> = {}) {
    super({
      uniforms,
      // All are transparent, so that three draws them by `renderOrder` alone.
      transparent: true,
      side: DoubleSide,
      forceSinglePass: true,
      toneMapped: false,
      clipping: true,
      fog: pass === 'color',
      ...(pass === 'id' && {blending: NoBlending, defines: {ID_PASS: ''}})
    });
  }

  configure({vertexShader, fragmentShader}: ProgramSource, isSolid: boolean): void {
    // Flat layers write no depth, so they never fight with each other; the offset lifts them off a
    // floor of the host's.
    this.depthWrite = isSolid;
    this.polygonOffset = !isSolid;
    this.polygonOffsetFactor = this.polygonOffsetUnits = -1;
    if (vertexShader === this.vertexShader && fragmentShader === this.fragmentShader) return;
    this.vertexShader = vertexShader;
    this.fragmentShader = fragmentShader;
    this.needsUpdate = true;
  }

  /** Colours are sRGB, and reach an sRGB canvas as they are, with no round trip through linear. */
  override onBeforeCompile(parameters: WebGLProgramParametersWithUniforms): void {
    if (parameters.outputColorSpace !== SRGBColorSpace) return;
    parameters.fragmentShader = `#define STRATA_SRGB_OUTPUT\n${parameters.fragmentShader}`;
  }
}
