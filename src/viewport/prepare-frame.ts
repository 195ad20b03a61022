import type {Group, Object3D} from 'three';
import {addInterest, noInterest, type Interest} from '../events/pointer-info.ts';
import {orderPainters} from '../gpu/paint-order.ts';
import type {Painter} from '../gpu/painter.ts';
import {shareDraws} from '../gpu/share-draws.ts';
import type {Layer} from '../layer/layer.ts';
import {linkPeers} from '../model/row-choice.ts';
import {isComposite, isLayer, ownerOf, SKIP, UPDATE, type AnyLayer} from '../scene/any-layer.ts';
import {isForAnother, LayerGroup} from '../scene/layer-group.ts';
import {withinFrame} from '../scene/tree.ts';
import type {View} from '../view/lens.ts';
import type {Viewport} from './viewport.ts';

/** What a walk of the shown layers found. */
export interface FrameReport {
  /** Those that the user made, in draw order. */
  layers: AnyLayer[];
  /** Whether any of them is still loading. */
  isLoading: boolean;
  /** What they and their groups listen for. */
  interest: Interest;
}

export function emptyReport(): FrameReport {
  return {layers: [], isLoading: false, interest: noInterest()};
}

/**
 * Layers are drawn in tree order, and before the host's transparent objects: the map is their
 * ground. So their `renderOrder` is between -1 and 0. Each ancestor shares its range out among its
 * children, so that the maps of a scene are in tree order too, with no need to know of each other.
 */
function orderRangeOf(node: Object3D): {start: number; length: number} {
  if (!node.parent) return {start: -1, length: 0.5};
  const {children} = node.parent;
  const outer = orderRangeOf(node.parent);
  const length = outer.length / (children.length + 1);
  return {start: outer.start + length * (children.indexOf(node) + 1), length};
}

const MAX_LAYERS = 2 ** 20;
/** Leaves float64 the room to order the parts of a layer. */
const MIN_ORDER_STEP = 2 ** -48;

/** Gets every shown layer ready for a frame. It never enters what is switched off. */
export function prepareFrame(viewport: Viewport, getView: () => View): FrameReport {
  const {map} = viewport;
  const report = emptyReport();
  const range = orderRangeOf(map);
  const step = Math.max(range.length / MAX_LAYERS, MIN_ORDER_STEP);
  let order = range.start;
  const painters: Painter[] = [];

  const visit = (node: Object3D, outerOpacity: number, isSublayer: boolean): void => {
    if (!node.visible || (node !== map && 'isMapRoot' in node)) return;
    const userLayer = !isSublayer && (isLayer(node) || isComposite(node)) ? node : null;
    if (isForAnother(node, viewport) || (userLayer && !viewport.shows(userLayer))) {
      node.traverseVisible(part => isLayer(part) && part[SKIP]());
      return;
    }

    let opacity = outerOpacity;
    if (isLayer(node)) {
      if (isSublayer) followShadows(node);
      const painter = withinFrame(node, () => node[UPDATE](viewport, opacity * node.opacity));
      if (painter) painters.push(painter);
    } else if (node instanceof LayerGroup) {
      opacity *= node.opacity;
      addInterest(report.interest, node.handlers);
      if (isComposite(node)) node[UPDATE](viewport);
    }
    // three sorts by the nearest Group's order first, so all groups must have the same.
    if ((node as Partial<Group>).isGroup) node.renderOrder = map.renderOrder;

    // By index, and stepping back if a handler removes the child that it is told about.
    for (let at = 0; at < node.children.length; at++) {
      const child = node.children[at];
      visit(child, opacity, isSublayer || isComposite(node));
      if (node.children[at] !== child) at--;
    }

    if (!userLayer) return;
    const {props} = userLayer;
    report.layers.push(userLayer);
    report.isLoading ||= !userLayer.isLoaded;
    report.interest.hover ||= props.autoHighlight;
    addInterest(report.interest, props);
  };

  visit(map, 1, false);
  chooseRows(painters, viewport, getView);
  // A handler may have disposed of a layer that the walk had passed.
  const drawn = painters.filter(({model}) => model.count > 0);
  shareDraws(
    orderPainters(drawn, () => (order += step)),
    viewport.renderer
  );
  for (const painter of drawn) painter.prepare(viewport.renderer);
  return report;
}

/** Places labels and the like now, so that the draw finds them in the view's record. */
function chooseRows(painters: Painter[], {map}: Viewport, getView: () => View): void {
  const choosers = painters.filter(({model}) => model.choosesRows);
  if (choosers.length === 0) return;
  const view = getView();
  linkPeers(choosers.map(({model}) => model));
  for (const {layer} of choosers) layer.updateWorldMatrix(true, false, true);
  withinFrame(map, () => {
    // What a layer has chosen may need other uniforms, and that another choice.
    for (let turn = 0; turn < 2; turn++) {
      for (const {model} of choosers) model.sync(map.plane);
      for (const {model} of choosers) model.views.of(view, map).choose();
    }
  });
}

/** What the composites above each sublayer said of shadows at the last frame. */
const handedDown = new WeakMap<Object3D, {castShadow: boolean; receiveShadow: boolean}>();

/** Hands a change of a composite's shadows on. What is set on the sublayer itself stands until then. */
function followShadows(layer: Layer): void {
  for (const name of ['castShadow', 'receiveShadow'] as const) {
    let isOn = false;
    for (let owner = ownerOf(layer); owner && !isOn; owner = ownerOf(owner)) isOn = owner[name];
    const before = handedDown.get(layer) ?? {castShadow: false, receiveShadow: false};
    if (isOn === before[name]) continue;
    handedDown.set(layer, {...before, [name]: isOn});
    withinFrame(layer, () => (layer[name] = isOn));
  }
}
