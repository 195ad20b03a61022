import type {AnyLayer, PointerInfo, WidgetMount, WidgetRedraw} from '../../src/index.ts';
import {create, setText} from '../dom/elements.ts';
import {BasePopup, POPUP_DEFAULTS, type BasePopupProps} from './base-popup.ts';
import {askLayer, isQueryable, titleOf, type Queryable} from './feature-answers.ts';

export interface FeatureInfoWidgetProps extends BasePopupProps {
  /** False for a layer that is not to be asked. Default: null, to ask all that are shown. */
  filter?: ((layer: AnyLayer) => boolean) | null;
  /** Default: `'Feature info'`. */
  label?: string;
  /** Default: `'Loading…'`. */
  loadingLabel?: string;
  /** Default: `'Nothing here'`. */
  emptyLabel?: string;
}

const DEFAULTS = {
  id: 'feature-info',
  filter: null,
  label: 'Feature info',
  loadingLabel: 'Loading…',
  emptyLabel: 'Nothing here'
} as const;

const CSS = /* css */ `
.strata-feature-list { display: grid; gap: 8px; }
.strata-feature-list table { width: 100%; border-collapse: collapse; color: inherit; font: inherit; }
.strata-feature-list table + table { margin-top: 4px; border-top: 1px solid var(--_border); }
.strata-feature-list :is(caption, th, td) { padding: 1px 0; text-align: start; vertical-align: top; }
.strata-feature-list th { padding-inline-end: 10px; color: var(--_muted); font-weight: normal; overflow-wrap: normal; }
.strata-feature-list a { color: var(--_accent); text-decoration: underline; }
.strata-feature-title { font-weight: 600; }
.strata-feature-error { color: var(--_error); }
`;

/** A click asks every shown service what is there. A popup lists the answers, top layer first. */
export class FeatureInfoWidget extends BasePopup<FeatureInfoWidgetProps> {
  #shown: readonly AnyLayer[] = [];
  #asked: readonly Queryable[] = [];

  constructor(props?: FeatureInfoWidgetProps) {
    super({...POPUP_DEFAULTS, ...DEFAULTS}, props);
  }

  onRedraw({layers}: WidgetRedraw): void {
    this.#shown = layers;
    if (this.#asked.some(layer => !layers.includes(layer))) this.close();
  }

  onClick(info: PointerInfo): void {
    const {coordinate, viewport} = info;
    const {filter, loadingLabel, emptyLabel} = this.props;
    const layers = this.#shown
      .filter(isQueryable)
      .filter(layer => viewport.shows(layer) && (filter?.(layer) ?? true))
      .reverse();
    if (!coordinate || layers.length === 0) return this.close();

    const list = create('div', 'feature-list', {'aria-live': 'polite'});
    const note = create('div', 'note', {}, loadingLabel);
    // Each answer shows as it comes, so that a slow service holds up no other.
    const answers = layers.map(async layer => {
      const title = create('div', 'feature-title', {}, titleOf(layer));
      const section = list.appendChild(create('div', '', {hidden: ''}, title));
      const nodes = await askLayer(layer, info);
      section.append(...nodes);
      section.hidden = nodes.length === 0;
      return nodes;
    });
    list.append(note);
    void Promise.all(answers).then(all =>
      all.flat().length > 0 ? note.remove() : setText(note, emptyLabel)
    );
    this.#asked = layers;
    this.open({position: coordinate, content: list, viewport, pixel: [info.x, info.y]});
  }

  override onRemove(): void {
    super.onRemove();
    this.#shown = this.#asked = [];
    this.show(null);
  }

  protected override build(mount: WidgetMount): () => void {
    const render = super.build(mount);
    this.addStyles('strata-feature-info', CSS);
    return render;
  }

  protected override close(): void {
    this.#asked = [];
    super.close();
  }
}
