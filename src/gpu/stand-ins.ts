import {MeshDepthMaterial, MeshDistanceMaterial, RGBADepthPacking} from 'three';
import type {IUniform, Material, Mesh, ShaderMaterial, WebGLRenderer} from 'three';
import type {DrawCall} from './draw-call.ts';
import {retireMaterial} from './kept-programs.ts';
import type {ProgramSource} from './program-source.ts';
import {ELEMENTS, type VertexWrapper} from './stand-in-glsl.ts';
import {standIn, type StandInPass, type StandInProgram} from './stand-in.ts';

/** Beyond this many, the oldest stand-in for a material of the host's passes goes. */
const MAX_PLAIN = 8;

/** A layer's faces cast shadows from both sides, and so must be pushed back not to shade themselves. */
const PUSHED_BACK = {polygonOffset: true, polygonOffsetFactor: 3, polygonOffsetUnits: 64};

/** The stand-ins for three's materials that one mesh of a layer is drawn with. Each is made when needed. */
export class StandIns {
  readonly #program: StandInProgram;
  readonly #renderer: WebGLRenderer;
  readonly #made: Record<StandInPass, Map<Material, Material>> = {
    color: new Map(),
    id: new Map(),
    shadow: new Map(),
    plain: new Map()
  };
  #casters: [depth: Material, distance: Material] | null = null;

  constructor(wrapper: VertexWrapper, uniforms: Record<string, IUniform>, renderer: WebGLRenderer) {
    this.#program = {wrapper, uniforms, source: {vertex: '', fragment: ''}};
    this.#renderer = renderer;
  }

  configure(source: ProgramSource): void {
    const {vertex, fragment} = this.#program.source;
    if (source.vertex === vertex && source.fragment === fragment) return;
    this.#program.source = {vertex: source.vertex, fragment: source.fragment};
    for (const material of this.#all) material.needsUpdate = true;
  }

  of(stock: Material, pass: StandInPass): Material {
    const made = this.#made[pass];
    let material = made.get(stock);
    if (!material) {
      const [[oldest, unused]] = made.set(stock, (material = standIn(stock, pass, this.#program)));
      const limit = pass === 'color' ? 1 : MAX_PLAIN;
      if (made.size > limit && made.delete(oldest)) unused.dispose();
    }
    return material;
  }

  /** Has three draw a mesh's shadows with stand-ins. */
  lendCasters(mesh: Mesh): void {
    const settings = this.#program.wrapper === ELEMENTS ? PUSHED_BACK : {};
    const [depth, distance] = (this.#casters ??= [
      new MeshDepthMaterial({...settings, depthPacking: RGBADepthPacking}),
      new MeshDistanceMaterial(settings)
    ]);
    mesh.customDepthMaterial = this.of(depth, 'shadow');
    mesh.customDistanceMaterial = this.of(distance, 'shadow');
  }

  /**
   * What to draw with where three is about to use a material of the host's: one that was swapped in, or
   * the mask of an OutlinePass. Null under any other `overrideMaterial`, which leaves layers out.
   */
  forHost({item, material}: DrawCall): Material | null {
    const {uniforms = {}} = material as Partial<ShaderMaterial>;
    const isOutlineMask = ['depthTexture', 'cameraNearFar', 'textureMatrix'].every(
      name => name in uniforms
    );
    const isSwapped = material === item.mesh.material && !('isRawShaderMaterial' in material);
    return isSwapped || isOutlineMask ? this.of(material, 'plain') : null;
  }

  dispose(): void {
    this.#program.uniforms = {};
    for (const material of this.#all) retireMaterial(material, this.#renderer);
  }

  get #all(): Material[] {
    return Object.values(this.#made).flatMap(made => [...made.values()]);
  }
}
