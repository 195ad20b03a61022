// A widget on the base class, and one that is a plain object.
import {BaseWidget, type Widget, type WidgetMount, type WidgetProps} from 'three-strata';

interface ZoomLevelProps extends WidgetProps {
  digits?: number;
}

export class ZoomLevelWidget extends BaseWidget<ZoomLevelProps> {
  constructor(props?: ZoomLevelProps) {
    super({id: 'zoom-level', placement: 'top-right', digits: 1}, props);
  }

  onViewportChange(): void {
    this.render();
  }

  protected build({element}: WidgetMount): () => void {
    this.addStyles('strata-card level', '.level { padding: 4px 8px }');
    return () => (element.textContent = this.viewport?.zoom.toFixed(this.props.digits) ?? '');
  }
}

export function createLayerList(): Widget {
  const output = document.createElement('output');
  return {
    id: 'layer-list',
    placement: 'bottom-left',
    onAdd: () => output,
    onRedraw({layers}) {
      output.textContent = layers.map(layer => layer.name).join();
    }
  };
}
