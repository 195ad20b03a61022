import {HANDLER_NAMES, type PointerEventType} from '../events/pointer-info.ts';
import type {AnyLayer} from '../scene/any-layer.ts';
import type {Viewport, ViewportEventMap} from '../viewport/viewport.ts';
import type {Widget} from './widget.ts';

/** Runs a widget's code. As with a DOM listener, what it throws is reported and stops nothing. */
export function guarded<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch (thrown) {
    reportError(thrown);
    return undefined;
  }
}

/** Tells one widget what happens in its views. It listens only for what the widget has a method for. */
export class WidgetFeed {
  readonly #widget: Widget;
  readonly #viewports: readonly Viewport[];
  /** The layers of each view that the frame has come to so far. */
  readonly #frame = new Map<Viewport, readonly AnyLayer[]>();
  readonly #removers: (() => void)[] = [];
  #isStopped = false;

  constructor(widget: Widget, viewports: readonly Viewport[]) {
    this.#widget = widget;
    this.#viewports = viewports;
    for (const viewport of viewports) {
      if (widget.onViewportChange) this.#followCamera(viewport);
      if (widget.onRedraw) this.#on(viewport, 'update', ({layers}) => this.#draw(viewport, layers));
      for (const type of Object.keys(HANDLER_NAMES) as PointerEventType[]) {
        const name = HANDLER_NAMES[type];
        if (widget[name]) this.#on(viewport, type, ({info, event}) => widget[name]?.(info, event));
      }
    }
  }

  stop(): void {
    this.#isStopped = true;
    for (const remove of this.#removers) remove();
  }

  #on<Type extends keyof ViewportEventMap>(
    viewport: Viewport,
    type: Type,
    tell: (event: ViewportEventMap[Type]) => void
  ): void {
    // An event under way still goes to a listener that has been removed.
    const listener = (event: ViewportEventMap[Type]): void => {
      if (!this.#isStopped) guarded(() => tell(event));
    };
    viewport.addEventListener(type, listener);
    this.#removers.push(() => viewport.removeEventListener(type, listener));
  }

  #followCamera(viewport: Viewport): void {
    let seen = -1;
    this.#on(viewport, 'update', () => {
      const {revision} = viewport;
      if (revision === seen) return;
      seen = revision;
      this.#widget.onViewportChange?.(viewport);
    });
  }

  #draw(viewport: Viewport, layers: readonly AnyLayer[]): void {
    const viewports = this.#viewports;
    this.#frame.set(viewport, layers);
    // A view with no size is not drawn.
    const later = viewports.slice(viewports.indexOf(viewport) + 1);
    if (later.some(({width, height}) => width * height > 0)) return;
    const lists = [...this.#frame.values()];
    this.#frame.clear();
    this.#widget.onRedraw?.({
      viewports,
      layers: lists.length === 1 ? layers : [...new Set(lists.flat())]
    });
  }
}
