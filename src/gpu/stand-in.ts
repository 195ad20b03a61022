import {
  DoubleSide,
  NoBlending,
  NormalBlending,
  type IUniform,
  type Material,
  type Side
} from 'three';
import type {WebGLProgramParametersWithUniforms, WebGLRenderer} from 'three';
import {deriveMaterial} from '../renderer/derived-material.ts';
import type {ProgramSource} from './program-source.ts';
import * as glsl from './stand-in-glsl.ts';

/** What the stand-ins of a layer compile. Set their `needsUpdate` when `source` changes. */
export interface StandInProgram {
  readonly wrapper: glsl.VertexWrapper;
  source: Pick<ProgramSource, 'vertex' | 'fragment'>;
  uniforms: Record<string, IUniform>;
}

/** A `'plain'` one has the layer's shapes and none of its colours, for a pass of the host's. */
export type StandInPass = 'color' | 'id' | 'shadow' | 'plain';

const MAIN = /void\s+main\s*\(\s*\)/;
const COLOR_CHUNK = '#include <color_fragment>';
const COMMON_CHUNK = '#include <common>';
const DEFINES = {
  color: 'STRATA_COLOR_PASS',
  id: 'ID_PASS',
  shadow: 'STRATA_SHADOW_PASS',
  plain: 'STRATA_PLAIN_PASS'
};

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

/** A layer's own faces have no normals, no attributes and no one way round. */
const ELEMENT_SETTINGS = {
  flatShading: true,
  vertexColors: false,
  wireframe: false,
  side: DoubleSide,
  shadowSide: null,
  forceSinglePass: true
};

/** A material that draws a layer's elements as `stock` would, now and after each change to it. */
export function standIn(stock: Material, pass: StandInPass, program: StandInProgram): Material {
  const defines = (): string => {
    // What three would have defined, had the stand-in not been transparent.
    const isOpaque =
      !stock.transparent && stock.blending === NormalBlending && !stock.alphaToCoverage;
    return `#define ${DEFINES[pass]}\n${pass === 'color' && isOpaque ? '#define OPAQUE\n' : ''}`;
  };
  // The renderer turns a transparent material to each side in turn, and then back.
  let turned: Side | null = null;

  const own = {
    isLayerMaterial: true,
    // As all layers are, so that three draws them by `renderOrder` alone.
    ...((pass === 'color' || pass === 'id') && {transparent: true}),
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
      return stock.customProgramCacheKey() + defines() + vertex + fragment;
    },

    onBeforeCompile(shaders: WebGLProgramParametersWithUniforms, renderer: WebGLRenderer): void {
      stock.onBeforeCompile(shaders, renderer);
      const {source, wrapper} = program;
      // Inherited, as `renderer.compile` comes here before the first draw has set them all.
      const inherited = Object.create(program.uniforms) as StandInProgram['uniforms'];
      shaders.uniforms = Object.assign(inherited, shaders.uniforms);
      const {vertexShader, fragmentShader} = shaders;
      const colored =
        pass === 'color'
          ? fragmentShader.replace(COLOR_CHUNK, glsl.ROW_COLOR + COLOR_CHUNK)
          : fragmentShader;
      shaders.vertexShader =
        defines() + demoteMain(vertexShader, source.vertex + wrapper.head) + wrapper.main;
      shaders.fragmentShader =
        defines() + demoteMain(colored, source.fragment + glsl.FRAGMENT_HEAD) + glsl.FRAGMENT_MAIN;
    }
  };
  const ofElements = program.wrapper === glsl.ELEMENTS ? ELEMENT_SETTINGS : {};
  return deriveMaterial(stock, own, ofElements, pass === 'id' ? ID_SETTINGS : {});
}

/** Makes a shader's `main` an ordinary function, with `head` before it. */
function demoteMain(shader: string, head: string): string {
  const common = shader.includes(COMMON_CHUNK) ? '' : COMMON_CHUNK;
  return shader.replace(MAIN, () => `\n${common}\n${head}\nvoid strataStockMain()`);
}
