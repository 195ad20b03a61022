import {describe} from '../../../src/describe.ts';
import type {PlacemarkStyle, Rgba} from '../geo-file.ts';
import {counted, type Reading} from '../reading.ts';
import type {KmlDocument} from './document.ts';
import type {Links} from './links.ts';
import {childOf, childrenOf, flagOf, numberOf, textOf, type XmlElement} from './xml.ts';

const NO_STYLE: PlacemarkStyle = /* @__PURE__ */ Object.freeze({});
/** StyleMaps can name each other in a circle. */
const MAX_HOPS = 8;

/** Resolves styles. Placemarks that share one in the file share its object. */
export class Styles {
  readonly #links: Links;
  readonly #reading: Reading;
  readonly #shared = new Map<XmlElement, PlacemarkStyle>();

  constructor(links: Links, reading: Reading) {
    this.#links = links;
    this.#reading = reading;
  }

  /** The style of a Placemark, or of a StyleMap's Pair: its own, over the one that it names. */
  async of(owner: XmlElement, document: KmlDocument, hops = 0): Promise<PlacemarkStyle> {
    const url = textOf(owner, 'styleUrl');
    const named = url && hops < MAX_HOPS ? await this.#named(url, document, hops + 1) : NO_STYLE;
    const own = childOf(owner, 'Style') ?? childOf(owner, 'StyleMap');
    if (!own) return named;
    const style = await this.#readOnce(own, document, hops);
    return named === NO_STYLE ? style : {...named, ...style};
  }

  async #named(url: string, from: KmlDocument, hops: number): Promise<PlacemarkStyle> {
    const mark = url.indexOf('#');
    const document =
      mark > 0 ? await this.#links.openDocument(url.slice(0, mark), from, 'remote style') : from;
    if (!document) return NO_STYLE;
    const element = document.byId.get(url.slice(mark + 1));
    if (!element) {
      this.#reading.tally(
        'style',
        count => `Found no style for ${counted(count, 'reference')} (first: ${describe(url)}).`
      );
      return NO_STYLE;
    }
    return this.#readOnce(element, document, hops);
  }

  async #readOnce(
    element: XmlElement,
    document: KmlDocument,
    hops: number
  ): Promise<PlacemarkStyle> {
    const style = this.#shared.get(element) ?? (await this.#read(element, document, hops));
    this.#shared.set(element, style);
    return style;
  }

  async #read(element: XmlElement, document: KmlDocument, hops: number): Promise<PlacemarkStyle> {
    if (element.name === 'CascadingStyle') return this.of(element, document, hops);
    if (element.name === 'StyleMap') {
      const normal = childrenOf(element, 'Pair').find(pair => textOf(pair, 'key') !== 'highlight');
      return normal ? this.of(normal, document, hops) : NO_STYLE;
    }
    const style = readStyle(element);
    if (style.icon) style.icon = await this.#links.openImage(style.icon, document);
    return style;
  }
}

function readStyle(element: XmlElement): PlacemarkStyle {
  const [line, area, icon, label] = ['LineStyle', 'PolyStyle', 'IconStyle', 'LabelStyle'].map(
    name => childOf(element, name)
  );
  const picture = childOf(icon, 'Icon');
  const style = {
    lineColor: colorOf(line),
    lineWidth: numberOf(line, 'width'),
    fillColor: colorOf(area),
    fill: flagOf(area, 'fill'),
    outline: flagOf(area, 'outline'),
    icon: picture && (textOf(picture, 'href') ?? ''),
    iconColor: colorOf(icon),
    iconScale: numberOf(icon, 'scale'),
    iconHeading: numberOf(icon, 'heading'),
    hotSpot: hotSpotOf(icon),
    labelColor: colorOf(label),
    labelScale: numberOf(label, 'scale')
  } satisfies PlacemarkStyle;
  return Object.fromEntries(Object.entries(style).filter(([, value]) => value !== undefined));
}

/** KML writes alpha, blue, green, red. */
export function colorOf(parent: XmlElement | undefined): Rgba | undefined {
  const hex = /^#?([\da-f]{6,8})$/i.exec(textOf(parent, 'color') ?? '')?.[1];
  if (!hex) return undefined;
  const value = parseInt(hex, 16);
  return [
    value & 255,
    (value >> 8) & 255,
    (value >> 16) & 255,
    hex.length > 6 ? value >>> 24 : 255
  ];
}

function hotSpotOf(icon: XmlElement | undefined): PlacemarkStyle['hotSpot'] {
  const {
    x,
    y,
    xunits = 'fraction',
    yunits = 'fraction'
  } = childOf(icon, 'hotSpot')?.attributes ?? {};
  const spot = {x: Number(x), y: Number(y), xunits, yunits};
  return Number.isFinite(spot.x + spot.y) ? spot : undefined;
}
