import {parseDecimal} from '../geometry.ts';
import {childOf, childrenOf, textOf, type XmlElement} from './xml.ts';

type Property = [name: string, value: unknown];
export type SchemaFinder = (id: string) => XmlElement | undefined;

const PLAIN = new Set(['name', 'description', 'address', 'phoneNumber']);

/** A feature's name, description, times and ExtendedData. Markup in them stays text. */
export function readProperties(
  feature: XmlElement,
  findSchema: SchemaFinder,
  tracks: XmlElement[] = []
): Record<string, unknown> {
  const properties: Property[] = [];
  for (const child of feature.children) {
    if (PLAIN.has(child.name)) properties.push([child.name, child.text.trim()]);
    else if (child.name === 'TimeStamp')
      properties.push(['timestamp', textOf(child, 'when') ?? (child.text.trim() || null)]);
    else if (child.name === 'TimeSpan') {
      const [begin = null, end = null] = [textOf(child, 'begin'), textOf(child, 'end')];
      properties.push(['timespan', {begin, end}]);
    }
  }
  if (tracks.length > 0) properties.push(['coordinateProperties', readTracks(tracks, findSchema)]);
  const data = [...readExtendedData(feature, findSchema), ...readOwnFields(feature, findSchema)];
  return Object.fromEntries(keepAll([...properties, ...data]));
}

/** Exports repeat the name among the data. Where two values of one name differ, neither is lost. */
function keepAll(properties: Property[]): Map<string, unknown> {
  const kept = new Map<string, unknown>();
  const repeats = new Map<string, number>();
  for (const [name, value] of properties) {
    let key = name;
    while (![undefined, '', null, value].includes(kept.get(key))) {
      repeats.set(name, (repeats.get(name) ?? 1) + 1);
      key = `${name} ${repeats.get(name)}`;
    }
    kept.set(key, value);
  }
  return kept;
}

function readExtendedData(owner: XmlElement, findSchema: SchemaFinder): Property[] {
  const read = (data: XmlElement): Property[] => {
    const {name, attributes, children} = data;
    if (name === 'Data' || name === 'SimpleData') {
      const key = attributes.name || textOf(data, 'displayName') || 'data';
      return [[key, textOf(data, 'value') ?? data.text.trim()]];
    }
    if (name !== 'SchemaData') {
      return children.length > 0 ? children.flatMap(read) : [[name, data.text.trim()]];
    }
    const schema = findSchema(attributes.schemaUrl?.split('#').at(-1) ?? '');
    return children.map(field => {
      const key = field.attributes.name || 'data';
      const type = schema?.children.find(column => column.attributes.name === key)?.attributes.type;
      const isArray = field.name === 'SimpleArrayData';
      return [
        key,
        isArray ? field.children.map(item => toValue(item, type)) : toValue(field, type)
      ];
    });
  };
  return childrenOf(owner, 'ExtendedData').flatMap(({children}) => children.flatMap(read));
}

/** In KML 2.0, a placemark that is named for its Schema has the fields as its children. */
function readOwnFields(feature: XmlElement, findSchema: SchemaFinder): Property[] {
  if (feature.name === 'Placemark') return [];
  const fields = childrenOf(findSchema(feature.name), 'SimpleField');
  return fields.flatMap(({attributes: {name = '', type}}): Property[] => {
    const field = childOf(feature, name);
    return field ? [[name, toValue(field, type)]] : [];
  });
}

function toValue(element: XmlElement, type = 'string'): unknown {
  const text = element.text.trim();
  if (!/^(xsd:)?(u?int|u?short|float|double|bool)/.test(type)) return text;
  if (text === '') return null;
  if (type.includes('bool')) return /^(1|true)$/i.test(text);
  const value = parseDecimal(text);
  return Number.isFinite(value) && !/^-?\d{16,}$/.test(text) ? value : text;
}

/** Times and other values for each vertex: an array for one track, and one of arrays for several. */
function readTracks(tracks: XmlElement[], findSchema: SchemaFinder): Record<string, unknown> {
  const all = tracks.map(track => {
    const coords = childrenOf(track, 'coord');
    const times = childrenOf(track, 'when').map(when => when.text.trim());
    const series: Property[] = [['times', times], ...readExtendedData(track, findSchema)];
    const placed = (values: unknown): unknown =>
      Array.isArray(values) ? values.filter((_, at) => coords[at]?.text.trim()) : values;
    return keepAll(series.map(([name, values]) => [name, placed(values)]));
  });
  if (all.length === 1) return Object.fromEntries(all[0]);
  const names = new Set(all.flatMap(series => [...series.keys()]));
  return Object.fromEntries(
    [...names].map(name => [name, all.map(series => series.get(name) ?? null)])
  );
}
