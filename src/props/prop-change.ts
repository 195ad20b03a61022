import type {PropRecord} from './default-props.ts';

/** What new props mean for a layer. */
export interface PropChange {
  /** Accessors that must run again, and other props whose value is new. */
  stale: Set<string>;
  /** Accessors that are new closures, and are trusted to return what the old ones did. */
  trusted: string[];
}

/** Props, with the triggers as they were when they were given: an array may be changed in place. */
export interface PropSnapshot {
  props: PropRecord;
  triggers: PropRecord;
}

/**
 * How props were handed over. `setProps` is 'imperative'. A render makes new closures every time,
 * so there a new function counts only if it is one of the `rerun` functions of the layer above.
 */
export type Handover = 'imperative' | {rerun: ReadonlySet<unknown>};

export function isAccessorName(name: string): boolean {
  return /^get[A-Z]/.test(name);
}

export function snapshot(props: PropRecord): PropSnapshot {
  const entries = Object.entries((props.updateTriggers ?? {}) as PropRecord);
  return {props, triggers: Object.fromEntries(entries.map(([name, value]) => [name, copy(value)]))};
}

export function diffProps(
  before: PropSnapshot,
  after: PropSnapshot,
  handover: Handover
): PropChange {
  const isImperative = handover === 'imperative';
  // `setProps({updateTriggers: {getRadius}})` says nothing about the triggers that it leaves out.
  const fired = (name: string): boolean =>
    (!isImperative || name in after.triggers) &&
    !shallowEqual(before.triggers[name], after.triggers[name]);

  const change: PropChange = {stale: new Set(), trusted: []};
  for (const name of Object.keys({...before.props, ...after.props})) {
    const old = before.props[name];
    const value = after.props[name];
    const isAccessor = isAccessorName(name);
    const areFunctions = typeof old === 'function' && typeof value === 'function';
    // A render makes these anew every time. What is drawn depends on neither's identity.
    if (!isImperative && (name === 'updateTriggers' || (areFunctions && /^on[A-Z]/.test(name)))) {
      continue;
    }
    let isStale = fired(name) || (isAccessor && fired('all'));

    if (!areFunctions || !(isAccessor || name === 'data')) {
      isStale ||= name === 'data' ? old !== value : !shallowEqual(old, value);
    } else if (isImperative) {
      const hasTrigger = name in after.triggers || (isAccessor && 'all' in after.triggers);
      isStale ||= old !== value && !hasTrigger;
    } else {
      isStale ||= handover.rerun.has(value);
      if (!isStale && isAccessor && old !== value) change.trusted.push(name);
    }
    if (isStale) change.stale.add(name);
  }
  return change;
}

/** Compares arrays and plain objects one level deep, and all else by identity. */
export function shallowEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, at) => Object.is(item, b[at]));
  }
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (!isPlain(a) || !isPlain(b)) return false;
  const names = Object.keys(a);
  return (
    names.length === Object.keys(b).length &&
    names.every(name => name in b && Object.is(a[name], b[name]))
  );
}

function copy(value: unknown): unknown {
  if (Array.isArray(value)) return value.slice();
  return isPlain(value) ? {...value} : value;
}

function isPlain(value: unknown): value is PropRecord {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}
