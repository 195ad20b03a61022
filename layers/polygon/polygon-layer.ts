import {
  CompositeLayer,
  type LayerProps,
  type LoadedData,
  type Rendered,
  type TypedColumns
} from '../../src/index.ts';
import {OutlineLayer} from './outline-layer.ts';
import type {PolygonGeometry} from './polygon-geometry.ts';
import {
  handDown,
  PATH_NAMES,
  renameProps,
  sameNames,
  STYLE_DEFAULTS,
  type PolygonStyleProps
} from './polygon-style.ts';
import {SolidPolygonLayer, type SolidPolygonLayerProps} from './solid-polygon-layer.ts';

export interface PolygonLayerProps<Row = unknown>
  extends
    LayerProps<Row>,
    PolygonStyleProps<Row>,
    Pick<SolidPolygonLayerProps<Row>, 'getPolygon' | 'positionFormat'> {}

const SHARED = ['positionFormat', 'getFilterValue'];
const FILL = [
  'data',
  'getPolygon',
  'getFillColor',
  'getElevation',
  'elevationScale',
  'extruded',
  'material'
];
const WIREFRAME = ['filled', 'wireframe', 'getLineColor'];

/** Polygons with a fill and an outline, or extruded. */
export class PolygonLayer<Row = unknown> extends CompositeLayer<Row, PolygonLayerProps<Row>> {
  static override layerName = 'PolygonLayer';
  static override defaultProps: object = {
    ...STYLE_DEFAULTS,
    getPolygon: row => row.polygon,
    positionFormat: 'XYZ'
  } satisfies PolygonLayerProps<{polygon: PolygonGeometry}>;

  /** The data, with any typed columns under the outline's names. */
  #outlineData: LoadedData<Row> = [];

  renderLayers(): Rendered {
    const {props, data} = this;
    const outlineNames = {...PATH_NAMES, ...sameNames(SHARED), getPolygon: 'getPath'};
    if (this.hasChanged()) {
      const {attributes} = data as TypedColumns;
      this.#outlineData = attributes
        ? ({...data, attributes: renameProps(attributes, outlineNames)} as TypedColumns)
        : data;
    }
    // A typed column can change in place, and then only its trigger tells.
    const triggers = props.updateTriggers;
    const general = sameNames(['all', 'data']);
    const hasWires = props.extruded && props.wireframe;
    return [
      (props.filled || hasWires) &&
        new SolidPolygonLayer({
          ...handDown(props, sameNames([...SHARED, ...FILL, ...(hasWires ? WIREFRAME : [])])),
          id: 'fill',
          updateTriggers: triggers
        }),
      props.stroked &&
        !props.extruded &&
        new OutlineLayer<Row>({
          ...handDown(props, outlineNames),
          id: 'outline',
          data: this.#outlineData,
          reportsRows: !props.filled,
          updateTriggers: renameProps(triggers, {...outlineNames, ...general})
        })
    ];
  }
}
