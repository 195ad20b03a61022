import {NoBlending, NormalBlending, type IUniform, type Material, type Side} from 'three';
import type {WebGLProgramParametersWithUniforms, WebGLRenderer} from 'three';
import {deriveMaterial} from '../renderer/derived-material.ts';
import * as glsl from './parts-glsl.ts';
import type {ProgramSource} from './program-source.ts';

/** What the stand-ins of a layer compile. Set their `needsUpdate` when `source` changes. */
export interface PartProgram {
  source: Pick<ProgramSource, 'vertex' | 'fragment'>;
  uniforms: Record<string, IUniform>;
}

const MAIN = /void\s+main\s*\(\s*\)/;
const COLOR_CHUNK = '#include <color_fragment>';

/** Whatever the material looks like, ids are solid faces. */
const ID_SETTINGS = {
  blending: NoBlending,
  colorWrite: true,
  alphaToCoverage: false,
  stencilWrite: false,
  wireframe: false,
  forceSinglePass: true,
  transmission: 0
};

/** A material that draws a layer's elements as `stock` would, now and after each change to it. */
export function standIn(
  stock: Material,
  pass: 'color' | 'id' | 'shadow',
  program: PartProgram
): Material {
  const defines = (): string => {
    if (pass === 'id') return '#define ID_PASS\n';
    // What three would have defined, had the stand-in not been transparent.
    const isOpaque = !stock.transparent && stock.blending === NormalBlending;
    return pass === 'color' && isOpaque && !stock.alphaToCoverage ? '#define OPAQUE\n' : '';
  };
  // The renderer turns a transparent material to each side in turn, and then back.
  let turned: Side | null = null;

  const own = {
    // As all layers are, so that three draws them by `renderOrder` alone.
    transparent: pass !== 'shadow',
    get forceSinglePass(): boolean {
      return stock.forceSinglePass || !stock.transparent;
    },
    get side(): Side {
      return turned ?? stock.side;
    },
    set side(side: Side) {
      turned = side === stock.side ? null : side;
    },

    customProgramCacheKey(): string {
      const {vertex, fragment} = program.source;
      return stock.customProgramCacheKey() + pass + defines() + vertex + fragment;
    },

    onBeforeCompile(shaders: WebGLProgramParametersWithUniforms, renderer: WebGLRenderer): void {
      stock.onBeforeCompile(shaders, renderer);
      const {vertex, fragment} = program.source;
      // Inherited, as `renderer.compile` comes here before the first draw has set them all.
      const inherited = Object.create(program.uniforms) as PartProgram['uniforms'];
      shaders.uniforms = Object.assign(inherited, shaders.uniforms);
      shaders.vertexShader =
        defines() +
        demoteMain(shaders.vertexShader, vertex + glsl.PART_VERTEX_HEAD) +
        glsl.PART_VERTEX_MAIN;
      if (pass === 'shadow') return;
      const colored = shaders.fragmentShader.replace(COLOR_CHUNK, glsl.PART_COLOR + COLOR_CHUNK);
      shaders.fragmentShader =
        defines() +
        demoteMain(colored, fragment + glsl.PART_FRAGMENT_HEAD) +
        glsl.PART_FRAGMENT_MAIN;
    }
  };
  return deriveMaterial(stock, own, pass === 'id' ? ID_SETTINGS : {});
}

/** Makes a shader's `main` an ordinary function, with `head` before it. */
function demoteMain(shader: string, head: string): string {
  return shader.replace(MAIN, () => `\n${head}\nvoid strataStockMain()`);
}
