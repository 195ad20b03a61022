import {deepEqual, type AnyLayer, type WidgetMount, type WidgetProps} from '../src/index.ts';
import {setAttributes} from './dom/elements.ts';
import {createLink} from './dom/url.ts';
import {ShownLayersWidget} from './map/shown-layers-widget.ts';

/** A credit in plain text. `url` makes it a link, if it is an HTTP or HTTPS address. */
export type Credit = string | {title: string; url?: string};

export interface AttributionWidgetProps extends WidgetProps {
  /** Your own credits, shown before those of the layers. Default: none. */
  attributions?: readonly Credit[];
  /** Default: `'Credits'`. */
  label?: string;
}

const DEFAULTS = {
  id: 'attribution',
  placement: 'bottom-right',
  attributions: [],
  label: 'Credits'
} as const;

const CSS = /* css */ `
:where(.strata-attribution) {
  padding: 2px 8px;
  border-radius: calc(var(--_radius) - 2px);
  background: var(--_background);
  color: var(--_muted);
  font-size: 11px;
  overflow-wrap: anywhere;
}
.strata-attribution a { color: inherit; text-decoration: underline; }
.strata-attribution a:hover { color: var(--_accent); }
`;

/** The credits of the shown layers, each once. It asks those that have `getAttributions()`. */
export class AttributionWidget extends ShownLayersWidget<AttributionWidgetProps> {
  constructor(props?: AttributionWidgetProps) {
    super(DEFAULTS, props);
  }

  protected build({element}: WidgetMount): () => void {
    this.addStyles('strata-attribution', CSS);
    let shown: unknown;
    return () => {
      const links = new Map<string, string | undefined>();
      for (const credit of [...this.props.attributions, ...this.layers.flatMap(creditsOf)]) {
        const {title, url} = typeof credit === 'string' ? {title: credit, url: undefined} : credit;
        if (title) links.set(title, links.get(title) ?? url);
      }
      setAttributes(element, {role: 'note', 'aria-label': this.props.label});
      element.hidden = links.size === 0;
      const credits = [...links];
      if (deepEqual(credits, shown)) return;
      shown = credits;
      element.replaceChildren(
        ...credits.flatMap(([title, url]) => [' · ', createLink(title, url)]).slice(1)
      );
    };
  }
}

function creditsOf(layer: AnyLayer): readonly Credit[] {
  return (layer as {getAttributions?(): readonly Credit[]}).getAttributions?.() ?? [];
}
