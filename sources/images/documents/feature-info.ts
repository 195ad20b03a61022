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
}

/** The features of GeoJSON, or of the reply to an ArcGIS identify. */
export function featuresInJson(reply: JsonReply): FeatureInfo[] {
  const features = reply.type === 'Feature' ? [reply] : (reply.features ?? reply.results);
  if (!Array.isArray(features)) throw new Error('is JSON with no features');
  return features.map(({id, layerName, properties, attributes, geometry}) => ({
    layer: layerName ?? reply.name,
    id,
    properties: properties ?? attributes ?? {},
    geometry: (!attributes && geometry) || null
  }));
}

/** The features of GML 2 or 3, and of the XML of MapServer, Esri and QGIS. */
export function featuresInXml(root: Element): FeatureInfo[] {
  switch (root.name) {
    case 'FeatureInfoResponse':
      return esriFeatures(root);
    case 'GetFeatureInfoResponse':
      return all(root, 'Layer').flatMap(qgisFeatures);
    case 'msGMLOutput':
      return root.children
        .flatMap(layer => layer.children.filter(({name}) => name.endsWith('_feature')))
        .map(feature => gmlFeature(feature, feature.name.slice(0, -'_feature'.length)));
    case 'FeatureCollection':
      return root.children
        .filter(({name}) => /^(featureMembers?|member)$/.test(name))
        .flatMap(member => member.children.map(feature => gmlFeature(feature, feature.name)));
    default:
      throw new Error(`is a <${root.name}>, which holds no features that can be read`);
  }
}

function gmlFeature({attributes, children}: Element, layer: string): FeatureInfo {
  // Geometries and bounds are the only properties with elements inside.
  const fields = children.filter(field => field.children.length === 0);
  const properties = Object.fromEntries(fields.map(({name, text}) => [name, text.trim()]));
  return {layer, id: attributes.fid ?? attributes.id, properties, geometry: null};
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
