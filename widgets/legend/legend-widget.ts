import {deepEqual, type AnyLayer, type WidgetMount, type WidgetProps} from '../../src/index.ts';
import {create, setAttributes} from '../dom/elements.ts';
import {Panel, PANEL, watchSize, type PanelProps} from '../dom/panel.ts';
import {PARTS} from '../dom/parts.ts';
import {ShownLayersWidget} from '../map/shown-layers-widget.ts';
import {createItem, itemsOf, type LegendItem} from './legend-items.ts';

export interface LegendWidgetProps extends WidgetProps, PanelProps {
  /** A shown layer's items, or undefined for those that can be told from it. Default: null. */
  getItems?: ((layer: AnyLayer) => readonly LegendItem[] | null | undefined) | null;
  /** Items of no layer, shown first. Default: none. */
  items?: readonly LegendItem[];
  /** Default: `'Legend'`. */
  label?: string;
}

const DEFAULTS = {
  id: 'legend',
  placement: 'bottom-right',
  collapsed: 'auto',
  getItems: null,
  items: [],
  label: 'Legend'
} as const;

const MAX_ITEMS = 200;

// Services draw their legends in dark ink on nothing, so they get paper in either theme.
const CSS = /* css */ `
:where(.strata-legend.strata-open) { width: var(--strata-panel-width, 200px); }
.strata-legend .strata-list { display: grid; gap: 5px; max-height: 35cqh; padding: 8px 10px; overflow-wrap: anywhere; }
.strata-legend-color { display: flex; gap: 8px; align-items: baseline; }
.strata-legend-color .strata-swatch { translate: 0 1px; }
.strata-legend .strata-legend-ramp { width: 100%; height: 10px; margin-top: 3px; }
.strata-legend-ticks { display: flex; justify-content: space-between; font-size: 11px; }
.strata-legend-symbol { display: flex; gap: 8px; align-items: center; }
.strata-legend-symbol .strata-legend-image { flex: none; margin: 0; }
.strata-legend-image { display: block; max-width: 100%; margin-top: 3px; border-radius: 3px; background: #fff; }
`;

/** What the colours of the shown layers mean, top layer first. It hides while there is nothing to say. */
export class LegendWidget extends ShownLayersWidget<LegendWidgetProps> {
  constructor(props?: LegendWidgetProps) {
    super(DEFAULTS, props);
  }

  protected build({viewer, element, signal}: WidgetMount): () => void {
    this.addStyles('strata-legend strata-card strata-panel', PARTS, PANEL, CSS);
    const panel = new Panel(element, 'list', () => this.render());
    const list = create('ul', 'list strata-scroller', {tabindex: 0});
    panel.body.append(list);
    watchSize(viewer.renderer.domElement, signal, () => this.requestRender());
    let shown: LegendItem[] = [];
    return () => {
      const entries = this.#entries();
      const items = entries.map(([item]) => item);
      element.hidden = items.length === 0;
      setAttributes(list, {'aria-label': this.props.label});
      if (!panel.update(this.props, this.viewport) || deepEqual(items, shown)) return;
      list.replaceChildren(...entries.slice(0, MAX_ITEMS).map(entry => createItem(...entry)));
      if (items.length > MAX_ITEMS) list.append(create('li', 'note', {}, '…'));
      shown = items;
    };
  }

  #entries(): [item: LegendItem, layer?: AnyLayer][] {
    const entries = this.props.items.map((item): [LegendItem, AnyLayer?] => [item]);
    for (let at = this.layers.length - 1; at >= 0 && entries.length <= MAX_ITEMS; at--) {
      const layer = this.layers[at];
      const own = this.props.getItems?.(layer);
      for (const item of own === undefined ? itemsOf(layer) : (own ?? []))
        entries.push([item, layer]);
    }
    return entries;
  }
}
