import {createElement, useContext, type ComponentProps, type ReactNode} from 'react';
import {FrameContext} from './map-canvas.ts';
import {FullscreenWidget as PlainFullscreen} from './widgets.ts';

/** Gives the screen to the whole MapCanvas, with the DOM over the map, unless it has a `container`. */
export function FullscreenWidget(props: ComponentProps<typeof PlainFullscreen>): ReactNode {
  const frame = useContext(FrameContext);
  return createElement(PlainFullscreen, {...props, container: props.container ?? frame});
}
