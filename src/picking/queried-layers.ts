import type {Object3D, Plane} from 'three';
import type {Rows} from '../data/rows.ts';
import {describe} from '../describe.ts';
import {isComposite, isLayer, STATE, SYNC, userLayerOf, type AnyLayer} from '../scene/any-layer.ts';
import type {LayerModel} from '../model/layer-model.ts';
import type {Layer} from '../layer/layer.ts';
import {isForAnother} from '../scene/layer-group.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {isShown, requestFrame} from '../scene/tree.ts';
import {Lens, type View} from '../view/lens.ts';
import {Clipping} from './clipping.ts';
import type {Figure} from '../view/figures/figure.ts';
import type {IdPass} from './id-pass.ts';
import {OccluderError, Occlusion} from './occlusion.ts';
import {Shape} from '../view/shape.ts';

export interface PickOptions {
  /** The layers or groups to look in. Default: the whole map. */
  layers?: readonly Object3D[];
  /** Your own objects, with all inside them, that block a hit where they stand before it. Default: none. */
  occluders?: readonly Object3D[] | null;
  /** `'cpu'` does without the GPU. Default: `'gpu'`, where the query has a use for it. */
  method?: 'gpu' | 'cpu';
}

export interface HiddenOption {
  /** Also looks in what is switched off, and waits for its `data` URL. Default: false. */
  includeHidden?: boolean;
}

export interface PickContext {
  map: MapRoot;
  viewport: object;
  idPass: IdPass;
  getView(): View;
  getClippingPlanes(): readonly Plane[];
  /** The viewport's layer filter. */
  shows(layer: AnyLayer): boolean;
}

/** A layer as one query sees it. */
export interface QueriedLayer {
  layer: Layer;
  userLayer: AnyLayer;
  model: LayerModel;
  lens: Lens;
  /** The elements that the layer shows in the view, or null for all. */
  chosen: readonly number[] | null;
  clipping?: Clipping | null;
  occlusion?: Occlusion | null;
  /** The rows and the tables' revision when the query began. */
  rows: Rows;
  revision: number;
}

/** `shownIn` is the view that the layer chooses its rows for. */
export function queriedLayerOf(
  layer: Layer,
  view: View,
  map: MapRoot,
  shownIn = view
): QueriedLayer {
  const model = layer[SYNC]();
  return {
    layer,
    userLayer: userLayerOf(layer),
    model,
    lens: Lens.of(view, layer.matrixWorld, map),
    chosen: model.choosesRows ? model.views.of(shownIn, map).choose() : null,
    rows: layer[STATE].rows,
    revision: model.tables.revision
  };
}

/** A shape for a layer to describe its elements on. `visit` gets what the clipping planes leave. */
export function shapeOf({lens, clipping}: QueriedLayer, visit: (figure: Figure) => void): Shape {
  if (!clipping) return new Shape(lens, visit);
  return new Shape(lens, figure => {
    const part = clipping.cut(figure);
    if (part) visit(part);
  });
}

/** Runs a layer's own code. If that throws, the layer alone fails, and this returns false. */
export function attempt({layer, model}: QueriedLayer, run: () => void): boolean {
  try {
    run();
    return true;
  } catch (thrown) {
    if (thrown instanceof OccluderError) throw thrown;
    model.fail(thrown);
    requestFrame(layer);
    return false;
  }
}

/** The layers that a query looks at, in draw order and up to date. */
export function findQueriedLayers(
  context: PickContext,
  view: View,
  options: PickOptions & HiddenOption
): QueriedLayer[] {
  const queriedLayers: QueriedLayer[] = [];
  if (!(view.width > 0 && view.height > 0)) return queriedLayers;
  const planes = context.getClippingPlanes();
  const clipping = planes.length > 0 ? new Clipping(view, planes) : null;
  const occluders = checkNodes(options.occluders ?? [], 'occluders must be an array of Object3Ds');
  const occlusion = occluders.length > 0 ? new Occlusion(view, occluders, clipping) : null;
  visitLayers(context, options, layer => {
    if (isLayer(layer) && layer.props.pickable && layer.layers.test(view.camera.layers)) {
      queriedLayers.push(
        Object.assign(queriedLayerOf(layer, view, context.map), {clipping, occlusion})
      );
    }
  });
  return queriedLayers;
}

/** Fetches the `data` of hidden layers, which nothing else would have asked for. */
export async function loadHidden(
  context: PickContext,
  options: PickOptions & HiddenOption
): Promise<void> {
  const fetches: Promise<void>[] = [];
  visitLayers(context, options, layer => {
    if (!layer.props.pickable || isShown(layer)) return;
    const {loader} = layer[STATE];
    loader.start();
    if (loader.fetching) fetches.push(loader.fetching);
  });
  if (fetches.length === 0) return;
  await Promise.all(fetches);
  // Composites may now render sublayers with URLs of their own.
  await loadHidden(context, options);
}

function visitLayers(
  context: PickContext,
  {layers, includeHidden = false}: PickOptions & HiddenOption,
  visit: (layer: AnyLayer) => void
): void {
  const {map} = context;
  const scope =
    layers && new Set(checkNodes(layers, 'layers must be an array of layers or groups'));
  const walk = (node: Object3D, isInScope: boolean): void => {
    if (!(node.visible || includeHidden) || (node !== map && 'isMapRoot' in node)) return;
    if (isForAnother(node, context.viewport)) return;
    const isAnyLayer = isLayer(node) || isComposite(node);
    if (isAnyLayer && !context.shows(userLayerOf(node))) return;
    node.updateWorldMatrix(false, false, true);
    const isWanted = isInScope || Boolean(scope?.has(node));
    if (isWanted && isComposite(node)) node[SYNC]();
    if (isWanted && isAnyLayer) visit(node);
    for (const child of node.children.slice()) walk(child, isWanted);
  };
  if (includeHidden || isShown(map)) walk(map, !scope);
}

function checkNodes(nodes: unknown, rule: string): Object3D[] {
  const isNode = (node: unknown): boolean =>
    Boolean((node as Partial<Object3D> | null)?.isObject3D);
  if (Array.isArray(nodes) && nodes.every(isNode)) return nodes as Object3D[];
  throw new TypeError(`${rule}, not ${describe(nodes, 1)}`);
}

/** Throws unless each value is a finite number. */
export function checkNumbers(values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    if (Number.isFinite(value)) continue;
    throw new TypeError(`A pick's ${name} must be a finite number, not ${describe(value)}`);
  }
}
