import {create, setAttributes} from '../dom/elements.ts';
import type {MapNode} from '../map/nodes.ts';
import {RowView} from './row-view.ts';
import type {TreeRow} from './tree-model.ts';

export interface TreeActions {
  nameOf(node: MapNode): string;
  toggle(node: MapNode): void;
  expand(node: MapNode, isExpanded: boolean): void;
  zoomTo(node: MapNode): void;
  /** Another row is the active one. */
  onActive(): void;
}

/** Rows beyond each edge that have DOM, so that scrolling shows no gap. */
const OVERSCAN = 6;

/** An ARIA tree that has DOM only for the rows in sight, and for the active one. */
export class TreeView {
  readonly element = create('div', 'tree strata-scroller', {role: 'tree', tabindex: 0});
  readonly #sheet = create('div', 'tree-rows', {role: 'none'});
  readonly #actions: TreeActions;
  #views = new Map<MapNode, RowView>();
  #rows: readonly TreeRow[] = [];
  #active = 0;

  constructor(actions: TreeActions) {
    this.#actions = actions;
    const {element} = this;
    element.append(this.#sheet);
    element.addEventListener('scroll', () => this.paint(), {passive: true});
    element.addEventListener('keydown', event => this.#onKey(event));
    element.addEventListener('click', event => this.#onClick(event));
  }

  /** The node that keys, and the controls below the tree, act on. */
  get active(): MapNode | undefined {
    return this.#rows.at(this.#active)?.node;
  }

  /** Keeps the active node active, wherever it now is. */
  setRows(rows: readonly TreeRow[]): void {
    const {active} = this;
    const index = rows.findIndex(row => row.node === active);
    this.#active = index >= 0 ? index : Math.max(Math.min(this.#active, rows.length - 1), 0);
    this.#rows = rows;
    this.element.hidden = rows.length === 0;
    this.element.style.setProperty('--_count', String(rows.length));
  }

  /** Makes a row the active one, and scrolls it into sight. */
  activate(index: number): void {
    this.#active = Math.max(Math.min(index, this.#rows.length - 1), 0);
    const {element} = this;
    const height = this.#rowHeight;
    const top = this.#active * height;
    element.scrollTop = Math.min(
      Math.max(element.scrollTop, top + height - element.clientHeight),
      top
    );
    this.#actions.onActive();
  }

  paint(): void {
    const {scrollTop, clientHeight} = this.element;
    const height = this.#rowHeight || Infinity;
    const first = Math.max(Math.floor(scrollTop / height) - OVERSCAN, 0);
    const end = Math.ceil((scrollTop + clientHeight) / height) + OVERSCAN;
    const inSight = Array.from({length: end - first}, (_, at) => first + at);
    const indices = [...new Set([...inSight, this.#active])].sort((a, b) => a - b);

    const views = new Map<MapNode, RowView>();
    for (const index of indices.filter(index => index < this.#rows.length)) {
      const row = this.#rows[index];
      const view = this.#views.get(row.node) ?? new RowView();
      view.show(row, index, this.#actions.nameOf(row.node), index === this.#active);
      views.set(row.node, view);
    }
    for (const [node, view] of this.#views) if (!views.has(node)) view.element.remove();
    this.#views = views;
    // A row that was taken out and put back under a pressed button would lose its click.
    let next = this.#sheet.firstElementChild;
    for (const {element} of views.values()) {
      if (element === next) next = next.nextElementSibling;
      else this.#sheet.insertBefore(element, next);
    }
    const {active} = this;
    setAttributes(this.element, {'aria-activedescendant': active && views.get(active)?.element.id});
  }

  get #rowHeight(): number {
    return this.#sheet.offsetHeight / this.#rows.length;
  }

  #onClick({target, detail}: MouseEvent): void {
    const part = target as Element;
    const index = Number(part.closest<HTMLElement>('.strata-row')?.dataset.index);
    const row = this.#rows[index] as TreeRow | undefined;
    if (!row) return;
    this.activate(index);
    // A screen reader's click has no count, and lands on the row as a whole.
    if (part.closest('.strata-row-switch') || detail === 0) this.#actions.toggle(row.node);
    else if (part.closest('.strata-row-fold')) this.#actions.expand(row.node, !row.isExpanded);
    else if (detail === 2) this.#actions.zoomTo(row.node);
  }

  #onKey(event: KeyboardEvent): void {
    const row = this.#rows.at(this.#active);
    if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
    const {node, parent, isExpanded} = row;
    const actions = this.#actions;
    const page = Math.max(Math.floor(this.element.clientHeight / this.#rowHeight) - 1, 1);
    const move = (by: number): void => this.activate(this.#active + by);
    const inward = (): void => {
      if (isExpanded) move(1);
      else if (isExpanded === false) actions.expand(node, true);
    };
    const outward = (): void => {
      if (isExpanded) actions.expand(node, false);
      else if (parent) this.activate(this.#rows.indexOf(parent));
    };
    const isMirrored = getComputedStyle(this.element).direction === 'rtl';
    const keys: Partial<Record<string, () => void>> = {
      ArrowDown: () => move(1),
      ArrowUp: () => move(-1),
      PageDown: () => move(page),
      PageUp: () => move(-page),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      ArrowRight: isMirrored ? outward : inward,
      ArrowLeft: isMirrored ? inward : outward,
      ' ': () => actions.toggle(node),
      Enter: () => actions.zoomTo(node)
    };
    const act = keys[event.key];
    if (act) event.preventDefault();
    act?.();
  }
}
