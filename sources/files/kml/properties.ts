import {parseDecimal} from '../geometry.ts';
import type {KmlDocument} from './document.ts';
import {childOf, childrenOf, textOf, type XmlElement} from './xml.ts';

type Property = [name: string, value: unknown];

const PLAIN = new Set(['name', 'description', 'address', 'phoneNumber']);

/** A feature's name, description, times and ExtendedData. Markup in them stays text. */
export function readProperties(
  feature: XmlElement,
  document: KmlDocument,
  tracks: XmlElement[] = []
): Record<string, unknown> {
  const properties: Property[] = [];
  for (const child of feature.children) {
    if (PLAIN.has(child.name)) properties.push([child.name, child.text.trim()]);
    else if (child.name === 'TimeStamp')
      properties.push(['timestamp', textOf(child, 'when') ?? null]);
    else if (child.name === 'TimeSpan') {
      const [begin = null, end = null] = [textOf(child, 'begin'), textOf(child, 'end')];
      properties.push(['timespan', {begin, end}]);
    }
  }
  const data = [...readExtendedData(feature, document), ...readOwnFields(feature, document)];
  for (const [name, value] of data) {
    // Exports repeat the name among the data. Where the two differ, neither is lost.
    const own = PLAIN.has(name) ? textOf(feature, name) : undefined;
    properties.push([own && own !== value ? `${name} 2` : name, value]);
  }
  if (tracks.length > 0) properties.push(['coordinateProperties', readTracks(tracks, document)]);
  return Object.fromEntries(properties);
}

function readExtendedData(owner: XmlElement, document: KmlDocument): Property[] {
  return (childOf(owner, 'ExtendedData')?.children ?? []).flatMap((data): Property[] => {
    if (data.name === 'Data') return [[data.attributes.name ?? '', textOf(data, 'value') ?? '']];
    if (data.name !== 'SchemaData')
      return data.children.length > 0 ? [] : [[data.name, data.text.trim()]];
    const schema = document.byId.get(data.attributes.schemaUrl?.split('#').at(-1) ?? '');
    return data.children.map(field => {
      const {name = ''} = field.attributes;
      const type = schema?.children.find(({attributes}) => attributes.name === name)?.attributes
        .type;
      const isArray = field.name === 'SimpleArrayData';
      return [
        name,
        isArray ? field.children.map(item => toValue(item, type)) : toValue(field, type)
      ];
    });
  });
}

/** In KML 2.0, a placemark that is named for its Schema has the fields as its children. */
function readOwnFields(feature: XmlElement, document: KmlDocument): Property[] {
  const fields = childrenOf(document.byId.get(feature.name), 'SimpleField');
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
function readTracks(tracks: XmlElement[], document: KmlDocument): Record<string, unknown> {
  const all = tracks.map(track => {
    const coords = childrenOf(track, 'coord');
    const times = childrenOf(track, 'when').map(when => when.text.trim());
    const series: Property[] = [['times', times], ...readExtendedData(track, document)];
    const placed = (values: unknown): unknown =>
      Array.isArray(values) ? values.filter((_, at) => coords[at]?.text.trim()) : values;
    return new Map(series.map(([name, values]) => [name, placed(values)]));
  });
  if (all.length === 1) return Object.fromEntries(all[0]);
  const names = new Set(all.flatMap(series => [...series.keys()]));
  return Object.fromEntries(
    [...names].map(name => [name, all.map(series => series.get(name) ?? null)])
  );
}
