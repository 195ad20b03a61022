const MAX_LENGTH = 80;
const MAX_ITEMS = 5;

/** A short, faithful text for a bad value in an error message: NaN stays NaN, and "1" is not 1. */
export function describe(value: unknown, depth = 0): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'string') {
    return JSON.stringify(value.length > MAX_LENGTH ? `${value.slice(0, MAX_LENGTH)}…` : value);
  }
  if (typeof value !== 'object' || value === null) return String(value);

  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  // A Date, a Promise, a Map or a Response has no entries to show.
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (!isList && kind !== 'Object') return `[${kind}]`;
  if (depth > 1) return isList ? '[…]' : '{…}';
  const items = isList
    ? (Array.prototype.slice.call(value, 0, MAX_ITEMS + 1) as unknown[]).map(item =>
        describe(item, depth + 1)
      )
    : Object.entries(value)
        .slice(0, MAX_ITEMS + 1)
        .map(([key, item]) => `${key}: ${describe(item, depth + 1)}`);
  if (items.length > MAX_ITEMS) items[MAX_ITEMS] = '…';
  return isList ? `[${items.join(', ')}]` : `{${items.join(', ')}}`;
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : describe(thrown);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
