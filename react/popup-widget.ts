import {createElement, Fragment, useMemo, type ReactNode, type Ref} from 'react';
import {createPortal} from 'react-dom';
import type * as widgets from '../widgets/index.ts';
import {useViewer} from './map-canvas.ts';
import {PopupWidget as PlainPopup} from './widgets.ts';
import {withRef} from './with-ref.ts';

export interface PopupWidgetProps<Row = unknown> extends widgets.PopupWidgetProps<Row> {
  ref?: Ref<widgets.PopupWidget<Row>>;
  /** What it says at `position`, in place of `content`. */
  children?: ReactNode;
}

/** A bubble at a place on the map. Under react-dom it can hold JSX, with its state and context. */
export const PopupWidget = /* @__PURE__ */ withRef(function PopupWidget<Row = unknown>({
  children,
  ...props
}: PopupWidgetProps<Row>): ReactNode {
  const page = useViewer()?.element.ownerDocument;
  const holder = useMemo(() => page?.createElement('div'), [page]);
  const content = children === undefined ? props.content : holder;
  return createElement(
    Fragment,
    null,
    createElement(PlainPopup<Row>, {...props, content}),
    holder && createPortal(children, holder)
  );
});
