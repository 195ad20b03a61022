import {
  createContext,
  createElement,
  useContext,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
  useState,
  type CSSProperties,
  type ReactNode,
  type Ref
} from 'react';
import type {MapViewer, MapViewerOptions, ViewState} from '../src/index.ts';
import {CanvasStage} from './canvas-stage.ts';
import {PlaceContext} from './dom-slot.ts';
import {useListedLayers, type ListedLayersProps} from './listed-layers.ts';
import {projectionKey, StageContext} from './stage.ts';
import {useDisposal} from './use-disposal.ts';
import {useProjectionError} from './use-projection-error.ts';
import {usePropChanges} from './use-prop-changes.ts';
import {withRef} from './with-ref.ts';

export interface MapCanvasProps extends Omit<MapViewerOptions, 'container'>, ListedLayersProps {
  /** Holds the fields that it has: input only proposes others, to `onViewStateChange`. Default: none. */
  viewState?: Partial<ViewState>;
  /** The first view of a map that keeps its own. Default: all zeros. */
  initialViewState?: Partial<ViewState>;
  className?: string;
  /** Default: it fills its parent. */
  style?: CSSProperties;
  ref?: Ref<MapViewer>;
  /** Layers, groups, widgets, and DOM to show over the map. */
  children?: ReactNode;
}

const FRAME: CSSProperties = {
  position: 'relative',
  isolation: 'isolate',
  width: '100%',
  height: '100%'
};
/** Behind the children, whether they are positioned or not. */
const CONTAINER: CSSProperties = {position: 'absolute', inset: 0, zIndex: -1};

const ViewerContext = /* @__PURE__ */ createContext<MapViewer | null | undefined>(undefined);
/** The MapCanvas's own element, after the first render. */
export const FrameContext = /* @__PURE__ */ createContext<HTMLElement | null>(null);

/**
 * A map, and the layers, groups and widgets below it. Its `ref` gives the live viewer. A viewer
 * can't change its `antialias` or its kind of `projection`, so changing one mounts all of it anew.
 */
export const MapCanvas = /* @__PURE__ */ withRef(function MapCanvas(
  props: MapCanvasProps
): ReactNode {
  const key = `${props.antialias ?? true} ${projectionKey(props.projection)}`;
  return createElement(KeyedMapCanvas, {...props, key});
});

/** The viewer of the MapCanvas above: null on a server and in the first render. */
export function useViewer(): MapViewer | null {
  const viewer = useContext(ViewerContext);
  if (viewer === undefined) throw new Error('useViewer must be inside a <MapCanvas>');
  return viewer;
}

const KeyedMapCanvas = /* @__PURE__ */ withRef(function KeyedMapCanvas({
  ref,
  children,
  className,
  style,
  layers,
  ...options
}: MapCanvasProps): ReactNode {
  const {antialias, projection, initialViewState, viewState, onViewStateChange, widgets, ...props} =
    options;
  const [stage] = useState(() => {
    const firstView = {...initialViewState, ...viewState};
    return new CanvasStage({...props, antialias, projection, viewState: firstView});
  });
  const [viewer, setViewer] = useState<MapViewer | null>(null);
  const [frame, setFrame] = useState<HTMLElement | null>(null);
  const contents = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    setViewer(stage.viewer);
    const root = contents.current as Element;
    setFrame(root.parentElement);
    const stops = [stage.nodes.watch(root), stage.widgets.watch(root)];
    return () => stops.forEach(stop => stop());
  }, [stage]);
  usePropChanges(props, changes => stage.viewer.setProps(changes));
  useLayoutEffect(() => stage.control({viewState, onViewStateChange}));
  useLayoutEffect(() => stage.roster.setListed(widgets), [stage, widgets]);
  useProjectionError(() => stage.viewer.map);
  useListedLayers(() => stage.viewer.map, layers);
  useImperativeHandle(ref, () => stage.viewer, [stage]);
  useDisposal(() => stage.dispose());

  let inside: ReactNode = createElement(ViewerContext.Provider, {value: viewer}, children);
  inside = createElement(FrameContext.Provider, {value: frame}, inside);
  inside = createElement(PlaceContext.Provider, {value: stage}, inside);
  inside = createElement(StageContext.Provider, {value: stage}, inside);
  return createElement(
    'div',
    {className, style: {...FRAME, ...style}},
    createElement('div', {ref: stage.container, style: CONTAINER}),
    createElement('div', {ref: contents, style: {display: 'contents'}}, inside)
  );
});
