import type {AnyTexelBuffer} from '../columns/column.ts';
import type {LayerShader, Uniforms} from './layer-definition.ts';

/** What a program needs of a column. */
export interface ColumnSource {
  readonly buffers: readonly AnyTexelBuffer[];
  glsl(name: string, texels: string[]): string;
}

/** All that a layer's program is made from. */
export interface ProgramSpec {
  shader: LayerShader;
  columns: Readonly<Record<string, ColumnSource>>;
  uniforms: Uniforms;
  depthTest: boolean;
  isAdditive: boolean;
  /** The engine's own defines. */
  features: Readonly<Record<string, boolean>>;
}
