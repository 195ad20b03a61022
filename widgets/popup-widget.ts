import {
  BaseWidget,
  deepEqual,
  describeValue,
  type PointerInfo,
  type Position,
  type Viewport,
  type WidgetMount,
  type WidgetProps
} from '../src/index.ts';
import {createButton, labelButton} from './dom/button.ts';
import {create, setAttributes} from './dom/elements.ts';
import {createIcon} from './dom/icons.ts';
import {originOf} from './dom/origin.ts';
import {watchSize} from './dom/panel.ts';
import {PARTS} from './dom/parts.ts';

/** A text, or a node of your own. */
export type PopupContent = string | Node;

export interface PopupWidgetProps<Row = unknown> extends WidgetProps {
  /** The `[longitude, latitude, metres?]` that it points at. A new one opens it. Default: null. */
  position?: Position | null;
  /** What it says at `position`. Default: `''`. */
  content?: PopupContent;
  /** Opens it for a click, with what this returns. Nothing closes it. Default: null. */
  getContent?: ((info: PointerInfo<Row>) => Answer | PromiseLike<Answer>) | null;
  /** Pixels between the position and the popup. Default: 12. */
  offset?: number;
  /** Called when the user has closed it. Default: null. */
  onClose?: (() => void) | null;
  /** Default: `'Details'`. */
  label?: string;
  /** Default: `'Close'`. */
  closeLabel?: string;
}

type Answer = PopupContent | false | null | undefined;

const DEFAULTS = {
  id: 'popup',
  placement: 'fill',
  position: null,
  content: '',
  getContent: null,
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
export class PopupWidget<Row = unknown> extends BaseWidget<PopupWidgetProps<Row>> {
  /** What a click has opened, in place of the props' popup. */
  #clicked: {position: Position; content: PopupContent; viewport: Viewport} | null = null;
  #isClosed = false;
  /** Counts clicks and closings, so that a late answer is dropped. */
  #turn = 0;
  #focusBefore: Element | null = null;

  constructor(props?: PopupWidgetProps<Row>) {
    super(DEFAULTS, props);
  }

  onViewportChange(): void {
    this.render();
  }

  onClick(info: PointerInfo): void {
    if (this.props.getContent) this.#open(info as PointerInfo<Row>).catch(reportError);
  }

  override onRemove(): void {
    super.onRemove();
    this.#clicked = null;
    this.#turn++;
  }

  protected override checkProps({position}: Required<PopupWidgetProps<Row>>): void {
    if (!position || (Number.isFinite(position[0]) && Number.isFinite(position[1]))) return;
    throw new TypeError(
      `PopupWidget: position must be [longitude, latitude, metres?], not ${describeValue(position)}`
    );
  }

  protected override onPropsChange({position}: Required<PopupWidgetProps<Row>>): void {
    if (deepEqual(position, this.props.position)) return;
    this.#clicked = null;
    this.#isClosed = false;
  }

  protected build({viewer, element, signal}: WidgetMount): () => void {
    this.addStyles('strata-popup strata-card', PARTS, CSS);
    const canvas = viewer.renderer.domElement;
    const body = create('div', 'popup-content', {tabindex: 0});
    const close = createButton(createIcon('close'), () => this.#close());
    element.append(body, close);
    const onKey = ({key}: KeyboardEvent): void => {
      if (key === 'Escape') this.#close();
    };
    // An embedded canvas may not have its parent yet.
    for (const target of [element, canvas, viewer.element])
      target.addEventListener('keydown', onKey, {signal});
    watchSize(element, signal, () => this.requestRender());

    let shown: PopupContent = '';
    return () => {
      const {position, content, viewport} = this.#clicked ?? {
        ...this.props,
        viewport: this.viewport
      };
      const pixel = position && viewport && !this.#isClosed ? viewport.project(position) : null;
      const box = element.parentElement;
      element.hidden = !(pixel && box && viewport && isInside(pixel, viewport));
      setAttributes(element, {role: 'dialog', 'aria-label': this.props.label, tabindex: -1});
      labelButton(close, this.props.closeLabel);
      if (content !== shown) body.replaceChildren((shown = content));
      if (!pixel || !box || element.hidden) return;
      const [left, top] = originOf(box, canvas);
      point(element, box, [pixel[0] - left, pixel[1] - top], this.props.offset);
    };
  }

  async #open(info: PointerInfo<Row>): Promise<void> {
    const turn = ++this.#turn;
    const content = await this.props.getContent?.(info);
    const element = this.mount?.element;
    if (turn !== this.#turn || !element) return;
    if (!content || !info.coordinate) return this.#close();
    this.#clicked = {position: info.coordinate, content, viewport: info.viewport};
    this.#isClosed = false;
    this.render();
    if (!element.matches(':focus-within')) this.#focusBefore = element.ownerDocument.activeElement;
    element.focus({preventScroll: true});
  }

  #close(): void {
    this.#turn++;
    if (this.#isClosed || !(this.#clicked ?? this.props.position)) return;
    const {mount} = this;
    if (mount?.element.matches(':focus-within')) {
      ((this.#focusBefore as HTMLElement | null) ?? mount.viewer.renderer.domElement).focus({
        preventScroll: true
      });
    }
    this.#clicked = this.#focusBefore = null;
    this.#isClosed = true;
    this.render();
    this.props.onClose?.();
  }
}

function isInside([x, y]: number[], view: Viewport): boolean {
  return x >= view.x && x <= view.x + view.width && y >= view.y && y <= view.y + view.height;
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
