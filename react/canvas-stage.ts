import {createRef} from 'react';
import type {Object3D} from 'three';
import {
  deepEqual,
  MapViewer,
  type MapViewerOptions,
  type MapViewerProps,
  type ViewState,
  type ViewStateChange
} from '../src/index.ts';
import {arrange, DomSlot, DomWidgetSlot, type Place} from './dom-slot.ts';
import {Outline} from './outline.ts';
import type {Stage} from './stage.ts';
import {WidgetRoster} from './widget-roster.ts';

type ViewControl = Pick<MapViewerProps, 'viewState' | 'onViewStateChange'>;

/** All that a MapCanvas keeps from render to render. Making one touches no DOM. */
export class CanvasStage implements Stage, Place {
  readonly Slot = DomSlot;
  readonly WidgetSlot = DomWidgetSlot;
  readonly container = createRef<HTMLDivElement>();
  readonly roster = new WidgetRoster(widgets => this.#viewer?.setProps({widgets}));
  readonly nodes = new Outline<Object3D>(arrange);
  readonly widgets = this.roster.outline;
  readonly getParent = (): Object3D => this.viewer.map;
  readonly #options: Omit<MapViewerOptions, 'container'>;
  #control: ViewControl = {};
  #isControlled = false;
  #viewer: MapViewer | null = null;
  #failure: {cause: unknown} | null = null;

  constructor(options: Omit<MapViewerOptions, 'container'>) {
    this.#options = {...options, onViewStateChange: change => this.#review(change)};
  }

  /**
   * Made by the first effect that asks, since those of the children run before the canvas's own. If
   * that fails, as it does without WebGL, all of them get the same error.
   */
  get viewer(): MapViewer {
    if (this.#failure) throw this.#failure.cause;
    try {
      const container = this.container.current as HTMLElement;
      return (this.#viewer ??= new MapViewer({...this.#options, container}));
    } catch (cause) {
      this.#failure = {cause};
      throw cause;
    }
  }

  /** Takes what the latest render says of the view. */
  control(control: ViewControl): void {
    const isFirst = !this.#isControlled;
    this.#isControlled = true;
    this.#control = control;
    if (isFirst && this.#options.hash) this.#proposeHash();
    if (control.viewState) this.viewer.setProps({viewState: control.viewState});
  }

  dispose(): void {
    this.#viewer?.dispose();
  }

  /** The viewer has started at the address's view, which a `viewState` prop is about to undo. */
  #proposeHash(): void {
    const {viewState, viewport} = this.viewer;
    const oldViewState = {...viewState, ...this.#control.viewState};
    if (!deepEqual(viewState, oldViewState))
      this.#control.onViewStateChange?.({viewState, oldViewState, viewId: viewport.id});
  }

  #review(change: ViewStateChange): Partial<ViewState> {
    const instead = this.#control.onViewStateChange?.(change) ?? {};
    if (change.viewId !== this.viewer.viewport.id) return instead;
    // Read after the handler, which may have rendered at once.
    return {...instead, ...this.#control.viewState};
  }
}
