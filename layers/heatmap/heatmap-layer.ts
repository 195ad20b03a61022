import {DataTexture, LinearFilter, Vector3} from 'three';
import {
  colorUniform,
  describeValue,
  drawAsField,
  Layer,
  NumberColumn,
  PositionColumn,
  type Accessor,
  type Color,
  type LayerProps,
  type LayerShader,
  type Position,
  type Reach,
  type Shape,
  type Uniforms
} from '../../src/index.ts';
import {fragment, paint, shared, vertex} from './heatmap-shader.ts';

export interface HeatmapLayerProps<Row = unknown> extends LayerProps<Row> {
  /** Default: the row's `position`. */
  getPosition?: Accessor<Row, Position>;
  /** What a row adds to the density at its own position. Default: 1. */
  getWeight?: Accessor<Row, number>;
  /** How far a row's weight spreads. Default: 50. */
  radiusPixels?: number;
  /** Evenly spaced, from the lowest density to the highest. Default: six from yellow to red. */
  colorRange?: readonly Color[];
  /** Multiplies the density. Default: 1. */
  intensity?: number;
  /** The share of the highest density below which colours fade out. Default: 0.05. */
  threshold?: number;
  /**
   * The densities of the first and the last colour. Below the first, colours fade out, whatever the
   * `threshold`. Default: null, which is from 0 to the highest density in view.
   */
  colorDomain?: readonly [min: number, max: number] | readonly number[] | null;
}

/** Sums that lie this close give a kernel's height to within 1%, seen from above. */
const CELLS_PER_RADIUS = 32;
/** The widest texture that every device takes. */
const MAX_COLORS = 2048;

const center = /* @__PURE__ */ new Vector3();

/** The density of rows, as colours on the ground. */
export class HeatmapLayer<Row = unknown> extends Layer<Row, HeatmapLayerProps<Row>> {
  static override layerName = 'HeatmapLayer';
  static override defaultProps: object = {
    getPosition: row => row.position,
    getWeight: 1,
    radiusPixels: 50,
    // ColorBrewer's YlOrRd, by Cynthia Brewer.
    colorRange: ['#ffffb2', '#fed976', '#feb24c', '#fd8d3c', '#f03b20', '#bd0026'],
    intensity: 1,
    threshold: 0.05,
    colorDomain: null
  } satisfies HeatmapLayerProps<{position: Position}>;

  protected readonly columns = {getPosition: new PositionColumn(), getWeight: new NumberColumn()};
  protected override readonly pickAs = 'area';

  #colors = new DataTexture();

  override dispose(): void {
    this.#colors.dispose();
    super.dispose();
  }

  protected override onChange(): void {
    const {props} = this;
    for (const name of ['radiusPixels', 'intensity', 'threshold'] as const) {
      if (Number.isFinite(props[name]) && props[name] >= 0) continue;
      throw new TypeError(`${name} must be a number from 0 up, not ${describeValue(props[name])}`);
    }
    if (props.colorDomain !== null) checkDomain(props.colorDomain);
    // deck.gl's prop. To ignore it would show sums to someone who reads them as means.
    const {aggregation = 'SUM'} = props as {aggregation?: unknown};
    if (aggregation !== 'SUM') {
      throw new TypeError(
        `it shows sums, and has no aggregation ${describeValue(aggregation)}; HexagonLayer has means`
      );
    }

    const bytes = bytesOf(props.colorRange);
    if (bytes.join() === this.#colors.image.data?.join()) return;
    this.#colors.dispose();
    this.#colors = new DataTexture(bytes, bytes.length / 4, 1);
    this.#colors.minFilter = this.#colors.magFilter = LinearFilter;
    this.#colors.needsUpdate = true;
  }

  protected override get isBlank(): boolean {
    return this.props.radiusPixels === 0;
  }

  protected getShader(): LayerShader {
    const {radiusPixels} = this.props;
    // With the margin, the mere tail of a row outside the view never passes for the highest density.
    const field = {paint, cellPixels: radiusPixels / CELLS_PER_RADIUS, marginPixels: radiusPixels};
    return {shared, vertex, fragment, mode: drawAsField(field)};
  }

  protected override getUniforms(): Uniforms {
    const {radiusPixels, intensity, threshold, colorDomain} = this.props;
    const {min, max} = this.columns.getWeight;
    const weightUnit = Math.max(max, -min) || 1;
    return {
      radiusPixels,
      intensity,
      threshold,
      weightUnit,
      hasDomain: colorDomain !== null,
      domain: (colorDomain ?? [0, 1]).map(limit => limit / weightUnit),
      colors: this.#colors
    };
  }

  protected getReach(): Reach {
    return {pixels: this.props.radiusPixels};
  }

  protected override isDrawn(row: number): boolean {
    return this.columns.getWeight.at(row) !== 0;
  }

  protected getShape(shape: Shape, row: number): void {
    this.columns.getPosition.at(row, center);
    shape.disc(center, this.props.radiusPixels * shape.unitsPerPixel(center));
  }
}

function checkDomain(domain: unknown): void {
  const isPair = Array.isArray(domain) && domain.length === 2 && domain.every(Number.isFinite);
  if (isPair && domain[1] > Math.max(0, domain[0] as number)) return;
  throw new TypeError(
    `colorDomain must be [min, max], with max above min and 0, not ${describeValue(domain)}`
  );
}

function bytesOf(colors: unknown): Uint8Array {
  if (!Array.isArray(colors) || colors.length === 0 || colors.length > MAX_COLORS) {
    throw new TypeError(
      `colorRange must be an array of 1 to ${MAX_COLORS} colours, not ${describeValue(colors)}`
    );
  }
  const channels = (colors as Color[]).flatMap((color, at) =>
    colorUniform(color, `colorRange[${at}]`)
  );
  return Uint8Array.from(channels, channel => Math.round(255 * channel));
}
