import {BaseWidget, type WidgetMount, type WidgetProps} from '../src/index.ts';
import {createButton, labelButton} from './dom/button.ts';
import {createIcon, setIcon} from './dom/icons.ts';
import {PARTS} from './dom/parts.ts';

export interface FullscreenWidgetProps extends WidgetProps {
  /** What fills the screen. Default: null, for the element around the canvas. */
  container?: HTMLElement | null;
  /** Default: `'Enter fullscreen'`. */
  enterLabel?: string;
  /** Default: `'Exit fullscreen'`. */
  exitLabel?: string;
}

const DEFAULTS = {
  id: 'fullscreen',
  placement: 'top-left',
  container: null,
  enterLabel: 'Enter fullscreen',
  exitLabel: 'Exit fullscreen'
} as const;

const FILLS_WINDOW = 'strata-fills-window';

// The canvas is transparent, so what it is shown against must follow the theme.
const CSS = /* css */ `
:where(.${FILLS_WINDOW}, :fullscreen:has(.strata-fullscreen)) { background: Canvas; }
.${FILLS_WINDOW} {
  position: fixed !important;
  inset: 0 !important;
  z-index: 2147483647 !important;
  width: 100% !important;
  height: 100% !important;
}
`;

/** A button that gives the map the screen or, where the browser won't, as on an iPhone, the window. */
export class FullscreenWidget extends BaseWidget<FullscreenWidgetProps> {
  /** The element that fills the window in place of the screen. */
  #filler: HTMLElement | null = null;

  constructor(props?: FullscreenWidgetProps) {
    super(DEFAULTS, props);
  }

  protected build(mount: WidgetMount): () => void {
    this.addStyles('strata-fullscreen strata-card strata-toolbar', PARTS, CSS);
    const {viewer, element, signal} = mount;
    const page = element.ownerDocument;
    const target = (): HTMLElement => this.props.container ?? viewer.element;
    const isFullscreen = (): boolean => page.fullscreenEnabled && target().matches(':fullscreen');

    const toggle = async (): Promise<void> => {
      if (this.#filler) this.#fillWindow(null);
      else if (isFullscreen()) await page.exitFullscreen();
      else if (!page.fullscreenEnabled) this.#fillWindow(target());
      else
        await target()
          .requestFullscreen()
          .catch(() => this.#fillWindow(signal.aborted ? null : target()));
    };
    const icon = createIcon();
    const button = createButton(icon, () => void toggle());
    element.append(button);

    page.addEventListener('fullscreenchange', () => this.render(), {signal});
    page.addEventListener('keydown', ({key}) => key === 'Escape' && this.#fillWindow(null), {
      signal
    });
    signal.addEventListener('abort', () => this.#fillWindow(null));
    return () => {
      const isOn = this.#filler !== null || isFullscreen();
      setIcon(icon, isOn ? 'shrink' : 'expand');
      labelButton(button, isOn ? this.props.exitLabel : this.props.enterLabel);
    };
  }

  #fillWindow(element: HTMLElement | null): void {
    this.#filler?.classList.remove(FILLS_WINDOW);
    this.#filler = element;
    element?.classList.add(FILLS_WINDOW);
    this.render();
  }
}
