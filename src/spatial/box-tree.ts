import {Box3, Vector3} from 'three';
import {BVH} from 'three-mesh-bvh';
import {CROSSING, INSIDE, type Volume} from './volume.ts';

/** Writes an element's bounds to a box, which stays empty if the element is never drawn. */
export type BoundsReader = (element: number, box: Box3) => void;

const LEAF_SIZE = 24;
const box = /* @__PURE__ */ new Box3();

/** What three-mesh-bvh offers subclasses. It is untyped, which is why the version is pinned. */
interface Buildable {
  init(options: object): void;
}

/** Sorts some boxes, and their `primitiveBuffer` with them, into a hierarchy. */
class Hierarchy extends BVH {
  readonly primitiveBuffer: Uint16Array;
  readonly primitiveBufferStride = 1;
  readonly #boxes: Float32Array;

  constructor(boxes: Float32Array, offsets: Uint16Array) {
    super();
    this.#boxes = boxes;
    this.primitiveBuffer = offsets;
  }

  getRootRanges(): {offset: number; count: number}[] {
    return [{offset: 0, count: this.primitiveBuffer.length}];
  }

  writePrimitiveBounds(index: number, target: Float32Array, offset: number): void {
    for (let at = 0; at < 6; at++) target[offset + at] = this.#boxes[6 * index + at];
  }
}

/**
 * A three-mesh-bvh tree over a run of elements. A leaf counts in 16 bits, so a run must be shorter
 * than 65,536: coincident elements all end in one leaf. The nodes are kept as a list, depth first,
 * because `shapecast` allocates at every node, and a pan searches at every frame.
 */
export class BoxTree {
  /** Offsets into the run, sorted by leaf. */
  readonly #offsets: Uint16Array;
  /** Nodes are float32, so they are kept around the run's own centre. */
  readonly #origin: Vector3;
  readonly #boxes: Float32Array;
  /** For each node, the first node that is not below it, and where its offsets start. */
  readonly #skips: Uint16Array;
  readonly #starts: Uint16Array;

  constructor(start: number, count: number, bounds: Box3, readBounds: BoundsReader) {
    const origin = (this.#origin = bounds.getCenter(new Vector3()));
    const boxes = new Float32Array(6 * count);
    const offsets = new Uint16Array(count);
    let drawn = 0;
    for (let offset = 0; offset < count; offset++) {
      readBounds(start + offset, box.makeEmpty());
      if (box.isEmpty()) continue;
      box.min.sub(origin).toArray(boxes, 6 * drawn);
      box.max.sub(origin).toArray(boxes, 6 * drawn + 3);
      offsets[drawn++] = offset;
    }
    this.#offsets = offsets.subarray(0, drawn);
    const hierarchy = new Hierarchy(boxes, this.#offsets);
    (hierarchy as unknown as Buildable).init({targetLeafSize: LEAF_SIZE, verbose: false});

    const nodeBoxes: number[] = [];
    const skips: number[] = [];
    const starts: number[] = [];
    const ancestors: number[] = [];
    let passed = 0;
    hierarchy.traverse((depth, isLeaf, nodeBox, _first, leafCount) => {
      for (const node of ancestors.splice(depth)) skips[node] = starts.length;
      ancestors.push(starts.length);
      // Rounding to float32, of the elements and again of the nodes, may have gone inwards.
      const slack = 2 ** -21 * Math.max(...nodeBox.map(Math.abs));
      nodeBox.forEach((value, at) => nodeBoxes.push(at < 3 ? value - slack : value + slack));
      starts.push(passed);
      if (isLeaf) passed += leafCount;
    });
    for (const node of ancestors) skips[node] = starts.length;
    this.#boxes = new Float32Array(nodeBoxes);
    this.#skips = new Uint16Array(skips);
    this.#starts = new Uint16Array([...starts, passed]);
  }

  /** Calls `visit` with the offsets in the leaves that meet the volume, and whether they are inside. */
  search(volume: Volume, visit: (offset: number, inside: boolean) => void): void {
    const skips = this.#skips;
    const starts = this.#starts;
    for (let node = 0; node < skips.length;) {
      box.min.fromArray(this.#boxes, 6 * node);
      box.max.fromArray(this.#boxes, 6 * node + 3);
      const overlap = volume.overlap(box.translate(this.#origin));
      const next = overlap === CROSSING ? node + 1 : skips[node];
      if (overlap === INSIDE || (overlap === CROSSING && next === skips[node])) {
        for (let at = starts[node]; at < starts[next]; at++)
          visit(this.#offsets[at], overlap === INSIDE);
      }
      node = next;
    }
  }
}
