// A subclass that overrides members of a built-in layer, and calls them as they were declared.
import {TextLayer} from 'three-strata/layers';

export class CountingTextLayer<Row> extends TextLayer<Row> {
  static override layerName = 'CountingTextLayer';
  frames = 0;

  override dispose(): void {
    super.dispose();
    this.frames = 0;
  }

  protected override onUpdate(): void {
    super.onUpdate();
    this.frames++;
  }
}
