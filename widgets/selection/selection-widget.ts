import {
  BaseWidget,
  describeValue,
  type AreaQuery,
  type Hit,
  type Viewport,
  type WidgetMount,
  type WidgetProps
} from '../../src/index.ts';
import {createButton, labelButton} from '../dom/button.ts';
import {create, setAttributes, setText} from '../dom/elements.ts';
import {createIcon} from '../dom/icons.ts';
import {PARTS} from '../dom/parts.ts';
import {SHEET} from '../dom/sheet.ts';
import {watchNodes} from '../map/nodes.ts';
import {viewportAt} from '../map/views.ts';
import {Selection} from './selection.ts';
import {ShiftDrag} from './shift-drag.ts';
import {Sketch, type Drawn, type SelectionMode} from './sketch.ts';

export interface SelectionWidgetProps<Row = unknown> extends WidgetProps {
  /** The tools that it has buttons for. Default: `['box', 'lasso']`. */
  modes?: readonly SelectionMode[];
  /** Whether a drag with Shift held draws a box at any time. Default: true. */
  shiftDrag?: boolean;
  /** Whether it sets the layers' `selectedObjectIndices`. Default: true. */
  highlight?: boolean;
  /** The `layers`, `includeHidden` and `visibleOnly` of `pickObjects`. Default: none. */
  pickOptions?: Pick<AreaQuery, 'layers' | 'includeHidden' | 'visibleOnly'>;
  /** Called with the whole selection, whenever it has changed. Default: null. */
  onSelect?: ((hits: readonly Hit<Row>[]) => void) | null;
  /** Default: `'Selection'`. */
  label?: string;
  /** Default: `'Select with a box'`. */
  boxLabel?: string;
  /** Default: `'Select with a lasso'`. */
  lassoLabel?: string;
  /** Default: `'Clear selection'`. */
  clearLabel?: string;
  /** Read out before the count. Default: `'Selected'`. */
  countLabel?: string;
  /** Tells how to draw by keys. Default: a sentence in English. */
  keysLabel?: string;
}

const DEFAULTS = {
  id: 'selection',
  placement: 'top-left',
  modes: ['box', 'lasso'],
  shiftDrag: true,
  highlight: true,
  pickOptions: {},
  onSelect: null,
  label: 'Selection',
  boxLabel: 'Select with a box',
  lassoLabel: 'Select with a lasso',
  clearLabel: 'Clear selection',
  countLabel: 'Selected',
  keysLabel: 'Arrows move, Space sets a corner, Enter selects, Escape cancels'
} as const;

/** Selects what a box or a lasso touches. With Ctrl or ⌘ held at the end, it adds to the selection. */
export class SelectionWidget<Row = unknown> extends BaseWidget<SelectionWidgetProps<Row>> {
  readonly #selection = new Selection<Row>();
  /** The tool that is out. It is put away after each shape, so that the map can be moved again. */
  #mode: SelectionMode | null = null;
  /** Counts the selections, so that a late answer is dropped. */
  #turn = 0;
  #hasSelected = false;
  #shiftDrag: ShiftDrag | null = null;

  constructor(props?: SelectionWidgetProps<Row>) {
    super(DEFAULTS, props);
  }

  /** What is selected, each object once. */
  get selection(): readonly Hit<Row>[] {
    return this.#selection.hits;
  }

  clear(): void {
    this.#turn++;
    if (this.selection.length > 0) this.#set([]);
  }

  onViewportChange(viewport: Viewport): void {
    this.#shiftDrag?.watch(viewport);
  }

  override onRemove(): void {
    super.onRemove();
    this.#turn++;
    this.#mode = null;
    this.#selection.set([], false);
  }

  protected override checkProps({modes}: Required<SelectionWidgetProps<Row>>): void {
    if (Array.isArray(modes) && modes.every(mode => mode === 'box' || mode === 'lasso')) return;
    throw new RangeError(
      `SelectionWidget: modes may hold box and lasso, not ${describeValue(modes)}`
    );
  }

  protected override onPropsChange({highlight}: Required<SelectionWidgetProps<Row>>): void {
    if (highlight !== this.props.highlight) this.#selection.set(this.selection, !highlight);
    if (this.#mode && !this.props.modes.includes(this.#mode)) this.#mode = null;
  }

  protected build(mount: WidgetMount): () => void {
    this.addStyles('strata-selection strata-card strata-toolbar', PARTS, SHEET);
    const {viewer, element} = mount;
    const putAway = (): void => {
      if (this.#mode && sketch.sheet.element.matches(':focus')) tools[this.#mode].focus();
      this.#mode = null;
      this.render();
    };
    const sketch = new Sketch(mount, {
      viewportAt: pixel => (pixel ? viewportAt(viewer, this.viewId, pixel) : this.viewport),
      onEscape: putAway,
      onDrawn: (drawn, isAdding) => {
        putAway();
        this.#select(drawn, isAdding).catch(reportError);
      }
    });
    const tool = (mode: SelectionMode): HTMLElement =>
      createButton(createIcon(mode), ({detail}) => {
        this.#mode = this.#mode === mode ? null : mode;
        this.render();
        // A click that a key has made has no count.
        if (this.#mode && detail === 0) sketch.startKeys();
      });
    const tools = {box: tool('box'), lasso: tool('lasso')};
    const clear = createButton(createIcon('close'), () => this.clear());
    const count = create('span', 'spoken', {role: 'status'});
    element.append(tools.box, tools.lasso, clear, sketch.sheet.element, count);
    element.addEventListener('keydown', ({key}) => key === 'Escape' && putAway());
    this.#shiftDrag = new ShiftDrag(
      mount,
      down => this.props.shiftDrag && element.isConnected && sketch.start('box', down)
    );
    watchNodes(mount, ({node, change}) => {
      if (change === 'load') this.#selection.noteLoad(node);
      if (this.selection.length > 0) this.requestRender();
    });

    return () => {
      const survivors = this.#selection.survivorsIn(viewer.map);
      if (survivors) return this.#set(survivors);
      const {props, selection} = this;
      setAttributes(element, {role: 'group', 'aria-label': props.label});
      for (const mode of ['box', 'lasso'] as const) {
        labelButton(tools[mode], props[`${mode}Label`]);
        setAttributes(tools[mode], {'aria-pressed': mode === this.#mode});
        tools[mode].hidden = !props.modes.includes(mode);
      }
      labelButton(clear, props.clearLabel, selection.length > 0);
      setText(count, this.#hasSelected ? `${props.countLabel}: ${selection.length}` : '');
      sketch.sheet.label(props[`${this.#mode ?? 'box'}Label`], props.keysLabel);
      sketch.mode = this.#mode;
    };
  }

  async #select({mode, viewport, points}: Drawn, isAdding: boolean): Promise<void> {
    const turn = ++this.#turn;
    const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
    const box = {
      x: Math.min(x0, x1),
      y: Math.min(y0, y1),
      width: Math.abs(x1 - x0),
      height: Math.abs(y1 - y0)
    };
    const area = mode === 'box' ? box : {polygon: points};
    const hits = await viewport.pickObjects<Row>({...this.props.pickOptions, ...area});
    if (turn === this.#turn) this.#set(isAdding ? [...this.selection, ...hits] : hits);
  }

  #set(hits: readonly Hit<Row>[]): void {
    this.#selection.set(hits, this.props.highlight);
    this.#hasSelected = true;
    const {selection} = this;
    this.render();
    if (selection === this.selection) this.props.onSelect?.(selection);
  }
}
