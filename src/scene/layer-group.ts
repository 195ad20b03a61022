import {Group, type Object3D, type Object3DEventMap} from 'three';
import type {PointerHandlers} from '../events/pointer-info.ts';
import {unionOf, type Bounds} from '../geo/coordinates.ts';
import {DEFAULT_FADE, Fader} from './fader.ts';
import {mapNodesIn, tightened} from './node-bounds.ts';
import {announce, requestFrame, watchFields, watchParent} from './tree.ts';

export interface LayerGroupOptions extends PointerHandlers {
  /** Becomes the group's `name`. */
  id?: string;
  /** Default: true. */
  visible?: boolean;
  /** From 0 to 1. Default: 1. */
  opacity?: number;
}

/**
 * Rows that count as a rendered group's contents, but are drawn by sublayers that stand
 * beside it, or beside a group around it. Their `rowGroupOf` gives this object.
 */
export interface RowGroup {
  /** The live group, which the render sets. */
  node: LayerGroup | null;
  bounds: Bounds | null;
}

/**
 * A folder of layers, other groups and ordinary objects. Switching `visible` costs the same however
 * much it holds, and its children keep their own state.
 */
export class LayerGroup<Events extends Object3DEventMap = Object3DEventMap> extends Group<Events> {
  static {
    watchFields(this.prototype);
  }

  readonly isLayerGroup = true;
  /** Hears the pointer events that the layers inside leave unhandled. */
  readonly handlers: PointerHandlers;
  /** @internal The one viewport that draws and picks what is inside, such as its own tiles. */
  viewport: object | null = null;
  /** @internal */
  rowGroup: RowGroup | null = null;
  readonly #fader: Fader = new Fader(this);
  #matricesStale = false;

  constructor({id = '', visible = true, opacity = 1, ...handlers}: LayerGroupOptions = {}) {
    super();
    this.name = id;
    this.visible = visible;
    this.#fader.opacity = opacity;
    this.handlers = handlers;
    watchParent(this);
    const onChildren = (): void => {
      requestFrame(this);
      announce(this, 'children');
    };
    (this as Object3D).addEventListener('childadded', onChildren);
    (this as Object3D).addEventListener('childremoved', onChildren);
  }

  /** Multiplies the opacity of every layer inside. Setting it ends a fade. */
  get opacity(): number {
    return this.#fader.opacity;
  }

  set opacity(opacity: number) {
    this.#fader.opacity = opacity;
  }

  /** Resolves when the fade ends, or when another takes over from where it is. */
  fadeTo(opacity: number, milliseconds = DEFAULT_FADE): Promise<void> {
    return this.#fader.fadeTo(opacity, milliseconds);
  }

  /** Switches the group on, and fades to the opacity that it had. */
  fadeIn(milliseconds = DEFAULT_FADE): Promise<void> {
    return this.#fader.fadeIn(milliseconds);
  }

  /** Fades to nothing, then switches the group off and gives it its opacity back. */
  fadeOut(milliseconds = DEFAULT_FADE): Promise<void> {
    return this.#fader.fadeOut(milliseconds);
  }

  /** The bounds of all layers inside, hidden ones too, or null while there is no data. */
  getBounds(): Bounds | null {
    const inner = mapNodesIn(this).map(node => node.getBounds());
    return tightened(unionOf([...inner, this.rowGroup?.bounds ?? null]), this);
  }

  /** Leaves the parent, and disposes of every layer and group inside. */
  override dispose(): void {
    this.#fader.stop();
    this.removeFromParent();
    for (const node of mapNodesIn(this)) node.dispose();
    // An older three's Object3D has no `dispose` to send this.
    (this as Object3D).dispatchEvent({type: 'dispose'});
  }

  // three walks into invisible groups at every frame. This one stops it, and catches up later.
  override updateMatrixWorld(force?: boolean): void {
    if (this.visible) super.updateMatrixWorld(force === true || this.#matricesStale);
    this.#matricesStale = !this.visible;
  }

  /** A Raycaster ignores `visible`; false keeps it out of the children. */
  override raycast(): boolean {
    return this.visible;
  }

  override copy(source: Object3D, recursive?: boolean): this {
    if (source instanceof LayerGroup) {
      this.opacity = source.opacity;
      Object.assign(this.handlers, source.handlers);
    }
    return super.copy(source, recursive);
  }
}

/** Whether a node holds what belongs to another viewport than this. */
export function isForAnother(node: Object3D, viewport: object): boolean {
  return node instanceof LayerGroup && (node.viewport ?? viewport) !== viewport;
}

/** Gives a group the handlers of its latest render, in place of all that it had. */
export function replaceHandlers(group: LayerGroup, handlers: PointerHandlers): void {
  // It takes a frame for a viewport to learn that somebody listens for hover.
  if (handlers.onHover && !group.handlers.onHover) requestFrame(group);
  for (const name of Object.keys(group.handlers)) Reflect.deleteProperty(group.handlers, name);
  Object.assign(group.handlers, handlers);
}
