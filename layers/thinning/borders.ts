import type {Position} from '../../src/index.ts';

/** A corner's entry is a hash of the two beside it, with these flags in its lowest bits. */
const SHARED = 1;
const JUNCTION = 2;

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(16));

/** Where rings run together. Neighbours must thin a common border alike, or gaps open between them. */
export class Borders {
  /** By the hash of each corner. A collision only keeps a corner more. */
  readonly #corners = new Map<number, number>();

  add(ring: readonly Position[]): void {
    const hashes: number[] = [];
    for (const corner of ring) {
      const hash = hashOf(corner);
      if (hash !== hashes[hashes.length - 1]) hashes.push(hash);
    }
    if (hashes[0] === hashes[hashes.length - 1]) hashes.pop();

    const {length} = hashes;
    for (let at = 0; at < length; at++) {
      const sides = (hashes[(at + length - 1) % length] ^ hashes[(at + 1) % length]) & ~3;
      const known = this.#corners.get(hashes[at]);
      const entry =
        known === undefined ? sides : known | ((known & ~3) === sides ? SHARED : JUNCTION);
      this.#corners.set(hashes[at], entry);
    }
  }

  /** Whether rings meet or part at a corner. */
  isJunction(corner: Position): boolean {
    return ((this.#corners.get(hashOf(corner)) ?? 0) & JUNCTION) !== 0;
  }

  /** Whether more than one ring runs through a corner. */
  isShared(corner: Position): boolean {
    return ((this.#corners.get(hashOf(corner)) ?? 0) & SHARED) !== 0;
  }
}

/** 30 bits, which a Map holds with no allocation. */
function hashOf(corner: Position): number {
  bits.setFloat64(0, corner[0] || 0);
  bits.setFloat64(8, corner[1] || 0);
  let hash = 0;
  for (let at = 0; at < 16; at += 4) {
    hash = Math.imul(hash ^ bits.getInt32(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 2;
}
