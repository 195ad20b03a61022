import type {FeatureInfo} from '../imagery.ts';
import {all, textAt, type Element} from './xml.ts';

interface JsonFeature {
  id?: string | number;
  layerName?: string;
  properties?: Record<string, unknown> | null;
  attributes?: Record<string, unknown>;
  geometry?: object | null;
}

export interface JsonReply extends JsonFeature {
  type?: string;
  name?: string;
  features?: JsonFeature[];
  results?: JsonFeature[];
  /** Of an ImageServer's pixel. */
  value?: unknown;
}

const GEOMETRY =
  /^(Multi|Composite|Orientable)?(Point|LineString|LinearRing|Curve|Polygon|Surface|Solid|Geometry|Box|Envelope)$/;
/** Attributes that are about the XML, and not about the feature. */
const MARKUP = /^(id|nil|owns|show|actuate)$/;
/** The `type` of XLink and of XML Schema. Any other is the data's own. */
const MARKUP_TYPE = /^(simple|[\w.-]+:[\w.-]+)$/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** JSON with strings for the integers that a number would round, such as 64-bit ids. */
export function quoteLongIntegers(json: string): string {
  return json.replace(STRING_OR_NUMBER, token =>
    /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token
  );
}

/** The features of GeoJSON, or of the reply to an ArcGIS identify. */
export function featuresInJson(reply: JsonReply): FeatureInfo[] {
  if ('value' in reply && 'location' in reply) {
    const properties = {value: reply.value, ...reply.properties};
    return reply.value === 'NoData' ? [] : [{properties, geometry: null}];
  }
  const features = reply.type === 'Feature' ? [reply] : (reply.features ?? reply.results);
  if (!Array.isArray(features)) throw new Error('is JSON with no features');
  return features.map(({id, layerName, properties, attributes, geometry}) => ({
    layer: layerName ?? reply.name,
    id,
    properties: properties ?? attributes ?? {},
    geometry: (!attributes && geometry) || null
  }));
}

/** The features of GML 2 or 3, and of the XML of MapServer, Esri, QGIS and ncWMS. */
export function featuresInXml(root: Element): FeatureInfo[] {
  switch (root.name) {
    case 'FeatureInfoResponse':
      return all(root, 'longitude').length > 0 ? ncWmsFeatures(root) : esriFeatures(root);
    case 'GetFeatureInfoResponse':
      return all(root, 'Layer').flatMap(qgisFeatures);
    case 'msGMLOutput':
      return root.children
        .flatMap(layer => layer.children.filter(({name}) => name.endsWith('_feature')))
        .map(feature => gmlFeature(feature, feature.name.slice(0, -'_feature'.length)));
    case 'FeatureCollection':
      return root.children
        .filter(({name}) => /^(featureMembers?|member)$/.test(name))
        .flatMap(member => member.children)
        .flatMap(feature =>
          feature.name === root.name ? featuresInXml(feature) : gmlFeature(feature, feature.name)
        );
    default:
      throw new Error(`is a <${root.name}>, which holds no features that can be read`);
  }
}

function gmlFeature({attributes, children}: Element, layer: string): FeatureInfo {
  const properties = propertiesOf(children);
  return {layer, id: attributes.fid ?? attributes.id, properties, geometry: null};
}

/** ncWMS 1 has its values at the top, and ncWMS 2 in a feature for each layer. */
function ncWmsFeatures(root: Element): FeatureInfo[] {
  const leavesOf = ({children}: Element): Element[] =>
    children.filter(child => child.children.length === 0 && !/^(layer|Feature)/.test(child.name));
  return [root, ...all(root, 'Feature')].flatMap(holder =>
    all(holder, 'FeatureInfo').map(info => ({
      layer: textAt(holder, 'layer'),
      properties: propertiesOf([...new Set([info, holder, root])].flatMap(leavesOf)),
      geometry: null
    }))
  );
}

/** Nested values are named by their paths, as `'site.Name.text'`, and a name's second as `'name[2]'`. */
function propertiesOf(fields: Element[]): Record<string, string> {
  const counts = new Map<string, number>();
  const entries = fields.flatMap(field => valuesIn(field, ''));
  return Object.fromEntries(
    entries.map(([name, value]) => {
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      return [count > 1 ? `${name}[${count}]` : name, value];
    })
  );
}

function valuesIn(field: Element, prefix: string): [name: string, value: string][] {
  const {name, attributes, children} = field;
  if (name === 'boundedBy' || children.some(child => GEOMETRY.test(child.name))) return [];
  const path = prefix + name;
  const text = field.text.trim();
  // A link with no text is its address.
  const isLink = !text && attributes.href !== undefined;
  const details = Object.entries(attributes)
    .filter(([key, value = '']) => (key === 'type' ? !MARKUP_TYPE.test(value) : !MARKUP.test(key)))
    .filter(([key]) => !(isLink && key === 'href'))
    .map(([key, value = '']): [string, string] => [`${path}.${key}`, value]);
  const hasValue = text || isLink || children.length === 0;
  return [
    ...(hasValue ? [[path, text || (attributes.href ?? '')] as [string, string]] : []),
    ...details,
    ...children.flatMap(child => valuesIn(child, `${path}.`))
  ];
}

function esriFeatures(root: Element): FeatureInfo[] {
  const short = all(root, 'FIELDS').map(({attributes}) => ({
    properties: attributes,
    geometry: null
  }));
  const long = all(root, 'FeatureInfoCollection').flatMap(collection =>
    all(collection, 'FeatureInfo').map(feature => ({
      layer: collection.attributes.layername,
      properties: Object.fromEntries(
        all(feature, 'Field').map(field => [
          textAt(field, 'FieldName') ?? '',
          textAt(field, 'FieldValue') ?? ''
        ])
      ),
      geometry: null
    }))
  );
  return [...short, ...long];
}

function qgisFeatures(layer: Element): FeatureInfo[] {
  // A raster has its values in the layer itself.
  const holders = [
    ...all(layer, 'Feature'),
    ...(all(layer, 'Attribute').length > 0 ? [layer] : [])
  ];
  return holders.map(feature => ({
    layer: layer.attributes.name,
    id: feature.attributes.id,
    properties: Object.fromEntries(
      all(feature, 'Attribute').map(({attributes}) => [attributes.name ?? '', attributes.value])
    ),
    geometry: null
  }));
}
