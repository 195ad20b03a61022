import {
  BaseWidget,
  type Pixel,
  type Position,
  type Viewport,
  type WidgetMount,
  type WidgetProps
} from '../../src/index.ts';
import {createButton, labelButton} from '../dom/button.ts';
import {create, setAttributes} from '../dom/elements.ts';
import {createIcon} from '../dom/icons.ts';
import {originOf} from '../dom/origin.ts';
import {watchSize} from '../dom/panel.ts';
import {PARTS} from '../dom/parts.ts';
import {pixelsInView} from '../map/views.ts';

/** A text, or a node of your own. */
export type PopupContent = string | Node;

export interface BasePopupProps extends WidgetProps {
  /** Pixels between the position and the popup. Default: 12. */
  offset?: number;
  /** Called when the user has closed it. Default: null. */
  onClose?: (() => void) | null;
  /** Default: `'Details'`. */
  label?: string;
  /** Default: `'Close'`. */
  closeLabel?: string;
}

export interface PopupState {
  position: Position;
  content: PopupContent;
  /** Default: the widget's own. */
  viewport?: Viewport;
  /** Where it was last, or was clicked. Of a place's copies in view, it stays on the nearest. */
  pixel?: Pixel;
}

export const POPUP_DEFAULTS = {
  placement: 'fill',
  offset: 12,
  onClose: null,
  label: 'Details',
  closeLabel: 'Close'
} as const;

const CSS = /* css */ `
:where(.strata-popup) {
  position: absolute;
  z-index: 2;
  display: flex;
  width: max-content;
  min-width: 80px;
  max-width: min(300px, 100%);
  outline: none;
  pointer-events: auto;
}
.strata-popup::before {
  content: '';
  position: absolute;
  left: calc(var(--_tip) - 6px);
  bottom: -6px;
  box-sizing: border-box;
  width: 11px;
  height: 11px;
  border: inherit;
  background: inherit;
  clip-path: polygon(100% -10%, 100% 100%, -10% 100%);
  rotate: 45deg;
}
.strata-popup.strata-below::before { top: -6px; rotate: 225deg; }
.strata-popup-content {
  flex: 1;
  align-self: center;
  max-height: 45cqh;
  padding: 7px 0;
  padding-inline-start: 11px;
  overflow: auto;
  white-space: pre-line;
  overflow-wrap: anywhere;
}
.strata-popup .strata-icon { width: 15px; color: var(--_muted); }
`;

/** A bubble that stays at a place on the map, until its button or Escape closes it. */
export abstract class BasePopup<Props extends BasePopupProps> extends BaseWidget<Props> {
  #opened: PopupState | null = null;
  #focusBefore: Element | null = null;

  onViewportChange(): void {
    this.render();
  }

  protected build({viewer, element, signal}: WidgetMount): () => void {
    this.addStyles('strata-popup strata-card', PARTS, CSS);
    const canvas = viewer.renderer.domElement;
    const body = create('div', 'popup-content', {tabindex: 0});
    const close = createButton(createIcon('close'), () => this.close());
    element.append(body, close);
    const onKey = ({key}: KeyboardEvent): void => {
      if (key === 'Escape') this.close();
    };
    // An embedded canvas may not have its parent yet.
    for (const target of [element, canvas, viewer.element])
      target.addEventListener('keydown', onKey, {signal});
    watchSize(element, signal, () => this.requestRender());

    let shown: PopupContent = '';
    return () => {
      const {content = '', viewport = this.viewport} = this.#opened ?? {};
      const pixel = this.#opened && viewport && follow(this.#opened, viewport);
      const box = element.parentElement;
      element.hidden = !(pixel && box);
      setAttributes(element, {role: 'dialog', 'aria-label': this.#common.label, tabindex: -1});
      labelButton(close, this.#common.closeLabel);
      if (content !== shown) body.replaceChildren((shown = content));
      if (!pixel || !box) return;
      const [left, top] = originOf(box, canvas);
      point(element, box, [pixel[0] - left, pixel[1] - top], this.#common.offset);
    };
  }

  /** Changes what it shows, and leaves the focus where it is. Null hides it. */
  protected show(state: PopupState | null): void {
    this.#opened = state;
    this.render();
  }

  /** Shows something that the user has asked for, and takes the focus. */
  protected open(state: PopupState): void {
    const element = this.mount?.element;
    if (!element) return;
    this.show(state);
    if (!element.matches(':focus-within')) this.#focusBefore = element.ownerDocument.activeElement;
    element.focus({preventScroll: true});
  }

  /** Hides it, gives the focus back, and calls `onClose`. */
  protected close(): void {
    if (!this.#opened) return;
    const {mount} = this;
    if (mount?.element.matches(':focus-within')) {
      ((this.#focusBefore as HTMLElement | null) ?? mount.viewer.renderer.domElement).focus({
        preventScroll: true
      });
    }
    this.#focusBefore = null;
    this.show(null);
    this.#common.onClose?.();
  }

  get #common(): Required<BasePopupProps> {
    return this.props as Required<BasePopupProps>;
  }
}

function follow(state: PopupState, viewport: Viewport): Pixel | undefined {
  const last = state.pixel;
  const away = ([x, y]: Pixel): number => (last ? Math.hypot(x - last[0], y - last[1]) : 0);
  return (state.pixel = pixelsInView(state.position, viewport)
    .sort((a, b) => away(a) - away(b))
    .at(0));
}

/** Above a point of the box or, with no room there, below it. At the sides it slides, and its tip stays. */
function point(element: HTMLElement, box: HTMLElement, [x, y]: number[], offset: number): void {
  const {offsetWidth: width, offsetHeight: height, style} = element;
  const isBelow = y < height + offset && y < box.clientHeight / 2;
  const left = Math.max(Math.min(x - width / 2, box.clientWidth - width), 0);
  element.classList.toggle('strata-below', isBelow);
  style.left = `${left}px`;
  style.top = `${isBelow ? y + offset : y - offset - height}px`;
  style.setProperty('--_tip', `${Math.max(Math.min(x - left, width - 14), 14)}px`);
}
