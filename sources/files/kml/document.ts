import {checkTextSize, type FileText} from '../../../src/request/file-text.ts';
import type {Steps} from '../../../src/request/slices.ts';
import type {Reading} from '../reading.ts';
import {otherXml} from '../signatures.ts';
import type {Archive, ArchiveEntry} from './archive.ts';
import {PlacemarkReader, type PlacemarkElement} from './placemarks.ts';
import {endsBefore, TEXTUAL} from './structure.ts';
import {xmlReaderFor, type XmlElement} from './xml.ts';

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

/** `progress` is how much of the whole reading is done when this document is parsed. */
export async function parseDocument(
  text: FileText,
  location: Location,
  reading: Reading,
  progress?: number
): Promise<KmlDocument> {
  const parse = (schemas: Map<string, XmlElement>): Promise<Tree> =>
    reading.slices.run(parseTree(text, schemas, reading), undefined, progress);
  let tree = await parse(new Map());
  const {byId} = tree;
  // Seldom, a Schema comes after the placemarks that it gives their types.
  if ([...tree.missedSchemas].some(id => byId.has(id))) tree = await parse(byId);
  return {...location, root: tree.root, byId: tree.byId};
}

interface Tree extends Pick<KmlDocument, 'root' | 'byId'> {
  missedSchemas: Set<string>;
}

function* parseTree(text: FileText, known: Map<string, XmlElement>, reading: Reading): Steps<Tree> {
  const byId = new Map<string, XmlElement>();
  const missedSchemas = new Set<string>();
  const placemarks = new PlacemarkReader();
  const schemasOf = new Map<XmlElement, Map<string, XmlElement>>();
  const unread: Steps[] = [];
  let hasRoot = false;
  const reader = xmlReaderFor(reading, {
    textual: TEXTUAL,
    endsBefore,
    onOpen({name}) {
      if (!hasRoot && !ROOTS.test(name)) throw otherXml(name);
      hasRoot = true;
    },
    onClose(element, ancestors) {
      const {name, attributes, children} = element;
      share(element, byId);
      const parent = ancestors.at(-1);
      if (name === 'Schema' && parent) {
        const schemas = schemasOf.get(parent) ?? new Map<string, XmlElement>();
        schemasOf.set(parent, schemas);
        share(element, schemas);
      }
      if (name !== 'Placemark') return element;
      const scopes = ancestors.flatMap(ancestor => schemasOf.get(ancestor) ?? []);
      const findSchema = (id: string): XmlElement | undefined => {
        const schema = (scopes.findLast(scope => scope.has(id)) ?? known).get(id);
        if (!schema) missedSchemas.add(id);
        return schema;
      };
      const placemark: PlacemarkElement = {
        name: 'Placemark',
        attributes,
        children,
        text: '',
        content: null
      };
      unread.push(placemarks.read(placemark, findSchema));
      return placemark;
    }
  });
  for (const chunk of text.chunks()) {
    reader.write(chunk.text);
    for (const steps of unread.splice(0)) yield* steps;
    yield chunk.share;
  }
  // Loggers add to a file after its end, and files are joined.
  const children = reader.end().flatMap(root => (root.name === 'kml' ? root.children : root));
  return {root: {name: 'kml', attributes: {}, children, text: ''}, byId, missedSchemas};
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
export async function openKmz(
  archive: Archive,
  url: string | null,
  reading: Reading,
  progress?: number
): Promise<KmlDocument> {
  reading.unpack(archive.entries.reduce((sum, entry) => sum + entry.size, 0));
  const rank = ({name}: ArchiveEntry): number =>
    2 * name.split('/').length - (/(^|\/)doc\.kml$/i.test(name) ? 1 : 0);
  const [main] = documentsIn(archive).sort((a, b) => rank(a) - rank(b));
  if (!main) throw new Error('is a zip file with no KML in it');
  checkTextSize('xml', main.size, reading.maxTextBytes);
  const text = await reading.openText(await reading.slices.run(archive.unpack(main)));
  return parseDocument(text, {url, archive, path: main.name}, reading, progress);
}

/** The KML files, less the twins that macOS adds to what it zips. */
export function documentsIn({entries}: Archive): ArchiveEntry[] {
  return entries.filter(({name}) => /\.kml$/i.test(name) && !/(^|\/)\._/.test(name));
}
