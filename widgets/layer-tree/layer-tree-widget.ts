import {
  BaseWidget,
  type Bounds,
  type LayerGroup,
  type WidgetMount,
  type WidgetProps
} from '../../src/index.ts';
import {createButton, labelButton} from '../dom/button.ts';
import {create, formatPercent, setAttributes, setText} from '../dom/elements.ts';
import {createIcon} from '../dom/icons.ts';
import {Panel, PANEL, watchSize, type PanelProps} from '../dom/panel.ts';
import {PARTS} from '../dom/parts.ts';
import {watchNodes, type MapNode} from '../map/nodes.ts';
import {CSS} from './layer-tree-css.ts';
import {TreeModel} from './tree-model.ts';
import {TreeView} from './tree-view.ts';

export interface LayerTreeWidgetProps extends WidgetProps, PanelProps {
  /** The group whose contents it lists. Default: null, for the map. */
  root?: LayerGroup | null;
  /** False for a node that gets no row, with all that it holds. Default: null. */
  filter?: ((node: MapNode) => boolean) | null;
  /** Lists what is drawn on top first. Default: true. */
  reverse?: boolean;
  /** How many levels of folders are open at first. Default: 1. */
  expandDepth?: number;
  /** Whether it has a search field. Default: true. */
  searchable?: boolean;
  /** Called when the user has set a node's `visible` or `opacity`. Default: null. */
  onChange?: ((change: {node: MapNode; visible: boolean; opacity: number}) => void) | null;
  /** Called to zoom to a node. Over an embedded viewport, move your camera in it. Default: null. */
  onZoomTo?: ((target: {node: MapNode; bounds: Bounds}) => void) | null;
  /** Default: `'Layers'`. */
  label?: string;
  /** Default: `'Search layers'`. */
  searchLabel?: string;
  /** Default: `'No layers'`. */
  emptyLabel?: string;
  /** For a node with no name. Default: `'Unnamed'`. */
  unnamedLabel?: string;
  /** Default: `'Opacity'`. */
  opacityLabel?: string;
  /** Default: `'Zoom to'`. */
  zoomToLabel?: string;
  /** For zooming to a node that has no bounds. Default: `'Nothing to zoom to'`. */
  noBoundsLabel?: string;
}

const DEFAULTS = {
  id: 'layer-tree',
  placement: 'top-right',
  collapsed: 'auto',
  root: null,
  filter: null,
  reverse: true,
  expandDepth: 1,
  searchable: true,
  onChange: null,
  onZoomTo: null,
  label: 'Layers',
  searchLabel: 'Search layers',
  emptyLabel: 'No layers',
  unnamedLabel: 'Unnamed',
  opacityLabel: 'Opacity',
  zoomToLabel: 'Zoom to',
  noBoundsLabel: 'Nothing to zoom to'
} as const;

/** A single point has no size to fit. */
const MAX_FIT_ZOOM = 18;

/** The map's folders and layers, to switch, fade, search and zoom to. It follows changes made in code. */
export class LayerTreeWidget extends BaseWidget<LayerTreeWidgetProps> {
  readonly #model = new TreeModel();
  /** Whether the rows must be listed again, and not only painted. */
  #isStale = true;
  /** The node that the user has just failed to zoom to. */
  #boundless: MapNode | null = null;

  constructor(props?: LayerTreeWidgetProps) {
    super(DEFAULTS, props);
  }

  /** For layers that load by themselves, which say so only by a frame. */
  onRedraw(): void {
    this.requestRender();
  }

  protected override onPropsChange(): void {
    this.#isStale = true;
  }

