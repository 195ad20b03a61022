import {Canvas, useThree} from '@react-three/fiber';
import {StrictMode, use, useEffect, useMemo, useState} from 'react';
import {createRoot} from 'react-dom/client';
import {OrbitControls} from 'three/addons/controls/OrbitControls.js';
import {MapRoot as Map, type Bounds} from 'three-strata';
import {
  ColumnLayer,
  MapRoot,
  TileSourceLayer,
  TooltipWidget,
  useViewport
} from 'three-strata/fiber';
import {countryOf, loadingCities, type City} from '../common/large-cities.ts';

const EUROPE: Bounds = [-12, 35, 42, 62];
const [WEST, SOUTH, EAST, NORTH] = EUROPE;
const ORIGIN = [15, 50.4];
/** The scene is in metres, and a thousand kilometres of the map are half of one. */
const SCALE = 0.5e-6;
/** Mercator makes a metre longer towards the poles, also upwards. The cosine undoes that. */
const heightOf = ({population, position}: City): number =>
  (population / 12) * Math.cos((position[1] * Math.PI) / 180);

/** The camera stands further back on an upright screen, where the table would not fit. */
const DISTANCE = Math.max(1, (1.2 * innerHeight) / innerWidth);

/** The sheet's corners, in the scene. */
const [NEAR, FAR] = [
  [EAST, SOUTH],
  [WEST, NORTH]
].map(corner => new Map({origin: ORIGIN}).toLocal(corner).multiplyScalar(SCALE));

function Table() {
  const [width, depth] = [NEAR.x - FAR.x + 0.12, NEAR.z - FAR.z + 0.12];
  return (
    <group position={[(NEAR.x + FAR.x) / 2, -0.002, (NEAR.z + FAR.z) / 2]}>
      <mesh position-y={-0.03}>
        <boxGeometry args={[width, 0.06, depth]} />
        <meshStandardMaterial color="#8a5a36" />
      </mesh>
      {[0, 1, 2, 3].map(leg => (
        <mesh
          key={leg}
          position={[width * (leg % 2 ? 0.45 : -0.45), -0.4, depth * (leg < 2 ? 0.45 : -0.45)]}
        >
          <cylinderGeometry args={[0.04, 0.025, 0.7]} />
          <meshStandardMaterial color="#6f472a" />
        </mesh>
      ))}
    </group>
  );
}

/** An ordinary mesh inside the map, where the unit is a metre of the Earth. */
function Pin({city}: {city: City}) {
  const {map} = useViewport();
  return (
    <mesh
      position={map.toLocal([...city.position, heightOf(city)]).add({x: 0, y: 9e4, z: 0})}
      rotation-x={Math.PI}
    >
      <coneGeometry args={[4e4, 14e4]} />
      <meshStandardMaterial color="#e5484d" />
    </mesh>
  );
}

function Cities() {
  const all = use(loadingCities);
  const cities = useMemo(
    () => all.filter(({position: [x, y]}) => x > WEST && x < EAST && y > SOUTH && y < NORTH),
    [all]
  );
  const [pinned, setPinned] = useState(() => cities.find(city => city.name === 'Berlin'));
  return (
    <>
      <ColumnLayer
        data={cities}
        radius={15_000}
        diskResolution={8}
        getElevation={heightOf}
        getFillColor={city => (city.isCapital ? '#ffb020' : '#2f8fc0')}
        pickable
        autoHighlight
        highlightColor="#e5484d"
        onClick={info => info.picked && setPinned(info.object)}
      />
      <TooltipWidget
        getTooltip={info => {
          const city = info.object as City;
          return `${city.name}, ${countryOf(city)}\n${city.population.toLocaleString('en')} people`;
        }}
      />
      {pinned && <Pin city={pinned} />}
    </>
  );
}

function Controls() {
  const camera = useThree(state => state.camera);
  const canvas = useThree(state => state.gl.domElement);
  const invalidate = useThree(state => state.invalidate);
  useEffect(() => {
    const controls = new OrbitControls(camera, canvas);
    Object.assign(controls, {maxPolarAngle: 1.45, minDistance: 0.3, maxDistance: 10});
    controls.addEventListener('change', () => invalidate());
    return () => controls.dispose();
  }, [camera, canvas, invalidate]);
  return null;
}

/** For the console, and for tests. */
function Expose() {
  const viewport = useViewport();
  useEffect(() => {
    const whenIdle = async (): Promise<void> => {
      do await new Promise(requestAnimationFrame);
      while (!viewport.isIdle);
    };
    Object.assign(window, {viewer: {viewport, whenIdle}});
  }, [viewport]);
  return null;
}

createRoot(document.getElementById('map') as HTMLElement).render(
  <StrictMode>
    <Canvas
      frameloop="demand"
      camera={{
        position: [0.5 * DISTANCE, 1.7 * DISTANCE, 2.5 * DISTANCE],
        fov: 35,
        near: 0.05,
        far: 30
      }}
    >
      <hemisphereLight intensity={1.6} />
      <directionalLight position={[2, 4, 3]} intensity={1.8} />
      <Controls />
      <Table />
      <MapRoot origin={ORIGIN} scale={SCALE} pickingRadius={4}>
        <TileSourceLayer data="/wms" layers={['base']} styles={['light']} extent={EUROPE} />
        <Cities />
        <Expose />
      </MapRoot>
    </Canvas>
    <aside className="panel">
      <h1>A map on a table</h1>
      <p>
        Each column is a city, as tall as it is large. Drag to walk around; click one to pin it.
      </p>
    </aside>
    <footer className="credits">Cities: GeoNames, CC BY 4.0 · Countries: Natural Earth</footer>
  </StrictMode>
);
