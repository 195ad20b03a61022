import {describeValue} from '../../src/index.ts';

/** Throws, naming the prop, unless each of these is a finite number from `least` up. */
export function checkNumberProps(props: object, least: Readonly<Record<string, number>>): void {
  for (const [name, limit] of Object.entries(least)) {
    const value = (props as Record<string, unknown>)[name];
    if (Number.isFinite(value) && (value as number) >= limit) continue;
    const range = limit === -Infinity ? '' : ` from ${limit} up`;
    throw new TypeError(`${name} must be a finite number${range}, not ${describeValue(value)}`);
  }
}
