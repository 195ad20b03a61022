// What the compiler must infer and refuse. `npm run typecheck` reads this; nothing runs it.
import {createRef} from 'react';
import {CompositeLayer, type LayerProps, type MapViewer, type Widget} from 'three-strata';
import {MapRoot} from 'three-strata/fiber';
import type * as classes from 'three-strata/layers';
import {
  HexagonLayer,
  layerComponent,
  LayerDefaults,
  MapCanvas,
  PathLayer,
  PopupWidget,
  ScatterplotLayer,
  SelectionWidget,
  TripsLayer,
  widgetComponent,
  ZoomWidget
} from 'three-strata/react';
import {expectTypeOf} from 'vitest';

interface City {
  name: string;
  at: [number, number];
}
declare const cities: City[];

interface BadgeProps<Row> extends LayerProps<Row> {
  getBadge?: (row: Row) => string;
}
class Badges<Row = unknown> extends CompositeLayer<Row, BadgeProps<Row>> {
  renderLayers(): null {
    return null;
  }
}
const BadgeLayer = layerComponent(Badges);

declare const Note: new (props: {id?: string; text: string}) => Widget;
const NoteWidget = widgetComponent(Note);

export const accepted = (
  <MapCanvas ref={createRef<MapViewer>()}>
    <LayerDefaults loaders={[]} pickable>
      <ScatterplotLayer
        data={cities}
        getPosition={city => (expectTypeOf(city).toEqualTypeOf<City>(), city.at)}
        onClick={info => info.picked && expectTypeOf(info.object).toEqualTypeOf<City>()}
        ref={layer => {
          expectTypeOf(layer).toEqualTypeOf<classes.ScatterplotLayer<City> | null>();
        }}
      />
      <ScatterplotLayer<City> data="/cities.json" getPosition={city => city.at} />
      <ScatterplotLayer
        data={cities}
        ref={createRef<classes.ScatterplotLayer<City>>()}
        getPosition={city => city.at}
      />
      <PathLayer data={cities} getPath={city => [city.at]} />
      <PopupWidget<City> getContent={info => info.object?.name}>text</PopupWidget>
      <SelectionWidget<City> onSelect={hits => hits.map(hit => hit.object.name)} />
      <NoteWidget text="a" />
      <ZoomWidget placement="top-right" />
      <TripsLayer data={cities} getPath={city => [city.at]} />
      <HexagonLayer data={cities} getPosition={city => city.at} />
      <BadgeLayer data={cities} getBadge={city => city.name} />
    </LayerDefaults>
  </MapCanvas>
);

export const refused = (
  <MapRoot origin={[8, 47]} position={[0, 1, 0]}>
    {/* @ts-expect-error A city has no size. */}
    <ScatterplotLayer data={cities} getRadius={city => city.size} />
    {/* @ts-expect-error The trigger names no accessor. */}
    <ScatterplotLayer updateTriggers={{getColour: 1}} />
    {/* @ts-expect-error A layer has no children. */}
    <ScatterplotLayer>text</ScatterplotLayer>
    {/* @ts-expect-error A name is no position. */}
    <ScatterplotLayer data={cities} getPosition={city => city.name} />
    {/* @ts-expect-error Its text is required. */}
    <NoteWidget />
  </MapRoot>
);
