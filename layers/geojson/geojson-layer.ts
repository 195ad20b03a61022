import type {Feature} from 'geojson';
import {
  CompositeLayer,
  describeValue,
  type Accessor,
  type LayerProps,
  type Rendered
} from '../../src/index.ts';
import {IconLayer} from '../icon/icon-layer.ts';
import {PathLayer} from '../path/path-layer.ts';
import {LINE_WIDTH_DEFAULTS} from '../polygon/line-width-props.ts';
import {PolygonLayer} from '../polygon/polygon-layer.ts';
import {
  handDown,
  PATH_NAMES,
  sameNames,
  STYLE_DEFAULTS,
  type PolygonStyleProps
} from '../polygon/polygon-style.ts';
import {ScatterplotLayer} from '../scatterplot/scatterplot-layer.ts';
import {SymbolLayer} from '../symbol/symbol-layer.ts';
import {TextLayer} from '../text/text-layer.ts';
import {FeatureParts} from './feature-parts.ts';
import {CIRCLE_NAMES, ICON_NAMES, TEXT_NAMES, type PointProps} from './point-props.ts';

type PointKind = 'circle' | 'icon' | 'text';

export interface GeoJsonLayerProps<Row = Feature>
  extends LayerProps<Row>, PolygonStyleProps<Row>, PointProps<Row> {
  /** How points are drawn. Join several with `+`, the lowest first. Default: `'circle'`. */
  pointType?: PointKind | `${PointKind}+${PointKind}` | `${PointKind}+${PointKind}+${PointKind}`;
  /** Whether lines have round ends. Default: false. */
  lineCapRounded?: boolean;
  /** For `textCollisionGroup` and `iconCollisionGroup`, where those are null. Default: null. */
  collisionGroup?: string | null;
}

type Names = Readonly<Record<string, string>>;

/** A sublayer's defaults, under the names that this layer has for them. */
function defaultsOf(names: Names, ...classes: {defaultProps: object}[]): object {
  const defaults = Object.assign({}, ...classes.map(Class => Class.defaultProps)) as Names;
  return Object.fromEntries(Object.entries(names).map(([own, name]) => [own, defaults[name]]));
}

function createDefaults(): object {
  return {
    ...STYLE_DEFAULTS,
    ...defaultsOf(CIRCLE_NAMES, ScatterplotLayer),
    ...defaultsOf(ICON_NAMES, SymbolLayer, IconLayer),
    ...defaultsOf(TEXT_NAMES, SymbolLayer, TextLayer),
    getIcon: feature => feature.properties?.icon as string,
    getText: feature => (feature.properties?.text as string | undefined) ?? '',
    pointType: 'circle',
    lineCapRounded: false,
    collisionGroup: null
  } satisfies GeoJsonLayerProps;
}

const DEFAULTS = /* @__PURE__ */ createDefaults();
const CIRCLE_STYLE = ['filled', 'stroked', 'getFillColor', 'getLineColor', 'getLineWidth'];

/** GeoJSON features of every type. Accessors, filters, highlights and hits all see the features. */
export class GeoJsonLayer<Row = Feature> extends CompositeLayer<Row, GeoJsonLayerProps<Row>> {
  static override layerName = 'GeoJsonLayer';
  static override defaultProps: object = DEFAULTS;

  #parts = new FeatureParts();

  renderLayers(): Rendered {
    const kinds = String(this.props.pointType).split('+');
    if (!kinds.every(kind => /^(circle|icon|text)$/.test(kind))) {
      const given = describeValue(this.props.pointType);
      throw new TypeError(
        `pointType must be 'circle', 'icon' or 'text', joined by +, not ${given}`
      );
    }
    if (this.hasChanged()) this.#takeApart();

    const {polygons, lines, points} = this.#parts;
    const polygonNames = sameNames(Object.keys(STYLE_DEFAULTS));
    const lineNames = {...PATH_NAMES, lineCapRounded: 'capRounded'};
    return [
      polygons.length > 0 && new PolygonLayer(this.#propsFor('polygons', polygons, polygonNames)),
      lines.length > 0 && new PathLayer(this.#propsFor('lines', lines, lineNames)),
      points.length > 0 && kinds.map(kind => this.#renderPoints(kind))
    ];
  }

  #renderPoints(kind: string): Rendered {
    const {points} = this.#parts;
    if (kind === 'icon') return new IconLayer(this.#propsFor('icons', points, ICON_NAMES));
    if (kind === 'text') return new TextLayer(this.#propsFor('labels', points, TEXT_NAMES));
    const style = sameNames([...CIRCLE_STYLE, ...Object.keys(LINE_WIDTH_DEFAULTS)]);
    return new ScatterplotLayer(this.#propsFor('circles', points, {...style, ...CIRCLE_NAMES}));
  }

  #propsFor(id: string, data: object[], names: Names): object {
    const props = handDown(this.props, names);
    if ('collisionGroup' in props) props.collisionGroup ??= this.props.collisionGroup;
    for (const name of Object.keys(props).filter(name => name.startsWith('get'))) {
      props[name] = this.getSubLayerAccessor(props[name] as Accessor<Row, never>);
    }
    return {...props, id, data};
  }

  #takeApart(): void {
    const {data} = this;
    if (!Array.isArray(data)) throw new TypeError('data must be GeoJSON, not typed columns');
    const parts = (this.#parts = new FeatureParts());
    const problems: string[] = [];
    (data as Row[]).forEach((feature, index) => {
      const problem = parts.add(feature, part => this.getSubLayerRow(part, feature, index));
      if (problem) problems.push(`row ${index}: ${problem}`);
    });
    if (problems.length === 0) return;
    const count = `${problems.length} of ${data.length}`;
    this.reportError(`skipped ${count} rows that can't be drawn (${problems[0]})`);
  }
}
