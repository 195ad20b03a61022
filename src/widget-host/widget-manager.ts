import {describe} from '../describe.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {deepEqual} from './deep-equal.ts';
import {Overlay, type Placed} from './overlay.ts';
import {TooltipWidget} from './tooltip-widget.ts';
import {guarded, WidgetFeed} from './widget-feed.ts';
import {MOVE_EVENT, widgetsById} from './widget-list.ts';
import type {Widget, WidgetContext, WidgetHost, WidgetHostProps} from './widget.ts';

interface Entry extends Placed {
  /** The one that was added, which stays while later lists hand it new props. */
  widget: Widget;
  /** The one in the last list. */
  given: Widget;
  feed: WidgetFeed | null;
}

/** Keeps a host's widgets those of its props. With none, it has no DOM and listens to nothing. */
export class WidgetManager {
  readonly #host: WidgetHost;
  #entries = new Map<string, Entry>();
  #overlay: Overlay | null = null;
  #viewports: readonly Viewport[] = [];
  /** The change under way, and those that a widget has asked for in the middle of it. */
  readonly #changes: (() => void)[] = [];
  #apply = (): void => {};
  readonly #arrange = (): void => this.#overlay?.arrange([...this.#entries.values()]);
  readonly #onMove = (): void => this.#inTurn(() => this.#settle());

  constructor(host: WidgetHost) {
    this.#host = host;
  }

  /** For an embedded viewport, whose canvas the application may put in the page at any time. */
  static over(viewport: Viewport): WidgetManager {
    return new WidgetManager({
      viewports: [viewport],
      get map() {
        return viewport.map;
      },
      get renderer() {
        return viewport.renderer;
      },
      get element() {
        const canvas = viewport.renderer.domElement;
        return canvas.parentElement ?? canvas;
      }
    });
  }

  /** Takes all props, not only those that have changed. The host calls it when its views have, too. */
  setProps({widgets, getTooltip}: WidgetHostProps): void {
    const given = widgetsById(widgets ?? []);
    if (getTooltip) given.set('getTooltip', new TooltipWidget({id: 'getTooltip', getTooltip}));
    // Widgets may project as soon as they are added, so they wait for the map.
    const {map} = this.#host;
    map.removeEventListener('ready', this.#apply);
    this.#apply = () => this.#inTurn(() => this.#match(given));
    if (map.isReady) this.#apply();
    else map.addEventListener('ready', this.#apply);
  }

  #inTurn(change: () => void): void {
    if (this.#changes.push(change) > 1) return;
    try {
      for (const next of this.#changes) next();
    } finally {
      this.#changes.length = 0;
    }
  }

  #match(given: Map<string, Widget>): void {
    const old = this.#entries;
    for (const [id, entry] of old) {
      const widget = given.get(id);
      if (widget && keep(entry, widget)) continue;
      old.delete(id);
      this.#remove(entry);
    }
    this.#entries = new Map();
    for (const [id, widget] of given) {
      const entry = old.get(id) ?? {
        ...placeOf(widget),
        widget,
        given: widget,
        element: null,
        feed: null
      };
      this.#entries.set(id, entry);
    }
    this.#settle();
  }

  /** Adds the widgets that are new, and follows those that have moved and the host's views. */
  #settle(): void {
    const viewports = this.#entries.size > 0 ? this.#host.viewports : [];
    const hasNewViews = !deepEqual(viewports, this.#viewports, 1);
    if (hasNewViews) {
      for (const view of this.#viewports) view.removeEventListener('update', this.#arrange);
      for (const view of viewports) view.addEventListener('update', this.#arrange);
      this.#viewports = viewports;
    }
    if (this.#entries.size === 0) {
      this.#overlay?.dispose();
      this.#overlay = null;
      return;
    }

    this.#overlay ??= new Overlay(this.#host);
    for (const entry of this.#entries.values()) {
      const place = placeOf(entry.widget);
      if (place.viewId !== entry.viewId) this.#remove(entry);
      Object.assign(entry, place);
      if (!entry.feed) this.#add(entry);
      if (!entry.feed || hasNewViews) this.#feed(entry);
    }
    this.#arrange();
  }

  #add(entry: Entry): void {
    const {widget, viewId, placement} = entry;
    entry.element = guarded(() => elementOf(widget, {viewer: this.#host, viewId})) ?? null;
    entry.element?.addEventListener(MOVE_EVENT, this.#onMove);
    if (entry.element && placement !== 'fill') entry.element.style.pointerEvents ||= 'auto';
  }

  #feed(entry: Entry): void {
    const heard = this.#viewports.filter(({id}) => id === (entry.viewId ?? id));
    entry.feed?.stop();
    entry.feed = new WidgetFeed(entry.widget, heard);
    // It learns of the views and layers with the next frame.
    this.#host.map.changes.send();
  }

  #remove(entry: Entry): void {
    const {widget, element, feed} = entry;
    entry.element = entry.feed = null;
    feed?.stop();
    element?.removeEventListener(MOVE_EVENT, this.#onMove);
    if (feed) guarded(() => widget.onRemove?.());
    element?.remove();
  }
}

function elementOf(widget: Widget, context: WidgetContext): HTMLElement | null {
  const element = widget.onAdd(context);
  if (!element || element.nodeType === Node.ELEMENT_NODE) return element;
  const problem = `onAdd must return an element or null, not ${describe(element)}`;
  throw new TypeError(`Widget ${describe(widget.id)}: ${problem}`);
}

function placeOf({placement = 'top-left', viewId = null}: Widget): Omit<Placed, 'element'> {
  return {placement, viewId};
}

/** Hands a known widget the props of the one given. False if it can't stand in for that. */
function keep(entry: Entry, given: Widget): boolean {
  const {widget} = entry;
  if (given === entry.given) return true;
  if (given.constructor !== widget.constructor) return false;
  entry.given = given;
  guarded(() => widget.setProps?.({...given.props}));
  return deepEqual(placeOf(widget), placeOf(given));
}
