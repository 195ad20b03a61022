import {describe} from '../describe.ts';
import {withoutUndefined, type PropRecord} from '../props/default-props.ts';
import type {Viewport} from '../viewport/viewport.ts';
import {deepEqual} from './deep-equal.ts';
import {applyStyles, removeStyles} from './styles.ts';
import {adoptRules, THEME} from './stylesheet.ts';
import {checkPlacement, MOVE_EVENT} from './widget-list.ts';
import type {Widget, WidgetContext, WidgetHost, WidgetPlacement, WidgetProps} from './widget.ts';

/** What a widget has from `onAdd` to `onRemove`. */
export interface WidgetMount {
  viewer: WidgetHost;
  element: HTMLElement;
  /** Aborted when the widget is removed. */
  signal: AbortSignal;
}

export type WidgetDefaults<Props extends WidgetProps> = Required<Omit<Props, keyof WidgetProps>> & {
  id: string;
  placement: WidgetPlacement;
};

const DEFAULTS = {viewId: null, theme: 'auto', style: {}, className: ''};
const THEMES = ['auto', 'light', 'dark'];

/**
 * The common part of widgets: props with defaults, `style`, `className` and `theme`. A subclass gives
 * `build`. Nothing touches the DOM before `onAdd`, so a server can make one.
 */
export abstract class BaseWidget<Props extends WidgetProps = WidgetProps> implements Widget<Props> {
  readonly #defaults: PropRecord;
  #props: Readonly<Required<Props>>;
  #mount: (WidgetMount & {life: AbortController; render?: () => void}) | null = null;
  #frame = 0;
  readonly #rules = new Set([THEME]);

  constructor(defaults: WidgetDefaults<Props>, props?: Props) {
    this.#defaults = {...DEFAULTS, ...defaults};
    this.#props = this.#resolve({...props});
  }

  /** What it was given, and the defaults for the rest. */
  get props(): Readonly<Required<Props>> {
    return this.#props;
  }

  get id(): string {
    return this.#common.id;
  }

  get placement(): WidgetPlacement {
    return this.#common.placement;
  }

  get viewId(): string | null {
    return this.#common.viewId;
  }

  /** Changes the given props. */
  setProps(props: Partial<Props>): void {
    const [before, common] = [this.#props, this.#common];
    const after = this.#resolve({...before, ...props});
    if (deepEqual(before, after, 4)) return;
    this.#props = after;
    const element = this.#mount?.element;
    if (element) this.#dress(element, common);
    this.onPropsChange?.(before);
    this.render();
    if (common.placement !== this.placement || common.viewId !== this.viewId) {
      element?.dispatchEvent(new Event(MOVE_EVENT));
    }
  }

  onAdd({viewer}: WidgetContext): HTMLElement {
    if (this.#mount) throw new Error(`The widget "${this.id}" is on a map already: make another`);
    const life = new AbortController();
    const element = viewer.element.ownerDocument.createElement('div');
    this.#mount = {viewer, element, signal: life.signal, life};
    this.#dress(element);
    this.#mount.render = this.build(this.#mount);
    const adopt = (): void => this.#rules.forEach(rules => adoptRules(viewer.element, rules));
    adopt();
    // A map that is made outside the page may be put in a shadow root later, which gives it a size.
    const observer = new ResizeObserver(adopt);
    observer.observe(viewer.renderer.domElement);
    life.signal.addEventListener('abort', () => observer.disconnect());
    this.render();
    return element;
  }

  onRemove(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const life = this.#mount?.life;
    this.#mount = null;
    life?.abort();
  }

  /** Fills the widget's element. Returns the function that brings it up to date. */
  protected abstract build(mount: WidgetMount): () => void;

  /** Throws for props that it can't take. The constructor calls it too, before a subclass's fields exist. */
  protected checkProps?(props: Readonly<Required<Props>>): void;

  /** Called when `setProps` has changed something, before `render`. */
  protected onPropsChange?(oldProps: Readonly<Required<Props>>): void;

  /** For `build`: gives the element classes, and the map's document or shadow root the rules for them. */
  protected addStyles(className: string, ...sheets: string[]): void {
    this.#mount?.element.classList.add(...classesOf(className));
    for (const rules of sheets) this.#rules.add(rules);
  }

  /** Null while the widget is on no map. */
  protected get mount(): WidgetMount | null {
    return this.#mount;
  }

  /** The view that `viewId` names or, with none, the first. */
  protected get viewport(): Viewport | undefined {
    return this.#mount?.viewer.viewports.find(({id}) => id === (this.viewId ?? id));
  }

  /** Brings the element up to date now. */
  protected render(): void {
    this.#mount?.render?.();
  }

  /** Brings the element up to date at the next frame, once however often it is asked. */
  protected requestRender(): void {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.render();
    });
  }

  get #common(): Required<WidgetProps> {
    return this.#props as Required<WidgetProps>;
  }

  #resolve(given: PropRecord): Readonly<Required<Props>> {
    const props = Object.freeze({...this.#defaults, ...withoutUndefined(given)});
    checkPlacement(props.id, props.placement);
    if (!THEMES.includes(props.theme as string)) {
      const problem = `theme must be one of ${THEMES.join(', ')}, not ${describe(props.theme)}`;
      throw new RangeError(`Widget ${describe(props.id)}: ${problem}`);
    }
    this.checkProps?.(props as Required<Props>);
    return props as Required<Props>;
  }

  #dress(element: HTMLElement, before?: Required<WidgetProps>): void {
    const {theme, style, className} = this.#common;
    element.classList.remove(...classesOf(before?.className));
    element.classList.add('strata-widget', ...classesOf(className));
    removeStyles(element, before?.style);
    applyStyles(element, {colorScheme: theme === 'auto' ? null : theme, ...style});
  }
}

export function classesOf(className?: string): string[] {
  return className?.match(/\S+/g) ?? [];
}
