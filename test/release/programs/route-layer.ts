// A composite: a line for each row, and a disc for each of its stops that stands for that row.
import {CompositeLayer} from 'three-strata';
import type {Accessor, Color, LayerProps, Position} from 'three-strata';
import {PathLayer, ScatterplotLayer} from 'three-strata/layers';

export interface Route {
  stops: Position[];
}

interface RouteLayerProps<Row> extends LayerProps<Row> {
  getStopColor?: Accessor<Row, Color>;
  showStops?: boolean;
}

export class RouteLayer<Row extends Route> extends CompositeLayer<Row, RouteLayerProps<Row>> {
  static override layerName = 'RouteLayer';
  static override defaultProps = {getStopColor: 'white', showStops: true};
  #stops: {position: Position}[] = [];

  renderLayers() {
    const routes = this.data as readonly Row[];
    if (this.hasChanged()) {
      this.#stops = routes.flatMap((route, index) =>
        route.stops.map(position => this.getSubLayerRow({position}, route, index))
      );
    }
    return [
      new PathLayer({
        id: 'lines',
        data: routes,
        getPath: route => route.stops,
        getWidth: 6,
        widthUnits: 'pixels'
      }),
      this.props.showStops &&
        new ScatterplotLayer({
          id: 'stops',
          data: this.#stops,
          getFillColor: this.getSubLayerAccessor(this.props.getStopColor),
          radiusMinPixels: 10
        })
    ];
  }
}
