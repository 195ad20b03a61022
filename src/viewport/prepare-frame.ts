import type {Group, Object3D} from 'three';
import {isComposite, isLayer, UPDATE, type AnyLayer} from '../layer/any-layer.ts';
import {LayerGroup} from '../scene/layer-group.ts';
import {withinFrame} from '../scene/tree.ts';
import type {Viewport} from './viewport.ts';

/** What a walk of the shown layers found. */
export interface FrameReport {
  /** Whether any of them is still loading. */
  isLoading: boolean;
  /** Whether any of them, or a group, needs to know what is under the pointer. */
  wantsHover: boolean;
}

/**
 * Layers are drawn in tree order, and before the host's transparent objects: the map is their
 * ground. So their `renderOrder` counts up from -1 towards 0.
 */
const ORDER_STEP = 2 ** -24;

/** Gets every shown layer ready for a frame. It never enters what is switched off. */
export function prepareFrame(viewport: Viewport): FrameReport {
  const {map} = viewport;
  const report: FrameReport = {isLoading: false, wantsHover: false};
  let order = -1;

  const note = (layer: AnyLayer): void => {
    const {onHover, autoHighlight} = layer.props;
    report.isLoading ||= !layer.isLoaded;
    report.wantsHover ||= autoHighlight || Boolean(onHover);
  };

  const visit = (node: Object3D, outerOpacity: number): void => {
    if (!node.visible || (node !== map && 'isMapRoot' in node)) return;
    let opacity = outerOpacity;
    if (isLayer(node)) {
      node.renderOrder = order += ORDER_STEP;
      withinFrame(node, () => node[UPDATE](viewport, opacity * node.opacity));
      note(node);
    } else if (node instanceof LayerGroup) {
      opacity *= node.opacity;
      report.wantsHover ||= Boolean(node.handlers.onHover);
      if (isComposite(node)) node[UPDATE](viewport);
    }
    // three sorts by the nearest Group's order first, so all groups must have the same.
    if ((node as Partial<Group>).isGroup) node.renderOrder = map.renderOrder;

    // By index, and stepping back if a handler removes the child that it is told about.
    for (let at = 0; at < node.children.length; at++) {
      const child = node.children[at];
      visit(child, opacity);
      if (node.children[at] !== child) at--;
    }
    if (isComposite(node)) note(node);
  };

  visit(map, 1);
  return report;
}
