import type {Geometry, Position} from 'geojson';
import {BadGeometry, checkGeometry} from './geometry.ts';
import {fromMembers, fromPositions, fromRings, nestingOf} from './simple-features.ts';

/** PostGIS's flags in the type. ISO adds 1000 for heights and 2000 for measures instead. */
const HAS_Z = 0x80000000;
const HAS_M = 0x40000000;
const HAS_SRID = 0x20000000;

/** A byte order and a type in that order, after the prefix of PostgreSQL or SQL Server, if any. */
const HEX_WKB = /^(\\x|0x)?(01[\da-f]{2}0[\da-f]00[\da-f]0|00[\da-f]0000[\da-f]{3})[\da-f]{8,}$/i;

export interface ParsedWkb {
  geometry: Geometry;
  /** From the SRID of extended WKB. */
  crs: string | null;
}

export function isHexWkb(text: string): boolean {
  return (
    HEX_WKB.test(text) && nestingOf(new Cursor(fromHex(text.slice(0, 20))).header().type) !== null
  );
}

/** `parseWkb`, for text that `isHexWkb` takes. */
export function parseHexWkb(text: string, maxDepth: number): ParsedWkb | null {
  return parseWkb(fromHex(text), maxDepth);
}

/**
 * Reads well-known binary, in its ISO and PostGIS forms. Measures are dropped, and arcs become
 * lines. Null for an empty geometry; throws a BadGeometry for a damaged one.
 */
export function parseWkb(bytes: Uint8Array, maxDepth: number): ParsedWkb | null {
  const cursor = new Cursor(bytes);
  let srid = 0;

  const readGeometry = (depth: number): Geometry => {
    if (depth > maxDepth) throw new BadGeometry(`the WKB nests deeper than maxDepth, ${maxDepth}`);
    const {type, hasZ, hasM, hasSrid} = cursor.header();
    if (hasSrid) srid = cursor.integer();
    const readPosition = (): Position => cursor.position(hasZ, hasM);
    switch (nestingOf(type)) {
      case 'position':
        return fromPositions(type, [readPosition()]);
      case 'positions':
        return fromPositions(type, cursor.list(readPosition));
      case 'rings':
        return fromRings(cursor.list(() => cursor.list(readPosition)));
      case 'members':
        return fromMembers(
          type,
          cursor.list(() => readGeometry(depth + 1))
        );
      default:
        throw new BadGeometry(`the WKB has the unknown type ${type}`);
    }
  };

  const geometry = checkGeometry(readGeometry(1));
  return geometry && {geometry, crs: srid ? `EPSG:${srid}` : null};
}

function fromHex(text: string): Uint8Array {
  const start = text[1] === 'x' || text[1] === 'X' ? 2 : 0;
  const digit = (at: number): number => {
    const code = text.charCodeAt(start + at);
    return (code & 15) + (code > 64 ? 9 : 0);
  };
  const bytes = new Uint8Array((text.length - start) >> 1);
  for (let at = 0; at < bytes.length; at++) bytes[at] = digit(2 * at) * 16 + digit(2 * at + 1);
  return bytes;
}

class Cursor {
  readonly #view: DataView;
  #at = 0;
  #isLittleEndian = true;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  header(): {type: number; hasZ: boolean; hasM: boolean; hasSrid: boolean} {
    const order = this.#view.getUint8(this.#take(1));
    if (order > 1) throw new BadGeometry(`the WKB has the unknown byte order ${order}`);
    this.#isLittleEndian = order === 1;
    const word = this.integer();
    const code = word & 0x0fffffff;
    const dimensions = code < 4000 ? Math.floor(code / 1000) : 0;
    return {
      type: code - 1000 * dimensions,
      hasZ: (word & HAS_Z) !== 0 || (dimensions & 1) !== 0,
      hasM: (word & HAS_M) !== 0 || (dimensions & 2) !== 0,
      hasSrid: (word & HAS_SRID) !== 0
    };
  }

  integer(): number {
    return this.#view.getUint32(this.#take(4), this.#isLittleEndian);
  }

  position(hasZ: boolean, hasM: boolean): Position {
    const position = hasZ
      ? [this.#double(), this.#double(), this.#double()]
      : [this.#double(), this.#double()];
    if (hasM) this.#take(8);
    // NaN stands for the coordinates of an empty point, and for a height that is not known.
    while (Number.isNaN(position.at(-1))) position.pop();
    return position;
  }

  /** It grows item by item, so a damaged count runs out of bytes before it runs out of memory. */
  list<Item>(readItem: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.integer(); left > 0; left--) items.push(readItem());
    return items;
  }

  #double(): number {
    return this.#view.getFloat64(this.#take(8), this.#isLittleEndian);
  }

  #take(size: number): number {
    if ((this.#at += size) > this.#view.byteLength) throw new BadGeometry('the WKB is cut short');
    return this.#at - size;
  }
}
