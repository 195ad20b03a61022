import {create, setAttributes, setText, uniqueId} from '../dom/elements.ts';
import {createIcon, setIcon} from '../dom/icons.ts';
import {colorOf, isLayer, isShown} from '../map/nodes.ts';
import type {TreeRow} from './tree-model.ts';

/** The DOM of one row. The row itself is the control; its parts are for the eye and the pointer. */
export class RowView {
  readonly #chevron = createIcon();
  readonly #checkbox = create('input', '', {type: 'checkbox', tabindex: -1, 'aria-hidden': true});
  readonly #swatch = create('span', 'swatch');
  readonly #name = create('span', 'name');
  readonly #state = createIcon();
  readonly element = create(
    'div',
    'row',
    {role: 'treeitem', id: uniqueId()},
    create('span', 'row-fold', {}, this.#chevron),
    create('span', 'row-switch', {}, this.#checkbox),
    this.#swatch,
    this.#name,
    this.#state
  );

  show(row: TreeRow, index: number, name: string, isActive: boolean): void {
    const {element} = this;
    const {node} = row;
    const layer = isLayer(node) ? node : null;
    const isLoading = layer !== null && isShown(layer) && !layer.isLoaded;
    setAttributes(element, {
      'aria-level': row.level,
      'aria-posinset': row.position,
      'aria-setsize': row.siblings.count,
      'aria-expanded': row.isExpanded,
      'aria-checked': node.visible,
      'aria-busy': isLoading || null,
      'data-index': index,
      title: layer?.error?.message ?? name
    });
    element.classList.toggle('strata-active', isActive);
    element.classList.toggle('strata-off', !isShown(node));
    element.style.setProperty('--_index', String(index));
    element.style.setProperty('--_level', String(row.level));
    setIcon(this.#chevron, row.isExpanded === null ? null : 'chevron');
    setIcon(this.#state, layer?.error ? 'warning' : isLoading ? 'spinner' : null);
    setText(this.#name, name);
    this.#checkbox.checked = node.visible;
    const color = layer && colorOf(layer);
    this.#swatch.hidden = !color;
    this.#swatch.style.background = color ?? '';
  }
}
