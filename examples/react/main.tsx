import {StrictMode, Suspense, use, useMemo, useRef, useState, useSyncExternalStore} from 'react';
import {createRoot} from 'react-dom/client';
import type {MapViewer, ViewState} from 'three-strata';
import {
  AttributionWidget,
  CompassWidget,
  FullscreenWidget,
  LayerDefaults,
  LayerGroup,
  MapCanvas,
  PopupWidget,
  ScaleWidget,
  ScatterplotLayer,
  TextLayer,
  TileSourceLayer,
  ZoomWidget
} from 'three-strata/react';
import {countryOf, loadingCities, type City} from '../common/large-cities.ts';
import {getTheme, watchTheme} from '../common/theme.ts';

const START = {longitude: 62, latitude: 28, zoom: 2.9, pitch: 0, bearing: 0};
const COLORS = {
  light: {city: '#2478b8aa', capital: '#e8830cdd', ink: '#1c2532', paper: '#f7f5f0'},
  dark: {city: '#5ec8e5aa', capital: '#ffc857dd', ink: '#e8eef7', paper: '#0b1522'}
};
const useTheme = () => useSyncExternalStore(watchTheme, getTheme);
const radiusOf = (city: City): number => 1 + Math.sqrt(city.population) / 400;
const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

interface CitiesProps {
  cities: City[];
  least: number;
  hasLabels: boolean;
  onPick: (city: City) => void;
}

/** An ordinary component, made of layers. Its inline accessors do not run again when it renders. */
function Cities({cities, least, hasLabels, onPick}: CitiesProps) {
  const theme = useTheme();
  const colors = COLORS[theme];
  return (
    <LayerGroup id="Cities">
      <LayerDefaults
        getFilterValue={(city: City) => city.population}
        filterRange={[least, Infinity]}
      >
        <ScatterplotLayer
          data={cities}
          radiusUnits="pixels"
          getRadius={radiusOf}
          getFillColor={city => (city.isCapital ? colors.capital : colors.city)}
          updateTriggers={{getFillColor: theme}}
          pickable
          autoHighlight
          highlightColor={colors.ink}
          onClick={info => info.picked && onPick(info.object)}
        />
        {hasLabels && (
          <TextLayer
            data={cities}
            getText={city => city.name}
            getCollisionPriority={city => city.population}
            getPixelOffset={city => [0, -radiusOf(city) - 8]}
            getSize={12}
            getColor={colors.ink}
            fontFamily="system-ui, sans-serif"
            outlineWidth={2}
            outlineColor={colors.paper}
            collisionPadding={10}
          />
        )}
      </LayerDefaults>
    </LayerGroup>
  );
}

function Search({cities, onPick}: Pick<CitiesProps, 'cities' | 'onPick'>) {
  const [query, setQuery] = useState('');
  const found = useMemo(() => {
    const start = plain(query.trim());
    return start ? cities.filter(city => plain(city.name).startsWith(start)).slice(0, 5) : [];
  }, [cities, query]);
  return (
    <search>
      <input
        type="search"
        aria-label="City"
        placeholder="Name of a city"
        value={query}
        onChange={event => setQuery(event.target.value)}
      />
      {found.map(city => (
        <button key={String(city.position)} onClick={() => (setQuery(''), onPick(city))}>
          {city.name}, {countryOf(city)}
        </button>
      ))}
    </search>
  );
}

function App() {
  const cities = use(loadingCities);
  const theme = useTheme();
  const viewer = useRef<MapViewer>(null);
  const [view, setView] = useState<ViewState>(START);
  const [least, setLeast] = useState(300_000);
  const [hasLabels, setHasLabels] = useState(true);
  const [chosen, setChosen] = useState<City | null>(null);

  function visit(city: City): void {
    const [longitude, latitude] = city.position;
    setChosen(city);
    setLeast(Math.min(least, Math.floor(city.population / 1e5) * 1e5));
    void viewer.current?.flyTo({longitude, latitude, zoom: 6});
  }

  return (
    <MapCanvas
      // `window.viewer` is for the console, and for tests.
      ref={live => void Object.assign(window, {viewer: (viewer.current = live)})}
      viewState={view}
      onViewStateChange={change => setView(change.viewState)}
      pickingRadius={6}
      antialias={false}
    >
      <TileSourceLayer id="Base map" data="/wms" layers={['base']} styles={[theme]} />
      <Cities cities={cities} least={least} hasLabels={hasLabels} onPick={setChosen} />

      <ZoomWidget placement="top-right" />
      <CompassWidget placement="top-right" />
      <FullscreenWidget placement="top-right" />
      <ScaleWidget />
      <AttributionWidget attributions={['Cities: GeoNames, CC BY 4.0']} />
      {chosen && (
        <PopupWidget position={chosen.position} offset={26} onClose={() => setChosen(null)}>
          <strong>{chosen.name}</strong>, {countryOf(chosen)}
          <br />
          {chosen.population.toLocaleString('en')} people
        </PopupWidget>
      )}

      <aside className="panel">
        <h1>Find a city</h1>
        <p>
          {view.latitude.toFixed(2)}°, {view.longitude.toFixed(2)}° at zoom {view.zoom.toFixed(1)}
        </p>
        <Search cities={cities} onPick={visit} />
        <label>
          At least {least.toLocaleString('en')} people
          <input
            type="range"
            min={1e5}
            max={5e6}
            step={1e5}
            value={least}
            onChange={event => setLeast(event.target.valueAsNumber)}
          />
        </label>
        <label>
          <input type="checkbox" checked={hasLabels} onChange={() => setHasLabels(!hasLabels)} />{' '}
          Names
        </label>
      </aside>
    </MapCanvas>
  );
}

createRoot(document.getElementById('map') as HTMLElement).render(
  <StrictMode>
    <Suspense fallback={<p className="panel">Loading…</p>}>
      <App />
    </Suspense>
  </StrictMode>
);
