import {createElement, useId, useImperativeHandle, useState, type ReactNode, type Ref} from 'react';
import {describe} from '../src/describe.ts';
import type {Widget} from '../src/index.ts';
import {useStage} from './stage.ts';
import {usePropChanges} from './use-prop-changes.ts';
import {withRef} from './with-ref.ts';

/**
 * Makes a component of a widget class. It takes the class's props, and its `ref` gives the live
 * widget. Call it once, outside of any component.
 */
export function widgetComponent<Props extends {id?: string} | undefined, Instance extends Widget>(
  Class: new (props: Props) => Instance
): (props: NonNullable<Props> & {ref?: Ref<NoInfer<Instance>>}) => ReactNode {
  if (typeof Class !== 'function') {
    throw new TypeError(`widgetComponent: expected a widget class, not ${describe(Class)}`);
  }
  type ComponentProps = NonNullable<Props> & {ref?: Ref<Instance>};

  function WidgetComponent(props: ComponentProps): ReactNode {
    // Two of a kind would otherwise share their class's default id.
    const ownId = useId();
    const id = props.id ?? ownId;
    return createElement(KeyedWidget, {...props, id, key: id});
  }

  const KeyedWidget = withRef(function KeyedWidget({ref, ...props}: ComponentProps): ReactNode {
    const {WidgetSlot} = useStage(`<${Class.name}>`);
    const [widget] = useState(() => new Class(props as unknown as Props));
    usePropChanges(props, changes => widget.setProps?.(changes));
    useImperativeHandle(ref, () => widget, [widget]);
    return createElement(WidgetSlot, {widget});
  });
  return withRef(WidgetComponent, Class.name);
}
