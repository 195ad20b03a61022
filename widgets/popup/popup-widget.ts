import {deepEqual, describeValue, type PointerInfo, type Position} from '../../src/index.ts';
import {BasePopup, POPUP_DEFAULTS, type BasePopupProps, type PopupContent} from './base-popup.ts';

export interface PopupWidgetProps<Row = unknown> extends BasePopupProps {
  /** The `[longitude, latitude, metres?]` that it points at. A new one opens it. Default: null. */
  position?: Position | null;
  /** What it says at `position`. Default: `''`. */
  content?: PopupContent;
  /** Opens it for a click, with what this returns. Nothing closes it. Default: null. */
  getContent?: ((info: PointerInfo<Row>) => Answer | PromiseLike<Answer>) | null;
}

type Answer = PopupContent | false | null | undefined;

const DEFAULTS = {id: 'popup', position: null, content: '', getContent: null} as const;

/** A bubble that stays at a place on the map, until its button or Escape closes it. */
export class PopupWidget<Row = unknown> extends BasePopup<PopupWidgetProps<Row>> {
  #shows: 'props' | 'click' | 'nothing' = 'props';
  /** Counts clicks and closings, so that a late answer is dropped. */
  #turn = 0;

  constructor(props?: PopupWidgetProps<Row>) {
    super({...POPUP_DEFAULTS, ...DEFAULTS}, props);
    this.#showProps();
  }

  onClick(info: PointerInfo): void {
    if (this.props.getContent) this.#ask(info as PointerInfo<Row>).catch(reportError);
  }

  override onRemove(): void {
    super.onRemove();
    this.#turn++;
    if (this.#shows === 'click') this.#showProps();
  }

  protected override checkProps({position}: Required<PopupWidgetProps<Row>>): void {
    if (!position || (Number.isFinite(position[0]) && Number.isFinite(position[1]))) return;
    throw new TypeError(
      `PopupWidget: position must be [longitude, latitude, metres?], not ${describeValue(position)}`
    );
  }

  protected override onPropsChange({position}: Required<PopupWidgetProps<Row>>): void {
    if (this.#shows === 'props' || !deepEqual(position, this.props.position)) this.#showProps();
  }

  protected override close(): void {
    this.#turn++;
    this.#shows = 'nothing';
    super.close();
  }

  #showProps(): void {
    const {position, content} = this.props;
    this.#shows = 'props';
    this.show(position && {position, content});
  }

  async #ask(info: PointerInfo<Row>): Promise<void> {
    const turn = ++this.#turn;
    const content = await this.props.getContent?.(info);
    if (turn !== this.#turn || !this.mount) return;
    if (!content || !info.coordinate) return this.close();
    this.#shows = 'click';
    this.open({
      position: info.coordinate,
      content,
      viewport: info.viewport,
      pixel: [info.x, info.y]
    });
  }
}
