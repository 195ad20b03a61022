import {
  allLayers,
  type Capabilities,
  type ServiceLayer
} from '../../sources/images/capabilities.ts';
import {readSettings, type TileSourceLayerProps} from './tile-source-props.ts';
import {WMSSource} from '../../sources/images/wms-source.ts';
import {LayerGroup} from '../../src/index.ts';
import {TileSourceLayer} from './tile-source-layer.ts';

/**
 * A service's layers as a tree of groups, with a `TileSourceLayer` at each leaf. They are named by
 * their titles, share one source, and start switched off unless `props` say otherwise. Each has its
 * `ServiceLayer` as `userData.serviceLayer`.
 */
export function createLayerTree(
  capabilities: Capabilities,
  props: TileSourceLayerProps
): LayerGroup {
  const source = props.source ?? new WMSSource({data: '', ...readSettings(props).service});
  const build = (serviceLayer: ServiceLayer): LayerGroup[] => {
    const {name, title: id, layers} = serviceLayer;
    const hasLeaves = allLayers(layers).some(inner => inner.name !== undefined);
    let node: LayerGroup;
    if (hasLeaves) node = groupOf(id, layers);
    else if (name === undefined) return [];
    else node = new TileSourceLayer({visible: false, ...props, id, source, layers: [name]});
    node.userData.serviceLayer = serviceLayer;
    return [node];
  };
  const groupOf = (id: string, layers: readonly ServiceLayer[]): LayerGroup => {
    const group = new LayerGroup({id});
    const children = layers.flatMap(build);
    // ArcGIS lists its layers from the top down.
    for (const child of capabilities.service === 'ArcGIS' ? children.reverse() : children) {
      group.add(child);
    }
    return group;
  };
  return groupOf(capabilities.title, capabilities.layers);
}
