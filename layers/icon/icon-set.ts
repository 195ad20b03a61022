import {describeValue} from '../../src/index.ts';
import {SpriteTable, type Box} from '../symbol/sprite-table.ts';
import type {IconImage, IconImages} from './icon-images.ts';

interface IconStyle {
  /** The point that sits on the position, in the icon's pixels from its left. Default: the middle. */
  anchorX?: number;
  /** The same from its top. Default: the middle. */
  anchorY?: number;
  /** Whether only its alpha counts, and `getColor` colours it. Default: false. */
  mask?: boolean;
}

/** An icon in an `iconAtlas`, in pixels from the top left. */
export interface IconFrame extends IconStyle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type IconMapping = Readonly<Record<string, IconFrame>>;

/** An icon that is an image of its own. */
export interface IconDefinition extends IconStyle {
  url: string;
  /** Accepted, as in deck.gl. Images are told apart by their `url`. */
  id?: string;
  /** The box that the image is fitted into, and that anchors count in. Default: the image's own. */
  width?: number;
  height?: number;
}

type Icon = Partial<IconFrame> & {image?: IconImage};

const MEASURES = ['x', 'y', 'width', 'height', 'anchorX', 'anchorY'] as const;

/** The distinct icons of a layer's rows, each with an id in a sprite table. */
export class IconSet {
  readonly table = new SpriteTable();
  /** By id: the box around the anchor where the size is 1, or null while there is nothing to draw. */
  boxes: (Box | null)[] = [];
  /** No corner of a box is farther from its anchor. */
  radius = 0;
  readonly #images: IconImages;
  #icons: Icon[] = [];
  readonly #ids = new Map<unknown, number>();

  constructor(images: IconImages) {
    this.#images = images;
  }

  clear(): void {
    this.#icons = [];
    this.#ids.clear();
    this.#images.release();
  }

  isMask(id: number): boolean {
    return Boolean(this.#icons[id].mask);
  }

  /** The id of an icon that draws nothing. */
  blank(): number {
    return this.#ids.get(null) ?? this.#add(null, {});
  }

  /** The id of a mapping's icon, or what is wrong with it. */
  named(name: unknown, mapping: IconMapping): number | string {
    const known = this.#ids.get(name);
    if (known !== undefined) return known;
    if (typeof name === 'object' || !Object.hasOwn(mapping, name as string)) {
      return `iconMapping has no icon ${describeValue(name)}`;
    }
    const frame = mapping[name as string] as Icon | null;
    if (frame?.width && frame.height && hasMeasures(frame)) return this.#add(name, {...frame});
    return `iconMapping's ${describeValue(name)} is ${describeValue(frame)}, not {x, y, width, height}`;
  }

  /** The id of an icon by URL, or what is wrong with it. */
  fetched(icon: unknown): number | string {
    const given = (typeof icon === 'string' ? {url: icon} : icon) as Partial<IconDefinition>;
    const {url, width, height, anchorX, anchorY, mask} = given;
    if (typeof url !== 'string' || url === '' || !hasMeasures(given)) {
      return `getIcon gave ${describeValue(icon)}, not a URL or {url, width?, height?}`;
    }
    const image = this.#images.use(url);
    const key = `${image.id} ${width} ${height} ${anchorX} ${anchorY} ${mask}`;
    return this.#ids.get(key) ?? this.#add(key, {image, width, height, anchorX, anchorY, mask});
  }

  /** Catches up with the icons that were added, and the images that have arrived. */
  update(basis: 'height' | 'width'): void {
    this.#images.pack();
    this.table.reset(this.#icons.length);
    this.radius = 0;
    this.boxes = this.#icons.map((icon, id) => {
      const sprite = spriteOf(icon, basis);
      if (!sprite) return null;
      const [left, top, right, bottom] = sprite.box;
      const radius = Math.hypot(Math.max(-left, right), Math.max(-top, bottom));
      this.radius = Math.max(this.radius, radius);
      this.table.set(id, sprite.box, sprite.frame);
      return sprite.box;
    });
  }

  #add(key: unknown, icon: Icon): number {
    this.#ids.set(key, this.#icons.length);
    return this.#icons.push(icon) - 1;
  }
}

function hasMeasures(icon: Partial<IconFrame>): boolean {
  const areNumbers = MEASURES.every(name => Number.isFinite(icon[name] ?? 0));
  return areNumbers && (icon.width ?? 1) > 0 && (icon.height ?? 1) > 0;
}

function spriteOf(icon: Icon, basis: 'height' | 'width'): {box: Box; frame: Box} | null {
  const {image} = icon;
  const raster = image ? image.raster : {x: icon.x, y: icon.y, w: icon.width, h: icon.height};
  if (!raster?.w || !raster.h) return null;
  const {x = 0, y = 0, w, h} = raster;
  const ownWidth = image?.source?.width ?? w;
  const ownHeight = image?.source?.height ?? h;
  const width = icon.width ?? (ownWidth * (icon.height ?? ownHeight)) / ownHeight;
  const height = icon.height ?? (ownHeight * width) / ownWidth;

  // The image keeps its proportions, in the middle of the box.
  const size = basis === 'width' ? width : height;
  const fit = Math.min(width / ownWidth, height / ownHeight) / size / 2;
  const middleX = (width / 2 - (icon.anchorX ?? width / 2)) / size;
  const middleY = (height / 2 - (icon.anchorY ?? height / 2)) / size;
  const [halfX, halfY] = [ownWidth * fit, ownHeight * fit];
  return {
    box: [middleX - halfX, middleY - halfY, middleX + halfX, middleY + halfY],
    frame: [x, y, x + w, y + h]
  };
}
