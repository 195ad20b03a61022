import {colorUniform} from '../columns/color.ts';
import {checkController} from './controls/map-controls.ts';
import {describe} from '../describe.ts';
import type {MapPlane} from '../geo/projection.ts';
import type {ViewOptions} from './map-view.ts';
import {layOut} from './view-layout.ts';
import {resolveLimits} from './view-limits.ts';
import {changeViewState, DEFAULT_VIEW_STATE, type ViewState} from '../view/view-state.ts';
import type {MapViewerProps} from './viewer-props.ts';

const ANY_SIZE = {width: 100, height: 100};

/** The views that a viewer's props ask for. The first has the viewer's own settings under its own. */
export function viewsOf(props: MapViewerProps): ViewOptions[] {
  const {minZoom, maxZoom, maxPitch, maxBounds, controller, layerFilter} = props;
  const ofFirst = {minZoom, maxZoom, maxPitch, maxBounds, controller, layerFilter};
  const views = props.views ?? [{id: 'main'}];
  if (!Array.isArray(props.views ?? []))
    throw new TypeError(`views must be an array, not ${describe(views)}`);
  return views.map((view, at) => (at === 0 ? {...ofFirst, ...view} : view));
}

/** Throws what applying the views would, before any of them is touched. */
export function checkViews(
  views: ViewOptions[],
  firstState: Partial<ViewState> | undefined,
  plane: MapPlane
): void {
  const ids = views.map(view => view.id);
  if (ids.length === 0 || ids.some((id, at) => typeof id !== 'string' || ids.indexOf(id) < at)) {
    throw new TypeError(
      `views must be one or more, each with an id of its own, not ${describe(ids)}`
    );
  }
  for (const state of [firstState, ...views.map(view => view.viewState)]) {
    if (state && typeof state === 'object') changeViewState(DEFAULT_VIEW_STATE, state, plane);
  }
  for (const view of views) {
    layOut(view, ANY_SIZE);
    resolveLimits(view, ANY_SIZE, plane);
    checkController(view.controller);
    if (view.background !== undefined) colorUniform(view.background, 'background');
  }
}
