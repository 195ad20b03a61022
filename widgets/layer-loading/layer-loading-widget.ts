import type {AnyLayer, WidgetMount, WidgetProps} from '../../src/index.ts';
import {createButton, labelButton} from '../dom/button.ts';
import {create, setAttributes, setText} from '../dom/elements.ts';
import {setIcon} from '../dom/icons.ts';
import {Panel, PANEL, watchSize, type PanelProps} from '../dom/panel.ts';
import {PARTS} from '../dom/parts.ts';
import {layersWithin, watchNodes} from '../map/nodes.ts';
import {ShownLayersWidget} from '../map/shown-layers-widget.ts';
import {LoadRow, statusOf, type LoadState, type LoadStatus} from './load-row.ts';

export interface LayerLoadingWidgetProps extends WidgetProps, PanelProps {
  /** Lists only layers that are loading or in trouble, and hides while there are none. Default: false. */
  hideLoaded?: boolean;
  /** Default: `'Layer status'`. */
  label?: string;
  /** Words for the states. Default: `'Failed'`, `'Warning'`, `'Loading'`, `'Waiting'` and `'Loaded'`. */
  stateLabels?: Partial<Record<LoadState, string>>;
  /** Default: `'Dismiss problems'`. */
  dismissLabel?: string;
}

const DEFAULTS = {
  id: 'layer-loading',
  placement: 'bottom-left',
  collapsed: 'auto',
  hideLoaded: false,
  label: 'Layer status',
  stateLabels: {},
  dismissLabel: 'Dismiss problems'
} as const;

/** In the order of the list. */
const STATE_LABELS: Record<LoadState, string> = {
  failed: 'Failed',
  warning: 'Warning',
  loading: 'Loading',
  waiting: 'Waiting',
  loaded: 'Loaded'
};
const STATES = /* @__PURE__ */ Object.keys(STATE_LABELS) as LoadState[];

const MAX_ROWS = 100;

const CSS = /* css */ `
.strata-layer-loading .strata-list { max-height: 30cqh; padding: 4px 0; }
.strata-load { display: flex; flex-wrap: wrap; gap: 2px 8px; align-items: center; padding: 3px 10px 3px 9px; }
.strata-load [data-icon='check'], .strata-load [data-icon='waiting'] { color: var(--_muted); }
.strata-load-bar { width: 100%; height: 8px; margin-inline-start: 26px; }
.strata-load-message { width: 100%; padding-inline-start: 26px; font-size: 12px; overflow-wrap: anywhere; }
[data-state='failed'] > .strata-load-message { color: var(--_error); }
.strata-layer-loading .strata-button {
  width: auto;
  border-top: 1px solid var(--_border);
  border-radius: 0;
  color: var(--_accent);
  font: inherit;
}
`;

/** Each layer's state, progress and error, hidden layers too, with the worst first. */
export class LayerLoadingWidget extends ShownLayersWidget<LayerLoadingWidgetProps> {
  /** Problems that left a layer working, until it has other `data`. */
  #warnings = new WeakMap<AnyLayer, {error: Error; data: unknown}>();
  readonly #dismissed = new WeakSet<Error>();

  constructor(props?: LayerLoadingWidgetProps) {
    super(DEFAULTS, props);
  }

  protected build(mount: WidgetMount): () => void {
    this.addStyles('strata-layer-loading strata-card strata-panel', PARTS, PANEL, CSS);
    const {element, viewer} = mount;
    const panel = new Panel(element, 'check', () => this.render());
    const list = create('ul', 'list strata-scroller', {tabindex: 0});
    const dismiss = createButton(document.createTextNode(''), () => {
      list.focus();
      this.#dismiss(layersWithin(viewer.map));
    });
    const spoken = create('span', 'spoken', {role: 'status'});
    panel.body.append(list, dismiss);
    element.append(spoken);
    watchSize(viewer.renderer.domElement, mount.signal, () => this.requestRender());
    watchNodes(mount, ({error}) => {
      if (error) this.#warnings.set(error.layer, {error, data: error.layer.props.data});
    });

    const rows: LoadRow[] = [];
    return () => {
      const {label, hideLoaded, dismissLabel, stateLabels} = this.props;
      const labels = {...STATE_LABELS, ...stateLabels};
      const all = this.#statuses(layersWithin(viewer.map).reverse());
      const counts = STATES.slice(0, 3).flatMap(state => {
        const count = all.filter(status => status.state === state).length;
        return count > 0 ? [{state, text: `${labels[state]}: ${count}`}] : [];
      });
      const problems = counts.filter(({state}) => state !== 'loading');
      const summary = counts.map(({text}) => text).join(' · ') || labels.loaded;

      element.hidden = all.length === 0;
      setIcon(
        panel.icon,
        problems.length > 0 ? 'warning' : counts.length > 0 ? 'spinner' : 'check'
      );
      // Loads come and go with every pan, which is too much to read out.
      setText(spoken, problems.map(({text}) => text).join(', '));
      if (!panel.update(this.props, this.viewport, summary)) return;

      setAttributes(list, {'aria-label': label});
      setText(dismiss, dismissLabel);
      labelButton(dismiss, dismissLabel);
      dismiss.hidden = !all.some(
        ({state}) => state === 'warning' || (hideLoaded && state === 'failed')
      );
      const listed = all.slice(0, MAX_ROWS);
      for (const row of rows.splice(listed.length)) row.element.remove();
      listed.forEach((status, at) => {
        if (at === rows.length) list.append((rows[at] = new LoadRow()).element);
        rows[at].show(status, labels[status.state]);
      });
    };
  }

  #statuses(layers: AnyLayer[]): LoadStatus[] {
    const isNews = ({layer, state}: LoadStatus): boolean =>
      state === 'failed'
        ? !this.#dismissed.has(layer.error as Error)
        : state === 'warning' || state === 'loading';
    return layers
      .map(layer => {
        const warning = this.#warnings.get(layer);
        // A failure is reported too, and is over when the layer says so.
        if (warning && (warning.error === layer.error || warning.data !== layer.props.data)) {
          this.#warnings.delete(layer);
        }
        return statusOf(layer, this.#warnings.get(layer)?.error);
      })
      .filter(status => !this.props.hideLoaded || isNews(status))
      .sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
  }

  #dismiss(layers: AnyLayer[]): void {
    this.#warnings = new WeakMap();
    for (const {error} of layers) if (error) this.#dismissed.add(error);
    this.render();
  }
}
