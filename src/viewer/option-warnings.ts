import {adviceOn, type Alternatives} from '../props/unknown-names.ts';
import {DEFAULT_VIEW_STATE} from '../view/view-state.ts';
import type {SkyOptions} from './sky.ts';
import type {MapViewerOptions} from './viewer-props.ts';

/** The compiler keeps this whole. */
// prettier-ignore
const OPTIONS: Record<keyof MapViewerOptions, 0> = {
  container: 0, antialias: 0, projection: 0, viewState: 0, views: 0, hash: 0, repeat: 0, sky: 0,
  controller: 0, minZoom: 0, maxZoom: 0, maxPitch: 0, maxBounds: 0, layerFilter: 0, pickingRadius: 0,
  widgets: 0, getTooltip: 0, onViewStateChange: 0, onError: 0,
  onHover: 0, onClick: 0, onDragStart: 0, onDrag: 0, onDragEnd: 0
};

const DECK_OPTIONS: Alternatives = {
  initialViewState: 'use viewState',
  layers: 'use viewer.map.add(layer)',
  'parent canvas width height style': 'give a container, and style that',
  'gl device deviceProps effects parameters': 'use viewer.renderer and viewer.scene',
  useDevicePixels: 'use viewer.renderer.setPixelRatio()',
  'touchAction eventRecognizerOptions': 'use controller',
  getCursor: "set the canvas's cursor in onHover",
  onLoad: 'use viewer.whenIdle()',
  'onBeforeRender onAfterRender onResize': "use a widget's onRedraw and onViewportChange",
  onInteractionStateChange: 'use onViewStateChange'
};

const DECK_VIEW_STATE: Alternatives = {
  'minZoom maxZoom maxPitch': 'give it to the viewer, beside viewState',
  'transitionDuration transitionInterpolator': 'use viewer.flyTo() or easeTo()',
  'minPitch target position padding': 'a view has longitude, latitude, zoom, pitch and bearing'
};

const DECK_VIEW: Alternatives = {repeat: 'give it to the viewer, beside views'};

const SKY: Record<keyof SkyOptions, 0> = {skyColor: 0, horizonColor: 0};

/** Warns of deck.gl's options and of near misses. `warned` has what it has said before. */
export function warnOfOptions(props: Partial<MapViewerOptions>, warned: Set<string>): void {
  const warn = (where: string, advice: string | null): void => {
    if (!advice || warned.has(advice)) return;
    warned.add(advice);
    console.warn(`MapViewer: ${where}${advice}`);
  };
  const check = (given: unknown, known: object, table: Alternatives, where: string): void => {
    for (const name of unknownNames(given, known))
      warn(where, adviceOn(name, Object.keys(known), table));
  };
  check(props, OPTIONS, DECK_OPTIONS, '');
  check(props.viewState, DEFAULT_VIEW_STATE, DECK_VIEW_STATE, 'in viewState, ');
  for (const view of [props.views].flat()) check(view, {}, DECK_VIEW, 'in views, ');
  for (const name of unknownNames(props.sky, SKY))
    warn('in sky, ', `${name} is ignored: use skyColor and horizonColor.`);
}

/** A value that is no record has none. It gets an error where it is read. */
function unknownNames(given: unknown, known: object): string[] {
  if (typeof given !== 'object' || Array.isArray(given)) return [];
  return Object.entries(given ?? {}).flatMap(([name, value]) =>
    name in known || value === undefined ? [] : name
  );
}
