import type {AnyLayer} from '../../src/index.ts';
import {create, formatPercent, setAttributes, setText} from '../dom/elements.ts';
import {createIcon, setIcon} from '../dom/icons.ts';
import {isShown} from '../map/nodes.ts';

/** `'waiting'` is a layer that is switched off, and loads once it is shown. */
export type LoadState = 'failed' | 'warning' | 'loading' | 'waiting' | 'loaded';

export interface LoadStatus {
  layer: AnyLayer;
  state: LoadState;
  message: string;
}

const ICONS = {
  failed: 'warning',
  warning: 'warning',
  loading: 'spinner',
  waiting: 'waiting',
  loaded: 'check'
} as const;

/** `warning` is the last problem that left the layer working. */
export function statusOf(layer: AnyLayer, warning?: Error): LoadStatus {
  // It begins by naming the layer, which the row has done.
  const whole = (layer.error ?? warning)?.message ?? '';
  const name = [`"${layer.name}": `, `${layer.name}: `].find(name => whole.includes(name)) ?? '';
  const message = whole.slice(whole.indexOf(name) + name.length);
  if (!layer.isLoaded) {
    return {layer, state: layer.progress || isShown(layer) ? 'loading' : 'waiting', message};
  }
  return {layer, state: layer.error ? 'failed' : warning ? 'warning' : 'loaded', message};
}

/** A layer's line in the list. */
export class LoadRow {
  readonly #icon = createIcon();
  readonly #name = create('span', 'name');
  readonly #note = create('span', 'note');
  readonly #bar = create('progress', 'load-bar');
  readonly #message = create('div', 'load-message');
  readonly element = create(
    'li',
    'load',
    {},
    this.#icon,
    this.#name,
    this.#note,
    this.#bar,
    this.#message
  );

  show({layer, state, message}: LoadStatus, stateLabel: string): void {
    const {loaded = 0, total = null, parsed} = (state === 'loading' && layer.progress) || {};
    const share = parsed ?? (total ? Math.min(loaded / total, 1) : null);
    this.element.dataset.state = state;
    setIcon(this.#icon, ICONS[state]);
    setText(this.#name, layer.name);
    setText(
      this.#note,
      share !== null ? formatPercent(share) : loaded > 0 ? formatBytes(loaded) : stateLabel
    );
    setText(this.#message, message);
    setAttributes(this.#bar, {value: share, 'aria-label': layer.name});
    this.#bar.hidden = share === null;
    this.#message.hidden = message === '';
  }
}

function formatBytes(bytes: number): string {
  const [unit, size] = bytes < 1e6 ? ['kilobyte', 1e3] : ['megabyte', 1e6];
  return (bytes / size).toLocaleString(undefined, {style: 'unit', unit, maximumFractionDigits: 1});
}
