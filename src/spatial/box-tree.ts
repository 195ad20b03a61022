import {Box3, Vector3} from 'three';
import {BVH, CONTAINED, INTERSECTED, NOT_INTERSECTED} from 'three-mesh-bvh';
import {CROSSING, INSIDE, OUTSIDE, type Volume} from './volume.ts';

/** Writes an element's bounds to a box, which stays empty if the element is never drawn. */
export type BoundsReader = (element: number, box: Box3) => void;

const LEAF_SIZE = 24;
const VERDICTS = {[OUTSIDE]: NOT_INTERSECTED, [CROSSING]: INTERSECTED, [INSIDE]: CONTAINED};
const box = /* @__PURE__ */ new Box3();

/** What three-mesh-bvh offers subclasses. It is untyped, which is why the version is pinned. */
interface Buildable {
  init(options: object): void;
}

/**
 * A three-mesh-bvh tree over a run of elements. A leaf counts in 16 bits, so a run must be shorter
 * than 65,536: coincident elements all end in one leaf.
 */
export class BoxTree extends BVH {
  /** Offsets into the run, which the build sorts by leaf. */
  readonly primitiveBuffer: Uint16Array;
  readonly primitiveBufferStride = 1;
  /** Nodes are float32, so they are kept around the run's own centre. */
  readonly #origin: Vector3;
  #boxes: Float32Array;

  constructor(start: number, count: number, bounds: Box3, readBounds: BoundsReader) {
    super();
    const origin = (this.#origin = bounds.getCenter(new Vector3()));
    const boxes = (this.#boxes = new Float32Array(6 * count));
    const offsets = new Uint16Array(count);
    let drawn = 0;
    for (let offset = 0; offset < count; offset++) {
      readBounds(start + offset, box.makeEmpty());
      if (box.isEmpty()) continue;
      box.min.sub(origin).toArray(boxes, 6 * drawn);
      box.max.sub(origin).toArray(boxes, 6 * drawn + 3);
      offsets[drawn++] = offset;
    }
    this.primitiveBuffer = offsets.subarray(0, drawn);
    (this as unknown as Buildable).init({targetLeafSize: LEAF_SIZE, verbose: false});
    this.#boxes = new Float32Array(0);
  }

  getRootRanges(): {offset: number; count: number}[] {
    return [{offset: 0, count: this.primitiveBuffer.length}];
  }

  writePrimitiveBounds(index: number, target: Float32Array, offset: number): void {
    for (let at = 0; at < 6; at++) target[offset + at] = this.#boxes[6 * index + at];
  }

  /** Calls `visit` with the offsets in the leaves that meet the volume, and whether they are inside. */
  search(volume: Volume, visit: (offset: number, inside: boolean) => void): void {
    const offsets = this.primitiveBuffer;
    this.shapecast({
      intersectsBounds: ({min, max}) => {
        // Rounding to float32, of the elements and again of the nodes, may have gone inwards.
        const slack = 2 ** -21 * Math.max(-min.x, -min.y, -min.z, max.x, max.y, max.z);
        box.set(min, max).expandByScalar(slack).translate(this.#origin);
        return VERDICTS[volume.overlap(box)];
      },
      intersectsRange: (first, count, inside) => {
        for (let at = first; at < first + count; at++) visit(offsets[at], inside);
        return false;
      }
    });
  }
}