  protected build(mount: WidgetMount): () => void {
    this.addStyles('strata-layer-tree strata-card strata-panel', PARTS, PANEL, CSS);
    const model = this.#model;
    const panel = new Panel(mount.element, 'layers', () => this.render());
    const tree = new TreeView({
      nameOf: node => this.#nameOf(node),
      toggle: node => this.#change(node, {visible: !node.visible}),
      zoomTo: node => this.#zoomTo(node),
      onActive: () => this.render(),
      expand: (node, isExpanded) => {
        model.expand(node, isExpanded);
        this.#relist();
      }
    });
    const search = this.#buildSearch(tree);
    const note = create('div', 'tree-empty strata-note', {role: 'status'});
    const tools = create('div', 'tree-tools');
    const renderTools = this.#buildTools(tools, tree);
    panel.body.append(search, tree.element, note, tools);

    this.#isStale = true;
    watchSize(tree.element, mount.signal, () => this.requestRender());
    watchNodes(mount, ({change}) => {
      const isRenamed = change === 'name' && model.isSearching;
      this.#isStale ||= change === 'children' || isRenamed || this.props.filter !== null;
      this.requestRender();
    });

    return () => {
      const {props} = this;
      if (!panel.update(props, this.viewport)) return;
      if (!props.searchable) model.search((search.value = ''));
      if (this.#isStale) tree.setRows(model.rows(props.root ?? mount.viewer.map, props));
      this.#isStale = false;
      search.hidden = !props.searchable;
      setAttributes(search, {placeholder: props.searchLabel, 'aria-label': props.searchLabel});
      setAttributes(tree.element, {'aria-label': props.label});
      if (this.#boundless !== tree.active) this.#boundless = null;
      setText(note, tree.active ? (this.#boundless ? props.noBoundsLabel : '') : props.emptyLabel);
      renderTools();
      tree.paint();
    };
  }

  #buildSearch(tree: TreeView): HTMLInputElement {
    const search = create('input', 'search', {type: 'search', autocomplete: 'off'});
    this.#model.search('');
    search.addEventListener('input', () => {
      this.#model.search(search.value);
      this.#relist();
      tree.activate(0);
    });
    search.addEventListener('keydown', event => {
      if (event.key !== 'ArrowDown') return;
      event.preventDefault();
      tree.element.focus();
    });
    return search;
  }

  /** The controls of the active row. */
  #buildTools(tools: HTMLElement, tree: TreeView): () => void {
    const caption = create('span', 'note', {'aria-hidden': true});
    const slider = create('input', 'slider', {type: 'range', min: 0, max: 100});
    const percent = create('span', 'note strata-tree-percent', {'aria-hidden': true});
    const zoom = createButton(createIcon('target'), () => tree.active && this.#zoomTo(tree.active));
    slider.addEventListener('input', () => {
      if (tree.active) this.#change(tree.active, {opacity: slider.valueAsNumber / 100});
    });
    tools.append(caption, slider, percent, zoom);
    return () => {
      const node = tree.active;
      tools.hidden = !node;
      if (!node) return;
      const {opacityLabel, zoomToLabel, onZoomTo} = this.props;
      const [name, text] = [this.#nameOf(node), formatPercent(node.opacity)];
      slider.valueAsNumber = Math.round(node.opacity * 100);
      setAttributes(slider, {'aria-label': `${opacityLabel}: ${name}`, 'aria-valuetext': text});
      setText(caption, opacityLabel);
      setText(percent, text);
      labelButton(
        zoom,
        `${zoomToLabel}: ${name}`,
        this.mount?.viewer.fitBounds !== undefined || onZoomTo !== null
      );
    };
  }

  #nameOf(node: MapNode): string {
    return node.name || this.props.unnamedLabel;
  }

  #relist(): void {
    this.#isStale = true;
    this.render();
  }

  #change(node: MapNode, change: {visible: boolean} | {opacity: number}): void {
    Object.assign(node, change);
    this.render();
    this.props.onChange?.({node, visible: node.visible, opacity: node.opacity});
  }

  #zoomTo(node: MapNode): void {
    const {viewport} = this;
    const bounds = node.getBounds();
    this.#boundless = bounds ? null : node;
    this.render();
    if (!bounds || !viewport) return;
    this.props.onZoomTo?.({node, bounds});
    const padding = Math.min(viewport.width, viewport.height) / 10;
    this.mount?.viewer.fitBounds?.(bounds, {padding, maxZoom: MAX_FIT_ZOOM, viewId: viewport.id});
  }
}
