import {describe} from '../describe.ts';
import {canvasPoint} from '../events/canvas-point.ts';
import type {PointerInfo} from '../events/pointer-info.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {BaseWidget, classesOf, type WidgetMount} from './base-widget.ts';
import {applyStyles, removeStyles, type WidgetStyle} from './styles.ts';
import type {GetTooltip, TooltipContent, WidgetProps, WidgetRedraw} from './widget.ts';

export interface TooltipWidgetProps extends WidgetProps {
  /** What to show for the object under the pointer. Default: null. */
  getTooltip?: GetTooltip | null;
}

interface Tip {
  text?: string;
  element?: Node;
  className?: string;
  style?: WidgetStyle;
}

const DEFAULTS = {id: 'tooltip', placement: 'fill', getTooltip: null} as const;

/** From the pointer, in pixels. */
const OFFSET = 14;

const CSS = /* css */ `
:where(.strata-tooltip) {
  position: absolute;
  z-index: 2;
  width: max-content;
  max-width: min(280px, 100%);
  padding: 5px 9px;
  white-space: pre-line;
  overflow-wrap: anywhere;
}
`;

/** A text beside the pointer, or beside a tap. It goes with Escape, a move of the camera, or its layer. */
export class TooltipWidget extends BaseWidget<TooltipWidgetProps> {
  #shown: {tip: Tip; info: PointerInfo} | null = null;

  constructor(props?: TooltipWidgetProps) {
    super(DEFAULTS, props);
  }

  onHover(info: PointerInfo): void {
    this.#shown = null;
    try {
      const tip = info.picked && tipOf(this.props.getTooltip?.(info));
      if (tip) this.#shown = {tip, info};
    } finally {
      this.render();
    }
  }

  /** A finger can't hover, nor can keys. A mouse's click makes way for whatever it opens. */
  onClick(info: PointerInfo, event: PointerEvent): void {
    if (event.pointerType === 'mouse') this.#hide();
    else this.onHover(info);
  }

  onViewportChange(viewport: Viewport): void {
    if (viewport === this.#shown?.info.viewport) this.#hide();
  }

  onRedraw({layers}: WidgetRedraw): void {
    const layer = this.#shown?.info.layer;
    if (layer && !layers.includes(layer)) this.#hide();
  }

  protected build({viewer, element, signal}: WidgetMount): () => void {
    this.addStyles('strata-tooltip strata-card', CSS);
    this.#shown = null;
    element.role = 'tooltip';
    const onKey = ({key}: KeyboardEvent): void => {
      if (key === 'Escape') this.#hide();
    };
    element.ownerDocument.addEventListener('keydown', onKey, {signal});

    let last: Tip | undefined;
    return () => {
      const {tip, info} = this.#shown ?? {};
      element.classList.remove(...classesOf(last?.className));
      element.classList.add(...classesOf(this.props.className), ...classesOf(tip?.className));
      removeStyles(element, last?.style);
      applyStyles(element, {...this.props.style, ...tip?.style});
      last = tip;
      element.hidden = !tip;
      element.replaceChildren(tip?.element ?? tip?.text ?? '');
      if (info) place(element, viewer.renderer.domElement, info);
    };
  }

  #hide(): void {
    this.#shown = null;
    this.render();
  }
}

function tipOf(content: TooltipContent): Tip | null {
  if (content === null || content === undefined || content === false) return null;
  if (typeof content !== 'object') return content === '' ? null : {text: String(content)};
  if ('nodeType' in content) return {element: content};
  if (content.element ?? content.text) return content;
  if (!('html' in content)) return null;
  throw new TypeError(
    `getTooltip: markup is never parsed. Return {text} or {element}, not ${describe(content)}`
  );
}

/** Below and right of the pointer, or on the other side of it where the view ends. */
function place(element: HTMLElement, canvas: HTMLElement, {x, y}: PointerInfo): void {
  const box = element.parentElement;
  if (!box) return;
  const {left, top} = box.getBoundingClientRect();
  const origin = canvasPoint(canvas, {clientX: left, clientY: top});
  const beside = (at: number, size: number, room: number): string =>
    `${at + OFFSET + size <= room ? at + OFFSET : Math.max(at - OFFSET - size, 0)}px`;
  Object.assign(element.style, {
    left: beside(x - origin[0], element.offsetWidth, box.clientWidth),
    top: beside(y - origin[1], element.offsetHeight, box.clientHeight)
  });
}
