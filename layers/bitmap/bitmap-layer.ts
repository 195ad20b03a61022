import {Triangle, Vector3, type Vector2} from 'three';
import {
  colorUniform,
  describeValue,
  Layer,
  PositionColumn,
  VectorColumn,
  type Color,
  type LayerProps,
  type LayerShader,
  type Reach,
  type Shape,
  type Tessellation,
  type Uniforms
} from '../../src/index.ts';
import {ImageProp, type ImageSource, type TextureParameters} from '../image/image-prop.ts';
import {PendingProps} from '../image/pending-props.ts';
import {cellsOf, type BitmapBounds, type Cell} from './bitmap-mesh.ts';
import * as glsl from './bitmap-shader.ts';

export interface BitmapLayerProps<Row = unknown> extends LayerProps<Row> {
  /** Default: null, which shows nothing. */
  image?: ImageSource | null;
  /** Where the image lies. A `west` beyond `east` crosses the antimeridian. Default: `[0, 0, 1, 1]`. */
  bounds?: BitmapBounds;
  /** What the image's pixels are even steps of: the map's projection, or degrees. Default: `'map'`. */
  imageCoordinateSystem?: 'map' | 'lnglat';
  /** From 0 to 1, which is gray. Default: 0. */
  desaturate?: number;
  /** Multiplies the image's colours. Default: white. */
  tintColor?: Color;
  /** Shows through where the image is transparent. Default: `[0, 0, 0, 0]`. */
  transparentColor?: Color;
  /** For an `image` that is no `Texture`. Default: null. */
  textureParameters?: TextureParameters | null;
}

/** What a hit on a `BitmapLayer` has beside the usual. */
export interface BitmapHitDetails {
  /** Null for an area query. `uv`, in 0-1, and `pixel` count from the image's top left. */
  bitmap: {
    size: {width: number; height: number};
    uv: [number, number];
    pixel: [number, number];
  } | null;
}

/** A cell's corners, as the default quad draws them. */
const TRIANGLES = [
  [0, 1, 2],
  [2, 1, 3]
];

/** One image on the map. `data` may hold one row, which hits then give. */
export class BitmapLayer<Row = unknown> extends Layer<Row, BitmapLayerProps<Row>> {
  static override layerName = 'BitmapLayer';
  static override defaultProps: object = {
    data: [null],
    image: null,
    bounds: [0, 0, 1, 1],
    imageCoordinateSystem: 'map',
    desaturate: 0,
    tintColor: [255, 255, 255],
    transparentColor: [0, 0, 0, 0],
    textureParameters: null
  } satisfies BitmapLayerProps;

  protected readonly columns = {};
  protected override readonly pickAs = 'area';
  readonly #corners = new PositionColumn(4);
  readonly #frames = new VectorColumn(4);
  readonly #image = new ImageProp('image', {
    onLoad: () => this.invalidate(),
    onError: (problem, cause) => this.reportError(problem, cause)
  });
  readonly #pending = new PendingProps(this, ['image']);
  #cells: Cell[] = [];
  #place = '';

  protected override readonly tessellation: Tessellation = {
    inputs: ['bounds', 'imageCoordinateSystem'],
    columns: {cornerOf: this.#corners, frameOf: this.#frames},
    start: () => {
      const {bounds, imageCoordinateSystem: system} = this.props;
      if (!['map', 'lnglat'].includes(system)) {
        throw new TypeError(
          `imageCoordinateSystem must be 'map' or 'lnglat', not ${describeValue(system)}`
        );
      }
      this.#cells = cellsOf(bounds, this.plane, system === 'lnglat');
      const place = JSON.stringify(bounds);
      // The old image stands in for the one that is loading, but not in another place.
      if (place !== this.#place) this.#image.dropOutdated();
      this.#place = place;
    },
    build: (row, add) => {
      for (const {corners, frame} of row === 0 ? this.#cells : []) {
        const element = add();
        corners.forEach((corner, which) => this.#corners.setPoint(element, corner, which));
        this.#frames.set(element, frame);
      }
      return undefined;
    }
  };

  /** False while the image is on its way. */
  override get isLoaded(): boolean {
    return super.isLoaded && !this.#pending.isPending && !this.awaitsImages;
  }

  /** @internal */
  get awaitsImages(): boolean {
    return this.#image.isLoading;
  }

  override dispose(): void {
    super.dispose();
    this.#pending.markSeen();
    this.#image.dispose();
  }

  protected override onChange(): void {
    this.#pending.markSeen();
    this.#image.set(this.props.image, this.props.textureParameters);
  }

  protected override get isBlank(): boolean {
    return !this.#image.isReady;
  }

  protected getShader(): LayerShader {
    return glsl;
  }

  protected override getUniforms(): Uniforms {
    const {desaturate, tintColor, transparentColor} = this.props;
    return {
      ...this.#image.uniforms,
      desaturate,
      tintColor: colorUniform(tintColor, 'tintColor'),
      transparentColor: colorUniform(transparentColor, 'transparentColor')
    };
  }

  protected getReach(): Reach {
    return {};
  }

  protected getShape(shape: Shape, _row: number, element: number): void {
    const {corners} = this.#cells[element];
    for (const triangle of TRIANGLES) shape.polygon(triangle.map(which => corners[which]));
  }

  protected override getHitDetails(
    shape: Shape,
    _row: number,
    element: number,
    pixel: Vector2 | null
  ): BitmapHitDetails {
    if (!pixel) return {bitmap: null};
    const {corners, frame} = this.#cells[element];
    const [first, second] = TRIANGLES.map(triangle =>
      weightsOf(
        shape,
        triangle.map(which => corners[which]),
        pixel
      )
    );
    const [across, down] = first.x >= second.z ? [first.y, first.z] : [1 - second.x, 1 - second.y];
    const between = (from: number, to: number, share: number): number =>
      from + (to - from) * Math.max(0, Math.min(1, share));
    const u = between(frame[0], frame[2], across);
    const v = between(frame[1], frame[3], down);
    const {width, height} = this.#image.size;
    const index = (share: number, count: number): number =>
      Math.min(Math.floor(share * count), count - 1);
    return {
      bitmap: {size: {width, height}, uv: [u, v], pixel: [index(u, width), index(v, height)]}
    };
  }
}

/** The shares of a triangle's corners in the point of its plane that a pixel shows. */
function weightsOf(shape: Shape, triangle: Vector3[], {x, y}: Vector2): Vector3 {
  const depths = new Vector3();
  const [a, b, c] = triangle.map((corner, at) => {
    const screen = new Vector3();
    shape.toScreen(corner, screen);
    depths.setComponent(at, screen.z);
    return screen.setZ(0);
  });
  const weights = new Vector3();
  // A triangle with no area loses to the other.
  if (!Triangle.getBarycoord(new Vector3(x, y), a, b, c, weights)) return weights.setScalar(-1);
  const hasPerspective = new Set(triangle.map(corner => shape.unitsPerPixel(corner))).size > 1;
  if (hasPerspective) weights.divide(depths);
  return weights.divideScalar(weights.x + weights.y + weights.z);
}
