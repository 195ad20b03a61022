// What works in a MapCanvas and in fiber alike.
export {layerComponent} from './layer-component.ts';
export {LayerDefaults, type LayerDefaultsProps} from './layer-defaults.ts';
export {LayerGroup, type LayerGroupProps} from './layer-group.ts';
export * from './layers.ts';
export {widgetComponent} from './widget-component.ts';
export * from './widgets.ts';
