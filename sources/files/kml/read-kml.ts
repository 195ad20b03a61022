import {describe} from '../../../src/describe.ts';
import type {FileText} from '../../../src/request/file-text.ts';
import {tooDeep} from '../../../src/request/parse-json.ts';
import type {GeoFeature, GeoFolder} from '../geo-file.ts';
import {BadGeometry} from '../geometry.ts';
import {counted, type Reading} from '../reading.ts';
import {Archive} from './archive.ts';
import {documentsIn, openKmz, parseDocument, preferOwn, type KmlDocument} from './document.ts';
import {Links} from './links.ts';
import {readContent, type PlacemarkElement} from './placemarks.ts';
import {readProperties} from './properties.ts';
import {readCorners} from './shapes.ts';
import {colorOf, Styles} from './styles.ts';
import {childOf, flagOf, numberOf, textOf, type XmlElement} from './xml.ts';

/** Where the walk is. */
interface Scope {
  /** This document, then those whose links led to it. */
  documents: KmlDocument[];
  folders: GeoFolder[];
  path: number[];
  /** False in a Document that is switched off: that is no folder, so its contents bear it. */
  visible: boolean;
  /** True where a link leads to a document once more, so that its features must be copies. */
  isRepeat: boolean;
}

/** How much of the work is done once the main document is parsed. */
const PARSED_SHARE = 0.9;

/** Reads the text of a KML file, or the bytes of a KMZ. */
export async function readKml(
  content: FileText | Uint8Array,
  url: string | null,
  reading: Reading
): Promise<void> {
  reading.words = {item: 'placemark', place: 'placemark'};
  const document =
    'chunks' in content
      ? await parseDocument(content, {url, archive: null, path: ''}, reading, PARSED_SHARE)
      : await openKmz(new Archive(content), url, reading, PARSED_SHARE);
  const links = new Links(reading);
  const scope = {
    documents: [document],
    folders: reading.file.folders,
    path: [],
    visible: true,
    isRepeat: false
  };
  await new KmlWalk(reading, links).visit(document.root, scope);

  for (const entry of document.archive ? documentsIn(document.archive) : []) {
    if (entry.name === document.path || links.opened.has(entry)) continue;
    reading.tally(
      'unlinked',
      count =>
        `Left out ${counted(count, 'KML file')} that ${describe(document.path)} does not link to (first: ${describe(entry.name)}).`
    );
  }
}

class KmlWalk {
  readonly #reading: Reading;
  readonly #links: Links;
  readonly #styles: Styles;
  readonly #linked = new Set<KmlDocument>();
  #placemarks = 0;

  constructor(reading: Reading, links: Links) {
    this.#reading = reading;
    this.#links = links;
    this.#styles = new Styles(links, reading);
  }

  async visit(container: XmlElement, scope: Scope): Promise<void> {
    const [document] = scope.documents;
    const restore = preferOwn(container, document);
    for (const element of container.children) {
      if (this.#reading.slices.isDue) await this.#reading.slices.pause();
      const visible = scope.visible && flagOf(element, 'visibility') !== false;
      switch (element.name) {
        case 'Document':
          await this.visit(element, {...scope, visible});
          break;
        case 'Folder':
          await this.visit(element, enterFolder(element, {...scope, visible}));
          break;
        case 'Placemark':
          await this.#addPlacemark(element, scope, visible);
          break;
        case 'GroundOverlay':
          await this.#addOverlay(element, scope, visible);
          break;
        case 'NetworkLink':
          await this.#follow(element, {...scope, visible});
          break;
        case 'ScreenOverlay':
        case 'PhotoOverlay':
        case 'Tour':
          this.#leaveOut(element, ': there is no support for that');
          break;
        case 'NetworkLinkControl':
          if (childOf(element, 'Update')) this.#leaveOut(element, ' that updates another file');
          break;
        default:
          // In KML 2.0, a Schema names a kind of placemark.
          if (document.byId.get(element.name)?.attributes.parent === 'Placemark') {
            await this.#addPlacemark(element, scope, visible);
          }
      }
    }
    restore();
  }

  async #addPlacemark(element: XmlElement, scope: Scope, visible: boolean): Promise<void> {
    const [document] = scope.documents;
    const number = ++this.#placemarks;
    const reading = this.#reading;
    const read =
      (element as Partial<PlacemarkElement>).content ??
      (await reading.slices.run(readContent(element, id => document.byId.get(id))));
    if (!('geometry' in read)) {
      if (!read.hasAddress) return reading.leaveOut(number, read.fault);
      return reading.tally(
        'address',
        count =>
          `Left out ${counted(count, 'placemark')} with an address but no coordinates (first: ` +
          `placemark ${number}). Addresses are not looked up: geocode them first.`
      );
    }
    reading.expect(1);
    const {geometry, properties, parts, id} = scope.isRepeat ? structuredClone(read) : read;
    const style = await this.#styles.of(element, document);
    const placemark = {folder: scope.path, visible, style, parts};
    const feature: GeoFeature = id
      ? {type: 'Feature', geometry, properties, placemark, id}
      : {type: 'Feature', geometry, properties, placemark};
    reading.entries.push({feature, number, crs: null});
  }

  async #addOverlay(element: XmlElement, scope: Scope, visible: boolean): Promise<void> {
    const [document] = scope.documents;
    const href = textOf(childOf(element, 'Icon'), 'href');
    if (!href) return this.#leaveOut(element, ' with no image');
    try {
      this.#reading.file.overlays.push({
        properties: readProperties(element, id => document.byId.get(id)),
        corners: readCorners(element),
        image: await this.#links.openImage(href, document),
        color: colorOf(element) ?? [255, 255, 255, 255],
        drawOrder: numberOf(element, 'drawOrder') ?? 0,
        folder: scope.path,
        visible
      });
    } catch (thrown) {
      if (!(thrown instanceof BadGeometry)) throw thrown;
      this.#leaveOut(element, ' with bad coordinates');
    }
  }

  /** A link that is followed becomes a folder, as it is in Google Earth. */
  async #follow(element: XmlElement, scope: Scope): Promise<void> {
    const href = textOf(childOf(element, 'Link') ?? childOf(element, 'Url'), 'href');
    if (!href) return this.#leaveOut(element, ' with no address');
    const linked = await this.#links.openDocument(href, scope.documents[0], 'NetworkLink');
    if (!linked) return;
    const isCircle = scope.documents.some(
      ({url, archive, path}) =>
        url === linked.url && archive === linked.archive && path === linked.path
    );
    if (isCircle || scope.documents.includes(linked)) {
      return this.#leaveOut(element, ' that led in a circle');
    }
    const {maxDepth} = this.#reading;
    if (scope.path.length >= maxDepth) throw tooDeep(maxDepth, `the link to ${describe(href)}`);
    const documents = [linked, ...scope.documents];
    const named = textOf(element, 'name') ? element : childOf(linked.root, 'Document');
    const isRepeat = this.#linked.has(linked);
    this.#linked.add(linked);
    await this.visit(linked.root, enterFolder(named ?? element, {...scope, documents, isRepeat}));
  }

  #leaveOut({name}: XmlElement, reason: string): void {
    this.#reading.tally(name + reason, count => `Left out ${counted(count, name)}${reason}.`);
  }
}

function enterFolder(element: XmlElement, scope: Scope): Scope {
  const {folders, path, visible} = scope;
  const folder: GeoFolder = {name: textOf(element, 'name') ?? '', visible, folders: []};
  const index = folders.push(folder) - 1;
  return {...scope, folders: folder.folders, path: [...path, index], visible: true};
}
