import {
  BaseWidget,
  type AnyLayer,
  type WidgetContext,
  type WidgetProps,
  type WidgetRedraw
} from '../../src/index.ts';
import {watchNodes} from './nodes.ts';

/** A widget about the layers that are shown. It renders when they change, not when the camera does. */
export abstract class ShownLayersWidget<Props extends WidgetProps> extends BaseWidget<Props> {
  /** In draw order. */
  protected layers: readonly AnyLayer[] = [];
  #loaded: boolean[] = [];

  override onAdd(context: WidgetContext): HTMLElement {
    const element = super.onAdd(context);
    if (this.mount) watchNodes(this.mount, () => this.requestRender());
    return element;
  }

  override onRemove(): void {
    super.onRemove();
    this.layers = [];
  }

  // A layer that loads by itself, as a map service does, shows that only in `isLoaded`.
  onRedraw({layers}: WidgetRedraw): void {
    const isSame = (layer: AnyLayer, at: number): boolean =>
      layer === this.layers[at] && layer.isLoaded === this.#loaded[at];
    if (layers.length === this.layers.length && layers.every(isSame)) return;
    this.layers = layers;
    this.#loaded = layers.map(layer => layer.isLoaded);
    this.requestRender();
  }
}
