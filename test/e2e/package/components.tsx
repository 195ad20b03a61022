// What the compiler must infer and refuse with each version of React's types.
import {createRef} from 'react';
import type {MapRoot as Root, MapViewer} from 'three-strata';
import {MapRoot} from 'three-strata/fiber';
import type {ZoomWidget as Zoom} from 'three-strata/widgets';
import {MapCanvas, PopupWidget, ScatterplotLayer, ZoomWidget} from 'three-strata/react';

const cities = [{name: 'Zürich', at: [8.54, 47.37]}];

export const canvas = (
  <MapCanvas ref={createRef<MapViewer>()}>
    <ScatterplotLayer data={cities} getPosition={city => city.at} />
    <PopupWidget<{name: string}> getContent={info => info.object?.name}>text</PopupWidget>
    <ZoomWidget ref={createRef<Zoom>()} />
    {/* @ts-expect-error A city has no size. */}
    <ScatterplotLayer data={cities} getRadius={city => city.size} />
    {/* @ts-expect-error The ref is given a widget. */}
    <ZoomWidget ref={createRef<MapViewer>()} />
  </MapCanvas>
);

export const roots = [
  <MapRoot ref={createRef<Root>()} position={[0, 1, 0]} />,
  // @ts-expect-error A name is no position.
  <MapRoot position="here" />
];
