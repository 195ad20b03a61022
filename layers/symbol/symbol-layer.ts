import {Vector3} from 'three';
import {
  ColorColumn,
  describeValue,
  Layer,
  NumberColumn,
  PositionColumn,
  SizeRule,
  ValueColumn,
  VectorColumn,
  type Accessor,
  type Color,
  type LayerProps,
  type Position,
  type Reach,
  type RowChoice,
  type Shape,
  type Units
} from '../../src/index.ts';
import {placeRows, type Contender} from './placement.ts';
import type {Box} from './sprite-table.ts';

/** What icons and labels have in common. */
export interface SymbolLayerProps<Row = unknown> extends LayerProps<Row> {
  /** Default: the row's `position`. */
  getPosition?: Accessor<Row, Position>;
  /** The height of an icon, or the size of a font. Default: 1 for icons, 32 for labels. */
  getSize?: Accessor<Row, number>;
  /** Default: black. */
  getColor?: Accessor<Row, Color>;
  /** Degrees counter-clockwise, around the anchor. Default: 0. */
  getAngle?: Accessor<Row, number>;
  /** Pixels right and down, or east and south where it lies flat. Default: `[0, 0]`. */
  getPixelOffset?: Accessor<Row, ArrayLike<number>>;
  /** Default: `'pixels'`. */
  sizeUnits?: Units;
  /** Default: 1. */
  sizeScale?: number;
  /** Default: 0. */
  sizeMinPixels?: number;
  /** Default: no limit. */
  sizeMaxPixels?: number;
  /** Whether it faces the camera, and does not lie flat. Default: true. */
  billboard?: boolean;
  /**
   * The labels and icons of a map's layers with the same name here give way to each other, by priority,
   * and fade in and out. Default: null.
   */
  collisionGroup?: string | null;
  /** Of those that collide the higher stays, and of equals the earlier. Default: 0. */
  getCollisionPriority?: Accessor<Row, number>;
  /** Pixels around each one's box that no other's may enter. Default: 2. */
  collisionPadding?: number;
}

/** Declares `Symbol symbolOf(row)`, and `placeOn(symbol, pixels)` for a point from its anchor. */
export const SYMBOL_GLSL = /* glsl */ `
struct Symbol {
  vec3 point;
  vec4 clip;
  float pixel;
  float size;  // in CSS pixels
  vec2 turn;
  vec2 offset;
};

Symbol symbolOf(int row) {
  vec3 point = getPosition(row);
  vec4 clip = toClip(point);
  float pixel = unitsPerPixel(clip);
  float meter = sizeRule.x > 0.0 ? unitsPerMeter(point) : 0.0;
  float size = toLength(sizeRule, getSize(row), meter, pixel) / pixel;
  float angle = radians(mod(getAngle(row), 360.0));
  vec2 turn = angle == 0.0 ? vec2(1.0, 0.0) : vec2(cos(angle), sin(angle));
  return Symbol(point, clip, pixel, size, turn, getPixelOffset(row));
}

vec4 placeOn(Symbol symbol, vec2 pixels) {
  vec2 at = symbol.offset + mat2(symbol.turn.x, -symbol.turn.y, symbol.turn.yx) * pixels;
  #ifdef BILLBOARD
    return offsetPixels(symbol.clip, at);
  #else
    return toClip(symbol.point + vec3(at.x, 0.0, at.y) * symbol.pixel);
  #endif
}

// A corner of a box in pixels, which is no thinner than a point query needs.
vec2 boxCorner(vec4 box, int corner, float margin) {
  vec2 extent = max((box.zw - box.xy) / 2.0, minHalfWidth / pixelRatio);
  return (box.xy + box.zw) / 2.0 + quadCorner(corner) * (extent + margin);
}
`;

export class OffsetColumn extends VectorColumn {
  /** No offset that it ever held is longer. */
  longest = 0;

  override set(index: number, value: unknown): boolean {
    if (!super.set(index, value)) return false;
    this.longest = Math.max(this.longest, Math.hypot(this.at(index, 0), this.at(index, 1)));
    return true;
  }
}

type SymbolColumns = {
  getPosition: PositionColumn;
  getSize: NumberColumn;
  getColor: ColorColumn;
  getAngle: NumberColumn;
  getPixelOffset: OffsetColumn;
  getCollisionPriority: ValueColumn<number>;
};

export function symbolColumns(): SymbolColumns {
  return {
    getPosition: new PositionColumn(),
    getSize: new NumberColumn(),
    getColor: new ColorColumn(),
    getAngle: new NumberColumn(),
    getPixelOffset: new OffsetColumn(2),
    getCollisionPriority: new ValueColumn<number>(
      'a number',
      priority => typeof priority === 'number' && !Number.isNaN(priority)
    )
  };
}

/** A symbol in metres can be any size on the screen, and is drawn for this many device pixels. */
const METRIC_SIZE = 128;

const anchor = /* @__PURE__ */ new Vector3();
const corners = /* @__PURE__ */ Array.from({length: 4}, () => new Vector3());

/** A layer that puts a box at each row's position: sized, turned and shifted, upright or flat. */
export abstract class SymbolLayer<Row, Props extends SymbolLayerProps<Row>> extends Layer<
  Row,
  Props
