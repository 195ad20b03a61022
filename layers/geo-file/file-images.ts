import type {GeoFile, PlacemarkStyle, Rgba} from '../../sources/files/geo-file.ts';
import type {IconDefinition} from '../icon/icon-set.ts';
import {createContext, loadImage} from '../image/load-image.ts';
import {stockIcon, type StockIcon} from './stock-icons.ts';

/** A tinted icon is copied at no more than this size. */
const TINTED_SIDE = 128;

/** The pictures of a file, under addresses that layers can load. Nothing comes from the network. */
export class FileImages {
  /** False until the icons are decoded, which tells their sizes and whether they are pictures. */
  isLoaded: boolean;
  readonly #blobs: Map<string, Blob>;
  /** Of the stock icons that stand in for pictures which the file only links to. */
  readonly #anchors = new Map<string, StockIcon['anchor']>();
  readonly #urls = new Map<string, string>();
  readonly #decoded = new Map<string, HTMLImageElement>();
  readonly #icons = new Map<string, IconDefinition>();
  readonly #load = new AbortController();

  /** `onLoad` gets the names of the icons that are no pictures. */
  constructor({features, images}: GeoFile, onLoad: (broken: string[]) => void) {
    this.#blobs = new Map(images);
    const used = new Set(features.map(feature => feature.placemark?.style.icon ?? ''));
    for (const name of used) {
      const stock = !images.has(name) && stockIcon(name);
      if (!stock) continue;
      this.#blobs.set(name, new Blob([stock.svg]));
      this.#anchors.set(name, stock.anchor);
    }
    const names = [...used].filter(name => this.#blobs.has(name));
    this.isLoaded = names.length === 0;
    if (this.isLoaded) return;
    const {signal} = this.#load;
    const decode = async (name: string): Promise<void> => {
      this.#decoded.set(name, (await loadImage(this.urlOf(name) ?? '', signal)).image);
    };
    void Promise.allSettled(names.map(decode)).then(() => {
      this.isLoaded = true;
      if (!signal.aborted) onLoad(names.filter(name => !this.#decoded.has(name)));
    });
  }

  urlOf(name: string): string | undefined {
    const blob = this.#blobs.get(name);
    if (blob && !this.#urls.has(name)) this.#urls.set(name, URL.createObjectURL(blob));
    return this.#urls.get(name);
  }

  /** Whether a style has a picture, or may turn out to. */
  hasIcon({icon = ''}: PlacemarkStyle = {}): boolean {
    return this.isLoaded ? this.#decoded.has(icon) : this.#blobs.has(icon);
  }

  iconOf({icon = '', iconColor, hotSpot}: PlacemarkStyle = {}): IconDefinition | undefined {
    const image = this.#decoded.get(icon);
    const key = JSON.stringify([icon, iconColor, hotSpot]);
    if (!image || this.#icons.has(key)) return this.#icons.get(key);
    // An SVG may state no size.
    const [width, height] = [image.naturalWidth || 64, image.naturalHeight || 64];
    const isTinted = iconColor?.slice(0, 3).some(channel => channel < 255);
    const [anchorX, anchorY] = this.#anchors.get(icon) ?? [
      hotSpot ? toPixels(hotSpot.x, hotSpot.xunits, width) : width / 2,
      hotSpot ? height - toPixels(hotSpot.y, hotSpot.yunits, height) : height / 2
    ];
    const definition = {
      url:
        (iconColor && isTinted && tint(image, [width, height], iconColor)) ||
        (this.urlOf(icon) ?? ''),
      width,
      height,
      anchorX,
      anchorY
    };
    this.#icons.set(key, definition);
    return definition;
  }

  dispose(): void {
    this.#load.abort();
    for (const url of this.#urls.values()) URL.revokeObjectURL(url);
  }
}

function toPixels(value: number, units: string, size: number): number {
  if (units === 'pixels') return value;
  return units === 'insetPixels' ? size - value : value * size;
}

/** KML multiplies an icon by its colour. Null for an SVG whose pixels no page may read. */
function tint(image: HTMLImageElement, size: number[], color: Rgba): string | null {
  const scale = Math.min(1, TINTED_SIDE / Math.max(...size));
  const [width, height] = size.map(side => Math.ceil(side * scale));
  const context = createContext(width, height);
  context.drawImage(image, 0, 0, width, height);
  try {
    const pixels = context.getImageData(0, 0, width, height);
    pixels.data.forEach((value, at, data) => {
      if (at % 4 < 3) data[at] = (value * color[at % 4]) / 255;
    });
    context.putImageData(pixels, 0, 0);
    return context.canvas.toDataURL();
  } catch {
    return null;
  }
}
