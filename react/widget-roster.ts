import type {Widget, WidgetList} from '../src/index.ts';
import {Outline} from './outline.ts';

/** Joins the `widgets` prop and the widget components below into the one list that a host takes. */
export class WidgetRoster {
  readonly outline = new Outline<Widget>(widgets => this.#setMounted(widgets));
  readonly #apply: (widgets: WidgetList) => void;
  #listed: WidgetList = [];
  #mounted: Widget[] = [];

  constructor(apply: (widgets: WidgetList) => void) {
    this.#apply = apply;
  }

  setListed(listed: WidgetList | null | undefined): void {
    this.#listed = listed ?? [];
    this.#publish(this.#mounted);
  }

  #setMounted(widgets: Widget[]): void {
    // Matched by id, a widget that has left would stay in its successor's place, and out of its ref.
    const staying = this.#mounted.filter(widget => widgets.includes(widget));
    if (staying.length < this.#mounted.length) this.#publish(staying);
    this.#publish(widgets);
  }

  #publish(mounted: Widget[]): void {
    this.#apply([...this.#listed, ...mounted]);
    this.#mounted = mounted;
  }
}
