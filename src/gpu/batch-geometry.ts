import {BufferAttribute, BufferGeometry, type WebGLRenderer} from 'three';

export const QUAD: readonly number[] = [0, 1, 2, 2, 1, 3];

/** Vertex ids in a batch: 256 quads. One instance for each element is ten times as slow in software. */
const BATCH_VERTICES = 1024;

/** The low bits of a vertex id, which hold the corner. */
export function cornerBitsOf(triangles: readonly number[]): number {
  return 32 - Math.clz32(triangles.reduce((most, corner) => Math.max(most, corner), 1));
}

/** The triangles of an element, `capacity` times over. */
export class RepeatedGeometry extends BufferGeometry {
  readonly capacity: number;
  readonly #indicesPerElement: number;

  /** Each element takes `vertices` vertex ids. */
  constructor(triangles: ArrayLike<number> = QUAD, vertices = 4) {
    super();
    const {length} = triangles;
    this.#indicesPerElement = length;
    this.capacity = Math.max(1, Math.floor(BATCH_VERTICES / vertices));
    const indices = new (vertices < 2 ** 16 ? Uint16Array : Uint32Array)(this.capacity * length);
    for (let at = 0; at < indices.length; at++) {
      indices[at] = Math.floor(at / length) * vertices + triangles[at % length];
    }
    this.setIndex(new BufferAttribute(indices, 1));
  }

  /** Splits the next draw of `count` elements into even batches, and returns the size of one. */
  fit(count: number): number {
    const size = Math.ceil(count / Math.ceil(count / this.capacity));
    this.setDrawRange(0, size * this.#indicesPerElement);
    return size;
  }
}

/** For each renderer, as a geometry keeps alive every renderer that has drawn it. */
const shared = new WeakMap<WebGLRenderer, Map<string, BatchGeometry>>();

/**
 * An element's triangles, repeated for a batch. It is indices alone, as shaders work from the
 * vertex id, and all layers with the same triangles share it.
 */
export class BatchGeometry extends RepeatedGeometry {
  #users = 0;

  /** Each call must be matched by one of `release`. */
  static acquire(triangles: readonly number[], renderer: WebGLRenderer): BatchGeometry {
    const known = shared.get(renderer) ?? new Map<string, BatchGeometry>();
    shared.set(renderer, known);
    const key = triangles.join();
    let geometry = known.get(key);
    if (!geometry) {
      known.set(key, (geometry = new BatchGeometry(triangles, 1 << cornerBitsOf(triangles))));
      geometry.addEventListener('dispose', () => known.delete(key));
    }
    geometry.#users++;
    return geometry;
  }

  release(): void {
    if (--this.#users === 0) this.dispose();
  }
}

/** A copy of a geometry for each element of a batch. */
export function repeatGeometry({index, attributes}: BufferGeometry): RepeatedGeometry {
  const {count} = attributes.position;
  const repeated = new RepeatedGeometry(index?.array ?? [...Array(count).keys()], count);
  for (const [name, attribute] of Object.entries(attributes)) {
    const {itemSize} = attribute;
    const values = new Float32Array(repeated.capacity * count * itemSize);
    for (let at = 0; at < values.length; at++) {
      values[at] = attribute.getComponent(Math.floor(at / itemSize) % count, at % itemSize);
    }
    repeated.setAttribute(name, new BufferAttribute(values, itemSize));
  }
  return repeated;
}
