import {createElement, useContext, type ComponentProps, type ReactNode} from 'react';
import {FrameContext} from './map-canvas.ts';
import {FullscreenWidget as PlainFullscreen} from './widgets.ts';
import {withRef} from './with-ref.ts';

/** Gives the screen to the whole MapCanvas, with the DOM over the map, unless it has a `container`. */
export const FullscreenWidget = /* @__PURE__ */ withRef(function FullscreenWidget(
  props: ComponentProps<typeof PlainFullscreen>
): ReactNode {
  const frame = useContext(FrameContext);
  return createElement(PlainFullscreen, {...props, container: props.container ?? frame});
});
