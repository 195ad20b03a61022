import type {AnyTexelBuffer} from '../columns/column.ts';
import {textureGlsl} from '../columns/texel-buffer.ts';
import {describe} from '../describe.ts';
import type {ProgramSpec} from '../model/program-spec.ts';
import {cornerBitsOf, QUAD} from './batch-geometry.ts';
import {COMMON, FRAGMENT_HEAD, ROWS, VERTEX_HEAD} from './glsl.ts';

/** A layer's declarations and functions, with the engine's. Each way to draw adds its own `main`. */
export interface ProgramSource {
  vertex: string;
  fragment: string;
  /** The defines and uniforms, which both of the above start with. */
  common: string;
  /** The columns' buffers, by the name of the uniform that each goes in. */
  buffers: Map<string, AnyTexelBuffer>;
}

/** Puts a layer's GLSL into the engine's. Layers that are alike get the same text, and so one program. */
export function programSource(spec: ProgramSpec): ProgramSource {
  const {shader, columns} = spec;
  const buffers: ProgramSource['buffers'] = new Map();
  let readers = textureGlsl('strataList');
  for (const [name, column] of Object.entries(columns)) {
    const texels = column.buffers.map((buffer, at) => {
      const texel = `${name}Texel${at}`;
      buffers.set(`${texel}Data`, buffer);
      readers += buffer.glsl(texel);
      return texel;
    });
    readers += `${column.glsl(name, texels)}\n`;
  }

  const common = commonSource(spec);
  const shared = shader.shared ?? '';
  const cornerBits = `#define STRATA_CORNER_BITS ${cornerBitsOf(shader.triangles ?? QUAD)}`;
  return {
    vertex: [cornerBits, common, VERTEX_HEAD, readers, shared, shader.vertex, ROWS].join('\n'),
    fragment: [common, FRAGMENT_HEAD, shared, shader.fragment].join('\n'),
    common,
    buffers
  };
}

/** The defines and uniforms. Throws for a value that no uniform can have. */
export function commonSource({shader, uniforms, features}: ProgramSpec): string {
  const defines = Object.entries({...features, ...shader.defines})
    .map(([name, isOn]) => (isOn ? `#define ${name}\n` : ''))
    .join('');
  const declarations = Object.entries(uniforms)
    .map(([name, value]) => `uniform ${typeOf(name, value)} ${name};\n`)
    .join('');
  return defines + COMMON + declarations;
}

function typeOf(name: string, value: unknown): string {
  const isNumber = (item: unknown): boolean => typeof item === 'number' && !Number.isNaN(item);
  if (typeof value === 'boolean') return 'bool';
  if (isNumber(value)) return 'float';
  if (Array.isArray(value) && value.length > 1 && value.length < 5 && value.every(isNumber)) {
    return `vec${value.length}`;
  }
  if (typeof value === 'object' && value !== null && 'isTexture' in value) return 'sampler2D';
  throw new TypeError(`${name} can't be ${describe(value)}`);
}
