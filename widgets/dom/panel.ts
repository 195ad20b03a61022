import type {Viewport} from '../../src/index.ts';
import {create, setAttributes, setText, uniqueId} from './elements.ts';
import {createIcon, type IconName} from './icons.ts';

export interface PanelProps {
  /** Whether only its heading shows, until the user says otherwise. Default: `'auto'`, on a small map. */
  collapsed?: boolean | 'auto';
}

/** A map that is narrower or lower than this, in pixels, has no room for open panels. */
const SMALL = {width: 600, height: 400};

export const PANEL = /* css */ `
:where(.strata-panel) {
  display: flex;
  flex-direction: column;
  min-height: calc(var(--_size) + 2px);
  overflow: hidden;
}
:where(.strata-panel.strata-open) {
  flex: var(--_panel-flex, 0 1 auto);
  width: var(--strata-panel-width, 250px);
  max-height: max-content;
}
.strata-heading {
  display: flex;
  flex: none;
  gap: 8px;
  align-items: center;
  height: var(--_size);
  margin: 0;
  padding: 0 6px 0 9px;
  border: 0;
  border-radius: calc(var(--_radius) - 1px);
  background: none;
  color: inherit;
  font: inherit;
  font-weight: 600;
  text-align: start;
  cursor: pointer;
}
.strata-heading [data-icon='chevron'] { width: 16px; color: var(--_muted); rotate: 90deg; }
.strata-heading[aria-expanded='true'] [data-icon='chevron'] { rotate: -90deg; }
.strata-body { display: flex; flex-direction: column; min-height: 0; border-top: 1px solid var(--_border); }
.strata-scroller { overflow: auto; overscroll-behavior: contain; }
`;

/** A card's heading, which folds its body away. */
export class Panel {
  readonly body = create('div', 'body', {id: uniqueId()});
  readonly icon: SVGSVGElement;
  readonly #element: HTMLElement;
  readonly #title = create('span', 'name');
  readonly #heading: HTMLElement;
  #collapsed: PanelProps['collapsed'];
  /** What the user has chosen since `collapsed` last changed. */
  #choice: boolean | null = null;

  constructor(element: HTMLElement, icon: IconName, onToggle: () => void) {
    this.#element = element;
    this.icon = createIcon(icon);
    const attributes = {type: 'button', 'aria-controls': this.body.id};
    this.#heading = create(
      'button',
      'heading',
      attributes,
      this.icon,
      this.#title,
      createIcon('chevron')
    );
    this.#heading.addEventListener('click', () => {
      this.#choice = Boolean(this.body.hidden);
      onToggle();
    });
    element.append(this.#heading, this.body);
  }

  /** Returns whether the body is open. */
  update(
    {label, collapsed}: {label: string} & PanelProps,
    viewport?: Viewport,
    title = label
  ): boolean {
    if (collapsed !== this.#collapsed) this.#choice = null;
    this.#collapsed = collapsed;
    const isSmall = !viewport || viewport.width < SMALL.width || viewport.height < SMALL.height;
    const isOpen = this.#choice ?? !(collapsed === 'auto' ? isSmall : collapsed);
    setAttributes(this.#element, {role: 'group', 'aria-label': label});
    setAttributes(this.#heading, {'aria-expanded': isOpen});
    setText(this.#title, title);
    this.#element.classList.toggle('strata-open', isOpen);
    this.body.hidden = !isOpen;
    return isOpen;
  }
}

/** Calls `onResize` whenever an element's size has changed, until `signal` is aborted. */
export function watchSize(element: Element, signal: AbortSignal, onResize: () => void): void {
  const observer = new ResizeObserver(onResize);
  observer.observe(element);
  signal.addEventListener('abort', () => observer.disconnect());
}
