import {describe} from '../describe.ts';
import type {Widget, WidgetList} from './widget.ts';

/** Sent on a widget's element when its `placement` or `viewId` has changed in place. */
export const MOVE_EVENT = 'widgetmove';

const PLACEMENTS = ['top-left', 'top-right', 'bottom-left', 'bottom-right', 'fill'];

export function checkPlacement(id: unknown, placement: unknown): void {
  if (PLACEMENTS.includes(placement as string)) return;
  const problem = `placement must be one of ${PLACEMENTS.join(', ')}, not ${describe(placement)}`;
  throw new RangeError(`Widget ${describe(id)}: ${problem}`);
}

/** The widgets of a list by id. Throws if any of it is wrong, so that nothing is half applied. */
export function widgetsById(list: WidgetList): Map<string, Widget> {
  if (!Array.isArray(list)) throw new TypeError(`widgets must be an array, not ${describe(list)}`);
  const widgets = new Map<string, Widget>();
  for (const widget of list as WidgetList) {
    if (!widget) continue;
    if (typeof widget.onAdd !== 'function' || typeof widget.id !== 'string') {
      throw new TypeError(`A widget needs an id and an onAdd method, unlike ${describe(widget)}`);
    }
    if (widgets.has(widget.id)) {
      throw new Error(`Two widgets have the id ${describe(widget.id)}: give each its own`);
    }
    checkPlacement(widget.id, widget.placement ?? 'top-left');
    widgets.set(widget.id, widget);
  }
  return widgets;
}
