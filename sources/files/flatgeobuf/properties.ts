import type {ByteView} from '../byte-view.ts';
import {blankRow, fromBigInt, type Properties} from '../file-layer.ts';
import type {FlatTable} from './flat-table.ts';

const COLUMN = {name: 0, type: 1};
const [JSON_TEXT, BINARY] = [12, 14];

/** The size and the reader of each type of a fixed size, in the order of their numbers. */
const FIXED: [number, (view: ByteView, at: number) => unknown][] = [
  [1, (view, at) => (view.uint8(at) << 24) >> 24],
  [1, (view, at) => view.uint8(at)],
  [1, (view, at) => view.uint8(at) !== 0],
  [2, (view, at) => (view.uint16(at) << 16) >> 16],
  [2, (view, at) => view.uint16(at)],
  [4, (view, at) => view.uint32(at) | 0],
  [4, (view, at) => view.uint32(at)],
  [8, (view, at) => fromBigInt(BigInt.asIntN(64, view.uint64(at)))],
  [8, (view, at) => fromBigInt(view.uint64(at))],
  [4, (view, at) => view.float32(at)],
  [8, (view, at) => view.float64(at)]
];

const decoder = /* @__PURE__ */ new TextDecoder();

/** Makes the reader of a feature's properties: each is a column's number and a value, and a null is absent. */
export function propertyReader(tables: FlatTable[]): (view: ByteView) => Properties {
  const columns = tables.map(table => ({
    name: table.text(COLUMN.name),
    type: table.byte(COLUMN.type)
  }));
  const blank = blankRow(columns.map(({name}) => name));
  return view => {
    const properties = {...blank};
    // Writers may pad the end with a byte.
    for (let at = 0; at + 1 < view.length;) {
      const {name, type} = columns[view.uint16(at)] ?? view.fail('a value is of no column');
      at += 2;
      if (type < FIXED.length) {
        const [size, read] = FIXED[type];
        properties[name] = read(view, at);
        at += size;
      } else {
        const bytes = view.subarray(at + 4, view.uint32(at));
        properties[name] = type === BINARY ? new Uint8Array(bytes) : textOf(bytes, type);
        at += 4 + bytes.length;
      }
    }
    return properties;
  };
}

function textOf(bytes: Uint8Array, type: number): unknown {
  const text = decoder.decode(bytes);
  try {
    return type === JSON_TEXT ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}
