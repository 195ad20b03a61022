import {describe} from '../../../src/describe.ts';
import type {Reading} from '../reading.ts';
import type {Archive, ArchiveEntry} from './archive.ts';
import {forEachBelow, parseXml, type XmlElement} from './xml.ts';

/** Where a file is, and so what its relative links mean. */
export interface Location {
  /** The address of the file, or of the KMZ that it is in. */
  url: string | null;
  archive: Archive | null;
  /** Its path within the archive. */
  path: string;
}

export interface KmlDocument extends Location {
  root: XmlElement;
  /** The styles and schemas that others can refer to. */
  byId: Map<string, XmlElement>;
}

const ROOTS = /^(kml|Document|Folder|Placemark|GroundOverlay|NetworkLink)$/;
const SHARED = /^(Style|StyleMap|CascadingStyle|Schema)$/;

export function parseDocument(text: string, location: Location, reading: Reading): KmlDocument {
  const element = parseXml(text, reading.maxDepth, name => {
    if (!ROOTS.test(name)) {
      throw new Error(`is XML, but not KML: its root is <${name}>. Convert it to KML or GeoJSON`);
    }
  });
  const root = element.name === 'kml' ? element : {...element, name: 'kml', children: [element]};
  const byId = new Map<string, XmlElement>();
  forEachBelow(root, child => share(child, byId));
  return {...location, root, byId};
}

function share(element: XmlElement, byId: Map<string, XmlElement>): void {
  const {id = element.attributes.name} = element.attributes;
  if (id !== undefined && SHARED.test(element.name)) byId.set(id, element);
}

/**
 * Makes a container's own styles and schemas those that their ids mean, until the result is called.
 * Files that were merged into one use the same ids for different things.
 */
export function preferOwn(container: XmlElement, {byId}: KmlDocument): () => void {
  const own = new Map<string, XmlElement>();
  for (const child of container.children) share(child, own);
  const before = Array.from(own, ([id, element]) => [id, byId.get(id) ?? element] as const);
  for (const [id, element] of own) byId.set(id, element);
  return () => before.forEach(([id, element]) => byId.set(id, element));
}

/** Opens a KMZ at its main document: `doc.kml`, or else the first that is nearest the top. */
export function openKmz(archive: Archive, url: string | null, reading: Reading): KmlDocument {
  reading.unpack(archive.entries.reduce((sum, entry) => sum + entry.size, 0));
  const rank = ({name}: ArchiveEntry): number =>
    2 * name.split('/').length - (/(^|\/)doc\.kml$/i.test(name) ? 1 : 0);
  const [main] = documentsIn(archive).sort((a, b) => rank(a) - rank(b));
  if (!main) throw new Error(describeOtherZip(archive.entries.map(entry => entry.name)));
  return parseDocument(
    reading.decode(archive.read(main)),
    {url, archive, path: main.name},
    reading
  );
}

/** The KML files, less the twins that macOS adds to what it zips. */
export function documentsIn({entries}: Archive): ArchiveEntry[] {
  return entries.filter(({name}) => /\.kml$/i.test(name) && !/(^|\/)\._/.test(name));
}

function describeOtherZip(names: string[]): string {
  if (names.includes('xl/workbook.xml') || names.includes('content.xml')) {
    return 'is an Excel or OpenDocument workbook: save the sheet as CSV';
  }
  if (names.some(name => /\.shp$/i.test(name))) return 'is a shapefile: export it as GeoJSON';
  return `is a zip file with no KML in it, but ${describe(names)}: unzip it first`;
}
