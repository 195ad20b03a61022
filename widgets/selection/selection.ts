import {deepEqual, type AnyLayer, type Hit} from '../../src/index.ts';

/** The selected objects, each once, and the `selectedObjectIndices` that show them. */
export class Selection<Row> {
  hits: readonly Hit<Row>[] = [];
  /** The `data` that each layer had. Indices mean nothing in other data. */
  #data = new Map<AnyLayer, unknown>();
  /** The selected layers that have loaded again since. */
  readonly #reloaded = new Set<unknown>();
  #marked = new Map<AnyLayer, number[]>();

  set(hits: readonly Hit<Row>[], isMarked: boolean): void {
    this.#reloaded.clear();
    const indices = new Map<AnyLayer, Set<number>>();
    this.hits = hits.filter(({layer, index}) => {
      const own = indices.get(layer) ?? new Set();
      indices.set(layer, own);
      return own.size < own.add(index).size;
    });
    this.#data = new Map([...indices.keys()].map(layer => [layer, layer.props.data]));

    const old = this.#marked;
    this.#marked = new Map(isMarked ? [...indices].map(([layer, own]) => [layer, [...own]]) : []);
    for (const [layer, selectedObjectIndices] of this.#marked)
      layer.setProps({selectedObjectIndices});
    for (const [layer, marked] of old) {
      // What the application has set since then is left alone.
      if (!this.#marked.has(layer) && deepEqual(layer.props.selectedObjectIndices, marked))
        layer.setProps({selectedObjectIndices: null});
    }
  }

  noteLoad(node: unknown): void {
    if (this.#data.has(node as AnyLayer)) this.#reloaded.add(node);
  }

  /** The hits that still hold, or null if all do. The others' layers have left the map or have new data. */
  survivorsIn(map: object): Hit<Row>[] | null {
    const gone = new Set<AnyLayer>();
    for (const [layer, data] of this.#data) {
      let isInMap = false;
      layer.traverseAncestors(node => (isInMap ||= node === map));
      // A render makes the same function anew.
      const isSameData =
        typeof data === 'function' ? !this.#reloaded.has(layer) : data === layer.props.data;
      if (!isInMap || !isSameData) gone.add(layer);
    }
    return gone.size > 0 ? this.hits.filter(({layer}) => !gone.has(layer)) : null;
  }
}
