/**
 * Whether two values are alike, looking `depth` levels into arrays and plain objects: 0 compares
 * identity, and the default, -1, has no limit. Layers, elements and other instances equal only
 * themselves.
 */
export function deepEqual(a: unknown, b: unknown, depth = -1): boolean {
  return compare(a, b, depth, []);
}

/** `open` holds the pairs being compared further up, which a cycle comes back to. */
function compare(a: unknown, b: unknown, depth: number, open: [object, object][]): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (depth === 0 || !isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) {
    return false;
  }
  if (open.some(([left, right]) => left === a && right === b)) return true;
  const keys = Object.keys(a);
  if (keys.length !== Object.keys(b).length) return false;
  open.push([a, b]);
  const isEqual = keys.every(
    key => Object.hasOwn(b, key) && compare(a[key], b[key], depth - 1, open)
  );
  open.pop();
  return isEqual;
}

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === Object.prototype || prototype === null;
}
