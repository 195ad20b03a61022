import {detach} from '../../../src/request/file-text.ts';
import type {Steps} from '../../../src/request/slices.ts';
import type {GeoFeature} from '../geo-file.ts';
import {BadGeometry} from '../geometry.ts';
import {readProperties, type SchemaFinder} from './properties.ts';
import {readShapes, type Shapes} from './shapes.ts';
import {childOf, type XmlElement} from './xml.ts';

/** A Placemark whose data is read. Its children are only those that say how it is shown. */
export interface PlacemarkElement extends XmlElement {
  /** With no geometry, what is wrong with it, if anything. */
  content: Content | {fault?: string; hasAddress?: boolean} | null;
}

type Content = Pick<GeoFeature, 'geometry' | 'properties' | 'id'> & Pick<Shapes, 'parts'>;

const SHOWING = /^(visibility|styleUrl|Style|StyleMap)$/;
const NO_ATTRIBUTES = {};

/**
 * Reads the Placemarks of a document as they are parsed, since their elements take many times the
 * memory of their data. Styles may come later in the file, so those wait.
 */
export class PlacemarkReader {
  /** Most placemarks are shown as others are, and share these elements with them. */
  readonly #showings = new Map<string, XmlElement[]>();

  *read(element: PlacemarkElement, findSchema: SchemaFinder): Steps {
    element.content = yield* readContent(element, findSchema);
    const showing = element.children.filter(child => SHOWING.test(child.name));
    const key = showing.map(keyOf).join();
    if (!this.#showings.has(key)) this.#showings.set(key, showing.slice());
    element.children = this.#showings.get(key) ?? showing;
    element.attributes = NO_ATTRIBUTES;
  }
}

function keyOf({name, attributes, children, text}: XmlElement): string {
  // An id makes no difference to the look.
  const spot = name === 'hotSpot' ? JSON.stringify(attributes) : '';
  return `<${name}${spot}>${text.length}:${text}${children.map(keyOf).join('')}</>`;
}

export function* readContent(
  element: XmlElement,
  findSchema: SchemaFinder
): Steps<NonNullable<PlacemarkElement['content']>> {
  try {
    const shapes = yield* readShapes(element);
    if (!shapes) return {hasAddress: Boolean(childOf(element, 'address')?.text.trim())};
    const {geometry, parts, tracks} = shapes;
    const {id} = element.attributes;
    const properties = readProperties(element, findSchema, tracks);
    return {geometry, parts, properties, id: id && detach(id)};
  } catch (thrown) {
    if (thrown instanceof BadGeometry) return {fault: thrown.message};
    throw thrown;
  }
}
