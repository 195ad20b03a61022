export * from './components.ts';
export {MapRoot, useViewport, type MapRootProps} from './fiber-map-root.ts';
