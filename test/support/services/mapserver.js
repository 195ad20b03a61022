// A real MapServer behind a small CGI host. /wms has a default map; /mapserv needs ?map=world.
import {execFile, execFileSync} from 'node:child_process';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {CELL, cellAt, COLORS} from './board.js';
import {listen} from './listen.js';

const ODD_NAMES = ['007', 'a+b', 'r&d', 'ns:río grande', 'no#1'];

const layer = (name, data, rest) =>
  `LAYER NAME "${name}" TYPE POLYGON DATA "${data}" STATUS ON PROJECTION "init=epsg:4326" END ${rest} END`;
const fill = (color, rest = '') => `CLASS ${rest} STYLE COLOR ${color.join(' ')} END END`;
const metadata = entries =>
  `METADATA ${Object.entries(entries)
    .flat()
    .map(word => `"${word}"`)
    .join(' ')} END`;
const BY_LEVEL = `CLASSITEM "level" ${fill(COLORS[0], 'EXPRESSION "0"')} ${fill(COLORS[2], 'EXPRESSION "100"')}`;

const LAYERS = [
  layer(
    'board',
    'board',
    `TEMPLATE "none" CLASSITEM "shade"
    ${metadata({wms_title: 'Board', gml_include_items: 'all', wms_include_items: 'all', wms_attribution_title: 'The board makers'})}
    ${COLORS.map((color, at) => fill(color, `NAME "Shade ${at}" EXPRESSION "${at}"`)).join('\n')}`
  ),
  layer(
    'styled',
    'sheets',
    `${metadata({wms_layer_group: '/themes/plain'})} CLASSGROUP "green"
    ${fill(COLORS[1], 'NAME "Green" GROUP "green"')} ${fill(COLORS[4], 'NAME "Pink" GROUP "pink"')}`
  ),
  layer(
    'dated',
    'sheets',
    `${metadata({wms_timeitem: 'day', wms_timeextent: '2020-01-01/2021-01-01/P1Y', wms_timedefault: '2020-01-01'})} ${BY_LEVEL}`
  ),
  layer(
    'levels',
    'sheets',
    `${metadata({wms_dimensionlist: 'elevation', wms_elevation_item: 'level', wms_elevation_extent: '0,100', wms_elevation_units: 'm', wms_elevation_default: '100'})} ${BY_LEVEL}`
  ),
  layer('scaled', 'sheets', `MINSCALEDENOM 10000 MAXSCALEDENOM 5000000 ${fill(COLORS[5])}`),
  layer(
    'days',
    'sheets',
    `TEMPLATE "none" ${metadata({gml_include_items: 'all'})} ${fill(COLORS[6])}`
  ),
  layer('unclassed', 'sheets', ''),
  ...ODD_NAMES.map((name, at) => layer(name, 'sheets', fill(COLORS[at])))
];

const MAP = `MAP NAME "world" EXTENT -180 -90 180 90 UNITS DD SIZE 256 256 MAXSIZE 1024
  PROJECTION "init=epsg:4326" END
  OUTPUTFORMAT NAME "geojson" DRIVER "OGR/GEOJSON" MIMETYPE "application/json"
    FORMATOPTION "STORAGE=stream" FORMATOPTION "FORM=SIMPLE" END
  WEB ${metadata({
    ows_enable_request: '*',
    wms_title: 'Test world, café',
    wms_srs: 'EPSG:4326 CRS:84 EPSG:3857 EPSG:4258 EPSG:3035 EPSG:27700',
    wms_getfeatureinfo_formatlist: 'text/plain,application/vnd.ogc.gml,geojson'
  })} END
  ${LAYERS.join('\n')}
END`;

function writeShapes(folder, name, boxes) {
  const features = boxes.map(([[west, south, east, north], properties]) => {
    // prettier-ignore
    const ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
    return {type: 'Feature', properties, geometry: {type: 'Polygon', coordinates: [ring]}};
  });
  writeFileSync(
    join(folder, `${name}.json`),
    JSON.stringify({type: 'FeatureCollection', features})
  );
  // Short edges bend with a projection.
  const options = ['-segmentize', '1', '-oo', 'DATE_AS_STRING=YES', '-lco', 'SPATIAL_INDEX=YES'];
  execFileSync('ogr2ogr', [...options, `${name}.shp`, `${name}.json`], {cwd: folder});
}

export function startMapServer(folder) {
  const cells = [];
  for (let west = -180; west < 180; west += CELL) {
    for (let south = -90; south < 90; south += CELL) {
      cells.push([[west, south, west + CELL, south + CELL], cellAt([west + 1, south + 1])]);
    }
  }
  writeShapes(folder, 'board', cells);
  writeShapes(folder, 'sheets', [
    [[-60, -60, 60, 60], {day: '2020-01-01', level: 0}],
    [[-60, -60, 60, 60], {day: '2021-01-01', level: 100}]
  ]);
  writeFileSync(join(folder, 'world.map'), MAP);
  writeFileSync(
    join(folder, 'mapserver.conf'),
    'CONFIG ENV MS_MAP_NO_PATH "1" PROJ_NETWORK "OFF" END MAPS world "./world.map" END END'
  );

  return listen((url, response) => {
    const env = {
      PATH: process.env.PATH,
      MAPSERVER_CONFIG_FILE: join(folder, 'mapserver.conf'),
      REQUEST_METHOD: 'GET',
      QUERY_STRING: url.search.slice(1),
      SERVER_NAME: url.hostname,
      SERVER_PORT: url.port,
      SCRIPT_NAME: url.pathname,
      ...(url.pathname === '/wms' && {MS_MAPFILE: join(folder, 'world.map')})
    };
    execFile('mapserv', {env, cwd: folder, encoding: 'buffer', maxBuffer: 64e6}, (error, out) => {
      const end = out.indexOf('\r\n\r\n');
      if (end < 0) return response.writeHead(502).end(String(error));
      const head = out.subarray(0, end).toString();
      const status = Number(/^Status: (\d+)/im.exec(head)?.[1] ?? 200);
      response.writeHead(status, {'Content-Type': /^Content-Type: (.*)/im.exec(head)?.[1] ?? ''});
      response.end(out.subarray(end + 4));
    });
  });
}
