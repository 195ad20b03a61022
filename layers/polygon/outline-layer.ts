import {Vector3} from 'three';
import {ColorColumn, NumberColumn, ValueColumn} from '../../src/index.ts';
import {
  pathColumns,
  PathLayer,
  type Lines,
  type Path,
  type PathLayerProps
} from '../path/path-layer.ts';
import {outlinePaths} from './outline-paths.ts';
import {
  countCorners,
  describeCorner,
  isPolygonGeometry,
  polygonsOf,
  POLYGON_FORMS
} from './polygon-geometry.ts';

export interface OutlineLayerProps<Row> extends PathLayerProps<Row> {
  /** False where a fill of the same polygons tells the user of those that can't be drawn. */
  reportsRows?: boolean;
}

const point = /* @__PURE__ */ new Vector3();

/** The lines around polygons, which `getPath` gives. They belong to the area, and are picked as it is. */
export class OutlineLayer<Row> extends PathLayer<Row, OutlineLayerProps<Row>> {
  static override layerName = 'OutlineLayer';

  protected override readonly columns = {
    ...pathColumns(),
    // Rings are cut and closed, so a list would not match their vertices.
    getColor: new ColorColumn(),
    getWidth: new NumberColumn(),
    getPath: new ValueColumn<Path>(
      POLYGON_FORMS,
      value => !this.props.reportsRows || isPolygonGeometry(value)
    )
  };

  protected override readonly pickAs = 'area';

  protected override countVertices(row: number): number {
    return countCorners(this.columns.getPath.at(row), this.props.positionFormat);
  }

  protected override getLines(row: number): Lines {
    const {plane, props} = this;
    const geometry = this.columns.getPath.at(row);
    const polygons = isPolygonGeometry(geometry) ? polygonsOf(geometry, props.positionFormat) : [];
    for (const ring of polygons.flat()) {
      const bad = ring.findIndex(corner => !plane.project(corner, point));
      if (bad >= 0) return props.reportsRows ? describeCorner(ring[bad]) : [];
    }
    return outlinePaths(polygons, plane);
  }
}
