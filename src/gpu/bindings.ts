import {UniformsLib, UniformsUtils, type IUniform, type WebGLRenderer} from 'three';
import type {AnyTexelBuffer} from '../columns/column.ts';
import type {Uniforms} from '../model/layer-definition.ts';
import type {Lens} from '../view/lens.ts';
import type {RepeatedGeometry} from './batch-geometry.ts';
import type {ElementRange} from '../model/index-list.ts';
import {lensUniforms} from './lens-uniforms.ts';
import type {ProgramSource} from './program-source.ts';

/** The uniforms of a layer, which all of its materials share. */
export class Bindings {
  readonly uniforms: Record<string, IUniform> = UniformsUtils.clone(UniformsLib.fog);
  readonly #batch = [0, 0, 0, 0];
  #textures: [IUniform, AnyTexelBuffer][] = [];

  set(name: string, value: unknown): IUniform {
    const uniform = (this.uniforms[name] ??= {value});
    uniform.value = value;
    return uniform;
  }

  setLens(lens: Lens): void {
    for (const [name, value] of lensUniforms(lens)) this.set(name, value);
  }

  /** Takes what holds until the layer changes. Throws if a column is too large for the device. */
  adopt(renderer: WebGLRenderer, source: ProgramSource, uniforms: Uniforms): void {
    this.#textures = [];
    for (const [name, buffer] of source.buffers) {
      buffer.checkSize(renderer);
      const uniform = this.set(name, null);
      if (buffer.isShared) buffer.bind(uniform, renderer);
      else this.#textures.push([uniform, buffer]);
    }
    for (const [name, value] of Object.entries(uniforms)) this.set(name, value);
  }

  /** Binds what one draw needs, with `substitutes` in place of some buffers. Returns the number of instances. */
  bind(
    renderer: WebGLRenderer,
    lens: Lens,
    {list, start, count}: ElementRange,
    geometry: RepeatedGeometry,
    substitutes?: ReadonlyMap<AnyTexelBuffer, AnyTexelBuffer>
  ): number {
    const size = count > 0 ? geometry.fit(count) : 0;
    // Also with nothing to draw, as three sets every uniform before it looks at the count.
    this.setLens(lens);
    for (const [uniform, buffer] of this.#textures) {
      (substitutes?.get(buffer) ?? buffer).bind(uniform, renderer);
    }
    const listUniform = this.set('strataListData', null);
    if (count > 0) list?.buffer.bind(listUniform, renderer);

    const batch = this.#batch;
    batch[0] = size;
    batch[1] = count;
    batch[2] = list ? start : -1 - start;
    batch[3] = start + 1;
    this.set('strataBatch', batch);
    return size && Math.ceil(count / size);
  }
}
