import {
  createElement,
  useImperativeHandle,
  useLayoutEffect,
  useState,
  type ReactNode,
  type Ref
} from 'react';
import {describe} from '../src/describe.ts';
import type {AnyLayer} from '../src/index.ts';
import {STATE} from '../src/scene/any-layer.ts';
import {inherit, withoutUndefined} from '../src/props/default-props.ts';
import {whileRendering} from '../src/layer/layer-state.ts';
import {checkPropNames, checkTriggerNames} from '../src/layer/prop-warnings.ts';
import {useInheritance} from './layer-defaults.ts';
import {useStage} from './stage.ts';
import {useDisposal} from './use-disposal.ts';
import {withRef} from './with-ref.ts';

/**
 * Makes a component of a layer class. It takes the class's props, generic as they are, and its `ref`
 * gives the live layer. Call it once, outside of any component.
 */
export function layerComponent<Props extends object, Instance extends AnyLayer>(
  Class: new (props?: Props) => Instance
): (props: Props & {ref?: Ref<NoInfer<Instance>>}) => ReactNode {
  const name = (Class as {layerName?: string} | undefined)?.layerName;
  if (name === undefined) {
    throw new TypeError(`layerComponent: expected a layer class, not ${describe(Class)}`);
  }

  function LayerComponent({ref, ...props}: Props & {ref?: Ref<Instance>}): ReactNode {
    const {Slot} = useStage(`<${name}>`);
    const inheritance = useInheritance();
    // React may throw a render away. Until one is committed, the layer neither loads nor warns.
    const [layer] = useState(() => {
      const first = inherit(inheritance.props, withoutUndefined(props));
      return whileRendering(
        () => new Class({...first, data: undefined, updateTriggers: undefined} as Props)
      );
    });

    useLayoutEffect(() => {
      layer[STATE].replace(props, inheritance);
      // What is inherited may be meant for other layers.
      checkPropNames(layer, props, layer[STATE].defaults);
      checkTriggerNames(layer, {...layer.props, updateTriggers: layer[STATE].given.updateTriggers});
    });
    useImperativeHandle(ref, () => layer, [layer]);
    useDisposal(() => layer.dispose());
    return createElement(Slot, {node: layer});
  }
  return withRef(LayerComponent, name);
}
