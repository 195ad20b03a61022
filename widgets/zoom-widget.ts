import {BaseWidget, type WidgetMount, type WidgetProps} from '../src/index.ts';
import {createButton, labelButton} from './dom/button.ts';
import {setAttributes} from './dom/elements.ts';
import {createIcon} from './dom/icons.ts';
import {PARTS} from './dom/parts.ts';

export interface ZoomWidgetProps extends WidgetProps {
  /** Default: `'Zoom'`. */
  label?: string;
  /** Default: `'Zoom in'`. */
  zoomInLabel?: string;
  /** Default: `'Zoom out'`. */
  zoomOutLabel?: string;
  /** In milliseconds. Default: 200. */
  transitionDuration?: number;
  /** Called at each press. Over an embedded viewport, move your camera in it. Default: null. */
  onZoom?: ((change: {viewId: string; delta: number; zoom: number}) => void) | null;
}

const DEFAULTS = {
  id: 'zoom',
  placement: 'top-left',
  label: 'Zoom',
  zoomInLabel: 'Zoom in',
  zoomOutLabel: 'Zoom out',
  transitionDuration: 200,
  onZoom: null
} as const;

/** Buttons that zoom in and out by one level. */
export class ZoomWidget extends BaseWidget<ZoomWidgetProps> {
  /** Where the move under way ends, so that quick presses add up. */
  #move: {zoom: number} | null = null;

  constructor(props?: ZoomWidgetProps) {
    super(DEFAULTS, props);
  }

  onViewportChange(): void {
    this.render();
  }

  protected build(mount: WidgetMount): () => void {
    this.addStyles('strata-zoom strata-card strata-toolbar', PARTS);
    const zoomIn = createButton(createIcon('plus'), () => void this.#zoomBy(1));
    const zoomOut = createButton(createIcon('minus'), () => void this.#zoomBy(-1));
    mount.element.append(zoomIn, zoomOut);
    return () => {
      setAttributes(mount.element, {role: 'group', 'aria-label': this.props.label});
      labelButton(zoomIn, this.props.zoomInLabel, this.#step(1) !== null);
      labelButton(zoomOut, this.props.zoomOutLabel, this.#step(-1) !== null);
    };
  }

  /** The zoom that a press leads to, or null if it would do nothing. */
  #step(delta: number): number | null {
    const {viewport, mount} = this;
    if (!viewport || !mount || !(mount.viewer.easeTo || this.props.onZoom)) return null;
    const {viewer} = mount;
    const from = this.#move?.zoom ?? viewer.getViewState?.(viewport.id).zoom ?? viewport.zoom;
    const {minZoom = -Infinity, maxZoom = Infinity} = viewer.getLimits?.(viewport.id) ?? {};
    const zoom = Math.min(Math.max(from + delta, minZoom), maxZoom);
    return Math.abs(zoom - from) > 1e-6 ? zoom : null;
  }

  async #zoomBy(delta: number): Promise<void> {
    const zoom = this.#step(delta);
    const viewId = this.viewport?.id;
    if (zoom === null || viewId === undefined) return;
    const move = (this.#move = {zoom});
    try {
      this.props.onZoom?.({viewId, delta, zoom});
      await this.mount?.viewer.easeTo?.({zoom}, {duration: this.props.transitionDuration, viewId});
    } finally {
      if (this.#move === move) this.#move = null;
      this.render();
    }
  }
}
