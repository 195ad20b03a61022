import type {Geometry, Position} from 'geojson';
import {counted, describe} from '../../../src/describe.ts';
import {detach, type FileText} from '../../../src/request/file-text.ts';
import type {Steps} from '../../../src/request/slices.ts';
import {addFolder, FileLayer, type Properties} from '../file-layer.ts';
import {BadGeometry, parseDecimal} from '../geometry.ts';
import {textOf, xmlReaderFor, type XmlElement} from '../kml/xml.ts';
import type {Reading} from '../reading.ts';

/** A point of a route or a track, which is all that is kept of its element. */
interface Fix extends XmlElement {
  position: Position | null;
  time: string | null;
}

const FOLDERS: Partial<Record<string, string>> = {wpt: 'Waypoints', rte: 'Routes', trk: 'Tracks'};
const TEXTUAL = new Set(['name', 'desc', 'cmt']);
const NUMERIC = /^(ele|number|magvar|geoidheight|sat|[hvp]dop|ageofdgpsdata|dgpsid|course|speed)$/;
const NO_ATTRIBUTES = {};
const NO_CHILDREN: XmlElement[] = [];

/** Reads waypoints, routes and tracks, into a folder each. */
export function* readGpx(text: FileText, reading: Reading): Steps {
  const layers = new Map<string, FileLayer>();
  const layerFor = (name: string): FileLayer => {
    const layer =
      layers.get(name) ?? new FileLayer(reading, null, addFolder(reading, name, {style: {}}));
    layers.set(name, layer);
    return layer;
  };
  const reader = xmlReaderFor(reading, {
    textual: TEXTUAL,
    onClose(element, ancestors) {
      const {name} = element;
      if (name === 'trkpt' || name === 'rtept') return toFix(element, reading);
      const folder = ancestors.length === 1 && FOLDERS[name];
      if (!folder) return element;
      const properties = propertiesOf(element);
      layerFor(folder).add(() => geometryOf(element, properties), properties);
      return {name, attributes: NO_ATTRIBUTES, children: NO_CHILDREN, text: ''};
    }
  });
  for (const {text: chunk, share} of text.chunks()) {
    reader.write(chunk);
    yield share;
  }
  reader.end();
}

function toFix(element: XmlElement, reading: Reading): Fix {
  const position = positionOf(element);
  if (!position) {
    reading.tally(
      'fix',
      count => `Left out ${counted(count, 'point')} of a route or track with bad coordinates.`
    );
  }
  const time = textOf(element, 'time');
  const {name} = element;
  return {
    name,
    attributes: NO_ATTRIBUTES,
    children: NO_CHILDREN,
    text: '',
    position,
    time: time ? detach(time) : null
  };
}

function positionOf(element: XmlElement): Position | null {
  const {lon = '', lat = ''} = element.attributes;
  // Some devices write numbers in the manner of their language.
  const [x, y, z] = [lon, lat, textOf(element, 'ele') ?? ''].map(text =>
    parseDecimal(text.trim().replace(',', '.'))
  );
  if (!Number.isFinite(x + y)) return null;
  return Number.isFinite(z) ? [x, y, z] : [x, y];
}

/** Adds the times of a line's points to its properties, in the form of its coordinates. */
function geometryOf(element: XmlElement, properties: Properties): Geometry | null {
  if (element.name === 'wpt') {
    const coordinates = positionOf(element);
    if (coordinates) return {type: 'Point', coordinates};
    throw new BadGeometry(`${describe(element.attributes)} is no position`);
  }
  const isRoute = element.name === 'rte';
  const runs = (isRoute ? [element] : element.children)
    .map(({children}) => (children as Fix[]).filter(fix => fix.position))
    .filter(run => run.length > 0);
  if (runs.length === 0) return null;
  if (runs.some(run => run.some(fix => fix.time))) {
    const times = runs.map(run => run.map(fix => fix.time));
    properties.coordinateProperties = {times: isRoute ? times[0] : times};
  }
  const lines = runs.map(run => run.map(fix => fix.position as Position));
  return isRoute
    ? {type: 'LineString', coordinates: lines[0]}
    : {type: 'MultiLineString', coordinates: lines};
}

function propertiesOf({children}: XmlElement): Properties {
  const found = new Map<string, unknown>();
  const visit = ({name, attributes, children, text}: XmlElement): void => {
    const value = (name === 'link' ? attributes.href : children.length === 0 && text.trim()) || '';
    if (value && !found.has(name)) {
      const number = NUMERIC.test(name) ? parseDecimal(value) : NaN;
      found.set(name, Number.isNaN(number) ? detach(value) : number);
    }
    if (name !== 'link' && name !== 'trkseg') children.forEach(visit);
  };
  children.forEach(visit);
  return Object.fromEntries(found);
}
