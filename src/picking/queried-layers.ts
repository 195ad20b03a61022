import type {Object3D, Plane} from 'three';
import type {Rows} from '../data/rows.ts';
import {describe} from '../describe.ts';
import {linkPeers} from '../model/row-choice.ts';
import {
  isComposite,
  isLayer,
  MODEL,
  STATE,
  SYNC,
  userLayerOf,
  type AnyLayer
} from '../scene/any-layer.ts';
import type {LayerModel} from '../model/layer-model.ts';
import type {GroupScope} from '../model/row-groups.ts';
import type {Layer} from '../layer/layer.ts';
import {isForAnother} from '../scene/layer-group.ts';
import type {MapRoot} from '../scene/map-root.ts';
import {isShown, pathFrom, requestFrame} from '../scene/tree.ts';
import {Lens, type Rect, type View} from '../view/lens.ts';
import {Clipping} from './clipping.ts';
import type {Figure} from '../view/figures/figure.ts';
import type {IdPass} from './id-pass.ts';
import {LayerOccluders} from './layer-occluders.ts';
import {OccluderError, Occlusion} from './occlusion.ts';
import {Shape} from '../view/shape.ts';

export interface PickOptions {
  /** The layers or groups to look in. Default: the whole map. */
  layers?: readonly Object3D[];
  /** Your own objects with all inside them, and layers that are named themselves, that block a hit where they stand before it. Default: none. */
  occluders?: readonly Object3D[] | null;
  /** `'cpu'` does without the GPU. Default: `'gpu'`, where the query has a use for it. */
  method?: 'gpu' | 'cpu';
}

export interface HiddenOption {
  /** Also looks in what is switched off, and waits for its `data` URL and its images. Default: false. */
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

/** A layer, on one copy of the world, as one query sees it. */
export interface QueriedLayer {
  layer: Layer;
  userLayer: AnyLayer;
  map: MapRoot;
  model: LayerModel;
  lens: Lens;
  /** The elements that the layer shows in the view, or null for all. */
  chosen: readonly number[] | null;
  /** Of a layer whose rows are in groups, those that the query's `layers` and `includeHidden` let in. */
  scoped?: ReadonlySet<number> | null;
  clipping?: Clipping | null;
  occlusion?: Occlusion | null;
  /** The rows and the tables' revision when the query began. */
  rows: Rows;
  revision: number;
}

/**
 * A layer on each copy of the world where it may touch a part of the screen. `shownIn` is the view
 * that it chooses its rows for.
 */
export function queriedCopiesOf(
  layer: Layer,
  map: MapRoot,
  {view, rect, shownIn = view}: {view: View; rect: Rect; shownIn?: View}
): QueriedLayer[] {
  const model = layer[SYNC]();
  const lens = Lens.of(view, layer.matrixWorld, map);
  const record = model.views.of(shownIn, map);
  return record.turnsIn(rect, lens).map(turn => ({
    layer,
    userLayer: userLayerOf(layer),
    map,
    model,
    lens: lens.copy(turn),
    chosen: record.chosenOn(turn),
    rows: layer[STATE].rows,
    revision: model.tables.revision
  }));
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

/** The layers that a query of a part of the screen looks at, in tree order and up to date. */
export function findQueriedLayers(
  context: PickContext,
  view: View,
  rect: Rect,
  options: PickOptions & HiddenOption
): QueriedLayer[] {
  if (!(view.width > 0 && view.height > 0)) return [];
  const planes = context.getClippingPlanes();
  const clipping = planes.length > 0 ? new Clipping(view, planes) : null;
  const occluders = checkNodes(options.occluders ?? [], 'occluders must be an array of Object3Ds');
  const layersIn = (scope: PickOptions & HiddenOption): Layer[] => {
    const layers: Layer[] = [];
    visitLayers(context, scope, layer => isLayer(layer) && layers.push(layer));
    return layers;
  };
  const copiesOf = (layer: Layer, scope: GroupScope): QueriedLayer[] =>
    layer.layers.test(view.camera.layers)
      ? queriedCopiesOf(layer, context.map, {view, rect}).map(copy =>
          Object.assign(copy, {clipping}, rowsInScope(copy, scope))
        )
      : [];

  const pickable = layersIn(options).filter(({props}) => props.pickable);
  const named = occluders.filter(node => isLayer(node) || isComposite(node));
  const blocking = named.length > 0 ? layersIn({layers: named}) : [];
  // Labels make room for those of any layer in their group, also of one that is not looked in.
  if ([...pickable, ...blocking].some(layer => layer[SYNC]().choiceGroup !== null)) {
    linkPeers(
      layersIn({})
        .filter(layer => layer[MODEL].choiceGroup !== null)
        .map(layer => layer[SYNC]())
    );
  }
  const queriedLayers = pickable.flatMap(layer => copiesOf(layer, options));
  if (occluders.length === 0) return queriedLayers;

  const tree = blocking.length > 0 ? layersIn({includeHidden: options.includeHidden}) : [];
  const blockers = blocking.flatMap(layer => copiesOf(layer, {layers: named}));
  const layers = new LayerOccluders(blockers, rect, tree);
  const occlusion = new Occlusion(view, occluders, layers, clipping);
  return queriedLayers.map(queried => Object.assign(queried, {occlusion}));
}

/** Narrows or widens a layer whose rows are in groups to those that a query looks in. */
function rowsInScope({model, chosen}: QueriedLayer, scope: GroupScope): Partial<QueriedLayer> {
  const {rowGroups, tables} = model;
  const scoped = rowGroups?.rowsIn(scope);
  if (!rowGroups || !scoped || !chosen) return {scoped};
  // Hidden labels had no part in the choice, and give way to none.
  const hidden = [...scoped].filter(
    row => !rowGroups.isShown(row) && tables.rows.faults.at(row) === 0
  );
  return {scoped, chosen: [...chosen, ...tables.elementsOf(hidden)].sort((a, b) => a - b)};
}

/** Milliseconds between looks at a hidden layer's images, as it gets no frames to tell of them. */
const IMAGE_POLL = 20;

/** Fetches the `data` and the images of hidden layers, which nothing else would have asked for. */
export async function loadHidden(
  context: PickContext,
  options: PickOptions & HiddenOption
): Promise<void> {
  const fetches: Promise<void>[] = [];
  visitLayers(context, options, layer => {
    if (!layer.props.pickable || isShown(layer)) return;
    const {loader} = layer[STATE];
    loader.start();
    if (loader.fetching) return void fetches.push(loader.fetching);
    layer[SYNC]();
    if ((layer as {awaitsImages?: boolean}).awaitsImages)
      fetches.push(new Promise(resolve => setTimeout(resolve, IMAGE_POLL)));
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
  const aroundScope = new Set<Object3D | null>(layers?.flatMap(pathFrom));
  const walk = (node: Object3D, isInScope: boolean): void => {
    if (!(node.visible || includeHidden) || (node !== map && 'isMapRoot' in node)) return;
    if (isForAnother(node, context.viewport)) return;
    const isAnyLayer = isLayer(node) || isComposite(node);
    if (isAnyLayer && !context.shows(userLayerOf(node))) return;
    node.updateWorldMatrix(false, false, true);
    const mayDrawForScope =
      isAnyLayer && aroundScope.has(node.parent) && 'rowGroupOf' in node.props;
    const isWanted = isInScope || Boolean(scope?.has(node)) || mayDrawForScope;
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