> {
  static override defaultProps: object = {
    getPosition: row => row.position,
    getColor: [0, 0, 0, 255],
    getAngle: 0,
    getPixelOffset: [0, 0],
    sizeUnits: 'pixels',
    sizeScale: 1,
    sizeMinPixels: 0,
    sizeMaxPixels: Number.MAX_SAFE_INTEGER,
    billboard: true,
    collisionGroup: null,
    getCollisionPriority: 0,
    collisionPadding: 2
  } satisfies SymbolLayerProps<{position: Position}>;

  protected abstract override readonly columns: SymbolColumns;
  /** @internal */
  protected sizeRule!: SizeRule;
  #isBillboard = true;
  #padding = 0;
  /** Rows by falling priority, as they were last sorted. */
  #order: number[] = [];
  readonly #contender: Contender = {
    byPriority: count => this.#byPriority(count),
    priorityOf: row => this.columns.getCollisionPriority.at(row) ?? 0,
    roomOf: (shape, row) => {
      const box = this.boxOf?.(shape, row, this.#padding);
      return box ? this.#projectBox(shape, row, box) : null;
    }
  };

  protected override onChange(): void {
    this.sizeRule = new SizeRule(this.props, 'size');
    this.#isBillboard = Boolean(this.props.billboard);
    const {collisionGroup, collisionPadding} = this.props as Required<SymbolLayerProps>;
    if (collisionGroup !== null && typeof collisionGroup !== 'string') {
      throw new TypeError(`collisionGroup must be a name, not ${describeValue(collisionGroup)}`);
    }
    if (!Number.isFinite(collisionPadding) || collisionPadding < 0) {
      throw new TypeError(
        `collisionPadding must be a number from 0 up, not ${describeValue(collisionPadding)}`
      );
    }
    this.#padding = collisionPadding;
  }

  /** @internal A row's box in pixels from its anchor, with a margin, until the next call. Null if it has none. */
  protected boxOf?(shape: Shape, row: number, margin: number): Box | null;

  /** @internal */
  protected override get choiceGroup(): string | null {
    return this.props.collisionGroup ?? null;
  }

  /** @internal The rows that find room on the screen. */
  protected placeRows(choice: RowChoice): number[] {
    return placeRows(choice, layer => (layer as SymbolLayer<Row, Props>).#contender);
  }

  /** @internal The reach of symbols that end within `sizes` times their size, and `pixels`, of their anchor. */
  protected reachOf(sizes: number, pixels = 0): Reach {
    const {getSize, getPixelOffset} = this.columns;
    const fixed = getPixelOffset.longest + pixels;
    return this.sizeRule.reach(getSize.max, sizes, {pixels: fixed, maxPixels: fixed});
  }

  /** @internal The size that images and glyphs must be drawn for, in device pixels. */
  protected largestSize(pixelRatio: number): number {
    const [perMeter, , minPixels, maxPixels] = this.sizeRule.uniform;
    if (perMeter === 0) return this.sizeRule.toLength(this.columns.getSize.max, 0, pixelRatio);
    return Math.min(Math.max(METRIC_SIZE, minPixels * pixelRatio), maxPixels * pixelRatio);
  }

  /** @internal A row's size in CSS pixels. */
  protected sizeOf(shape: Shape, row: number): number {
    const {getPosition, getSize} = this.columns;
    const pixel = shape.unitsPerPixel(getPosition.at(row, anchor));
    const meter = this.sizeRule.uniform[0] > 0 ? shape.unitsPerMeter(anchor) : 0;
    return this.sizeRule.toLength(getSize.at(row), meter, pixel) / pixel;
  }

  /** @internal Describes a box, in pixels from a row's anchor, as the row's shape. */
  protected drawBox(shape: Shape, row: number, box: Box): void {
    if (!this.#place(shape, row, box)) return;
    if (this.#isBillboard) shape.screenPolygon(corners);
    else shape.polygon(corners);
  }

  #byPriority(count: number): number[] {
    const priorities = this.columns.getCollisionPriority;
    const compare = (a: number, b: number): number =>
      (priorities.at(b) ?? 0) - (priorities.at(a) ?? 0) || a - b;
    if (this.#order.length !== count) this.#order = Array.from({length: count}, (_, row) => row);
    const order = this.#order;
    const isSorted = order.every((row, at) => at === 0 || compare(order[at - 1], row) < 0);
    return isSorted ? order : order.sort(compare);
  }

  /** A box on the screen, until the next call. Null unless all of it is before the camera. */
  #projectBox(shape: Shape, row: number, box: Box): readonly Vector3[] | null {
    if (!this.#place(shape, row, box)) return null;
    return this.#isBillboard || corners.every(at => shape.toScreen(at, at)) ? corners : null;
  }

  /** Sets `corners`, clockwise: on the screen for a billboard, and otherwise in the plane. */
  #place(shape: Shape, row: number, box: Box): boolean {
    const {getPosition, getAngle, getPixelOffset} = this.columns;
    getPosition.at(row, anchor);
    if (this.#isBillboard && !shape.toScreen(anchor, anchor)) return false;
    const pixel = this.#isBillboard ? 1 : shape.unitsPerPixel(anchor);
    const angle = (getAngle.at(row) * Math.PI) / 180;
    const cos = angle === 0 ? 1 : Math.cos(angle);
    const sin = angle === 0 ? 0 : Math.sin(angle);
    const offsetX = getPixelOffset.at(row, 0);
    const offsetY = getPixelOffset.at(row, 1);
    for (let corner = 0; corner < 4; corner++) {
      const x = box[corner === 0 || corner === 3 ? 0 : 2];
      const y = box[corner < 2 ? 1 : 3];
      const across = anchor.x + (offsetX + x * cos + y * sin) * pixel;
      const down = (offsetY + y * cos - x * sin) * pixel;
      if (this.#isBillboard) corners[corner].set(across, anchor.y + down, anchor.z);
      else corners[corner].set(across, anchor.y, anchor.z + down);
    }
    return true;
  }
}
