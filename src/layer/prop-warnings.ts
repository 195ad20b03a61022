import type {Object3D} from 'three';
import type {AccessorContext} from '../data/layer-data.ts';
import type {TypedColumns} from '../data/layer-data.ts';
import {adviceOn, type Alternatives} from '../props/unknown-names.ts';
import {DECK_ATTRIBUTES, DECK_PROPS, DECK_PROPS_BY_LAYER} from './deck-props.ts';
import type {Rows} from '../data/rows.ts';
import {labelOf} from '../scene/layer-error.ts';
import type {PropRecord} from '../props/default-props.ts';
import {isAccessorName, shallowEqual} from '../props/prop-change.ts';

type AccessorFunction = (row: unknown, context: AccessorContext) => unknown;

const warned = new WeakMap<Object3D, Set<string>>();

/** Not by layer, as a list of layers in React is made anew at each render. */
const said = new Set<string>();

function warnOnce(layer: Object3D, topic: string, advice: string): void {
  const topics = warned.get(layer) ?? new Set();
  if (topics.has(topic)) return;
  warned.set(layer, topics.add(topic));
  console.warn(`${labelOf(layer)}: ${advice}`);
}

/** Warns of deck.gl's props that we lack, and of near misses. Any other name is the user's own. */
export function checkPropNames(layer: Object3D, given: PropRecord, defaults: PropRecord): void {
  const ofLayer = DECK_PROPS_BY_LAYER[defaults.id as string] ?? {};
  const check = (values: object, where: string, table: Alternatives): void => {
    for (const [name, value] of Object.entries(values)) {
      if (name in defaults || value === undefined || value === null) continue;
      const unused = Object.keys(defaults).filter(known => !(known in values));
      const advice = adviceOn(name, unused, ofLayer, table);
      const warning = `${labelOf(layer)}: ${where}${advice}`;
      if (!advice || said.has(warning)) continue;
      said.add(warning);
      console.warn(warning);
    }
  };
  check(given, '', DECK_PROPS);
  const {attributes} = (given.data ?? {}) as Partial<TypedColumns>;
  check(attributes ?? {}, 'in data.attributes, ', DECK_ATTRIBUTES);
}

/** Warns of triggers that can trigger nothing. */
export function checkTriggerNames(layer: Object3D, props: PropRecord): void {
  for (const name of Object.keys(props.updateTriggers ?? {})) {
    if (name === 'all' || name === 'data' || (isAccessorName(name) && name in props)) continue;
    const accessors = Object.keys(props).filter(isAccessorName).join(', ');
    warnOnce(layer, name, `updateTriggers.${name} names no accessor. Its accessors: ${accessors}.`);
  }
}

/** Tries a new closure on a few rows, and warns if it does not return what the old one did. */
export function spotCheck(layer: Object3D, name: string, closures: unknown[], rows: Rows): void {
  if (rows.count === 0 || warned.get(layer)?.has(name)) return;
  for (const index of new Set([0, rows.count >> 1, rows.count - 1])) {
    const [before, after] = (closures as AccessorFunction[]).map(closure => {
      try {
        return closure(rows.at(index), {index, data: rows.data, target: []});
      } catch {
        // A real run would report this; the check is only advice.
        return undefined;
      }
    });
    if (!isSameResult(before, after)) {
      warnOnce(
        layer,
        name,
        `${name} now returns something else for row ${index}, but a new function alone does not ` +
          `run it again. List what it depends on in updateTriggers.${name}.`
      );
      return;
    }
  }
}

/** Results may be nested arrays, typed arrays or `THREE.Color`s, made anew at each call. */
function isSameResult(a: unknown, b: unknown): boolean {
  if (shallowEqual(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  const [first, second]: unknown[][] = [Object.values(a), Object.values(b)];
  const same = Array.isArray(a) ? isSameResult : shallowEqual;
  return first.length === second.length && first.every((item, at) => same(item, second[at]));
}
