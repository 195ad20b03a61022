import {
  createElement,
  useImperativeHandle,
  useLayoutEffect,
  useState,
  type ReactNode,
  type Ref
} from 'react';
import {LayerGroup as Group, type LayerGroupOptions} from '../src/index.ts';
import {replaceHandlers} from '../src/scene/layer-group.ts';
import {useListedLayers, type ListedLayersProps} from './listed-layers.ts';
import {useStage} from './stage.ts';
import {useDisposal} from './use-disposal.ts';
import {usePropChanges} from './use-prop-changes.ts';
import {withRef} from './with-ref.ts';

export interface LayerGroupProps extends LayerGroupOptions, ListedLayersProps {
  ref?: Ref<Group>;
  children?: ReactNode;
}

/** A folder of the layers and groups below it. Its `ref` gives the live group. */
export const LayerGroup = /* @__PURE__ */ withRef(function LayerGroup({
  ref,
  children,
  ...props
}: LayerGroupProps): ReactNode {
  const {Slot} = useStage('<LayerGroup>');
  const group = useGroup(() => new Group(), props);
  useImperativeHandle(ref, () => group, [group]);
  return createElement(Slot, {node: group}, children);
});

/** Owns a group, and keeps it in step with its props. */
export function useGroup<Made extends Group>(
  create: () => Made,
  props: LayerGroupOptions & ListedLayersProps
): Made {
  const {id = '', visible = true, opacity = 1, layers, ...handlers} = props;
  const [group] = useState(create);

  usePropChanges({name: id, visible, opacity}, changes => Object.assign(group, changes));
  useLayoutEffect(() => replaceHandlers(group, handlers));
  useListedLayers(() => group, layers);
  useDisposal(() => group.dispose());
  return group;
}
