import {useFrame, useThree, type ThreeElements} from '@react-three/fiber';
import {
  createContext,
  createElement,
  useContext,
  useEffect,
  useImperativeHandle,
  useLayoutEffect,
  useState,
  type ReactNode,
  type Ref
} from 'react';
import {
  MapRoot as Root,
  Viewport,
  type LayerError,
  type MapRootOptions,
  type ViewportProps,
  type Widget
} from '../src/index.ts';
import {withoutUndefined} from '../src/props/default-props.ts';
import {useGroup} from './layer-group.ts';
import type {ListedLayersProps} from './listed-layers.ts';
import {projectionKey, StageContext, type SlotProps, type Stage} from './stage.ts';
import {useDisposal} from './use-disposal.ts';
import {useProjectionError} from './use-projection-error.ts';
import {usePropChanges} from './use-prop-changes.ts';
import {WidgetRoster} from './widget-roster.ts';
import {withRef} from './with-ref.ts';

type Placement = Pick<ThreeElements['group'], 'position' | 'rotation' | 'quaternion' | 'scale'>;

export interface MapRootProps extends MapRootOptions, ViewportProps, ListedLayersProps, Placement {
  /** Takes the failures of layers that have no `onError` of their own. */
  onError?: ((error: LayerError) => void) | null;
  ref?: Ref<Root>;
  /** Layers, groups, widgets, and any fiber objects, in metres from the origin. */
  children?: ReactNode;
}

const ViewportContext = /* @__PURE__ */ createContext<Viewport | null>(null);

/**
 * A map in a fiber Canvas, seen through the Canvas's camera. Its `ref` gives the live map. A map
 * can't change its `origin` or its kind of `projection`, so changing one mounts all of it anew.
 */
export const MapRoot = /* @__PURE__ */ withRef(function MapRoot(props: MapRootProps): ReactNode {
  const {origin = [0, 0], projection} = props;
  const key = `${origin[0]} ${origin[1]} ${projectionKey(projection)}`;
  return createElement(KeyedMapRoot, {...props, key});
});

/** The viewport of the MapRoot above, to project and pick with. Its `map` is the live map. */
export function useViewport(): Viewport {
  const viewport = useContext(ViewportContext);
  if (!viewport) throw new Error('useViewport must be inside a <MapRoot>');
  return viewport;
}

const KeyedMapRoot = /* @__PURE__ */ withRef(function KeyedMapRoot({
  ref,
  children,
  origin,
  projection,
  repeat = false,
  onError,
  ...rest
}: MapRootProps): ReactNode {
  const {id, visible, opacity, layers, position, rotation, quaternion, scale, widgets, ...props} =
    rest;
  const map = useGroup(() => new Root({origin, projection, repeat}), {
    id,
    visible,
    opacity,
    layers
  });
  const viewport = useFiberViewport(map, props);
  const [stage] = useState(() => createStage(viewport));

  useLayoutEffect(() => void (map.repeat = repeat), [map, repeat]);
  useLayoutEffect(() => stage.roster.setListed(widgets), [stage, widgets]);
  useLayoutEffect(() => {
    // With no listener on the map, failures go to the console.
    if (!onError) return;
    const listener = ({error}: {error: LayerError}): void => onError(error);
    map.addEventListener('error', listener);
    return () => map.removeEventListener('error', listener);
  }, [map, onError]);
  useProjectionError(() => map);
  useImperativeHandle(ref, () => map, [map]);

  const inside = createElement(ViewportContext.Provider, {value: viewport}, children);
  return createElement(
    'primitive',
    {object: map, ...withoutUndefined({position, rotation, quaternion, scale})},
    createElement(StageContext.Provider, {value: stage}, inside)
  );
});

/** A viewport that follows the Canvas's camera, frames and pointer. */
function useFiberViewport(map: Root, props: ViewportProps): Viewport {
  const renderer = useThree(state => state.gl);
  const camera = useThree(state => state.camera);
  const invalidate = useThree(state => state.invalidate);
  const eventSource: unknown = useThree(state => state.events.connected as unknown);
  const [viewport] = useState(() => new Viewport({map, renderer, camera}));

  usePropChanges(props, changes => viewport.setProps(changes));
  useLayoutEffect(() => {
    viewport.camera = camera;
  }, [viewport, camera]);
  useLayoutEffect(() => {
    // Given an `eventSource`, fiber makes the canvas itself deaf to the pointer.
    const canvas = renderer.domElement;
    const isDeaf = getComputedStyle(canvas).pointerEvents === 'none';
    viewport.connect(isDeaf && eventSource instanceof HTMLElement ? eventSource : canvas);
    return () => viewport.disconnect();
  }, [viewport, renderer, eventSource]);
  useLayoutEffect(() => {
    const onChange = (): void => invalidate();
    map.addEventListener('change', onChange);
    return () => map.removeEventListener('change', onChange);
  }, [map, invalidate]);
  useFrame(() => viewport.update());
  useDisposal(() => viewport.dispose());
  return viewport;
}

function createStage(viewport: Viewport): Stage & {roster: WidgetRoster} {
  const roster = new WidgetRoster(widgets => viewport.setProps({widgets}));
  // There is no DOM here to hold markers, so widgets stand in the order in which they mounted.
  function WidgetSlot({widget}: {widget: Widget}): null {
    useLayoutEffect(() => roster.outline.add(widget, widget), [widget]);
    useEffect(() => roster.outline.flush());
    return null;
  }
  return {Slot: FiberSlot, WidgetSlot, roster};
}

/** fiber's own reconciler keeps objects in JSX order. */
function FiberSlot({node, children}: SlotProps): ReactNode {
  return createElement('primitive', {object: node}, children);
}
