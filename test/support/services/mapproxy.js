// A real MapProxy in front of the MapServer: WMTS by query and by path, XYZ, TMS and its own WMS.
import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {PYTHON} from '../../../scripts/map-servers.js';

const SERVE = `
import socketserver, sys
from wsgiref.simple_server import WSGIServer, make_server
from mapproxy.wsgiapp import make_wsgi_app
class Server(socketserver.ThreadingMixIn, WSGIServer):
    request_queue_size = 64
server = make_server('127.0.0.1', 0, make_wsgi_app(sys.argv[1]), Server)
print(server.server_port, flush=True)
server.serve_forever()`;

const configure = (wms, folder) => ({
  services: {
    wmts: {
      kvp: true,
      restful: true,
      featureinfo_formats: [{mimetype: 'application/json', suffix: 'json'}]
    },
    tms: {use_grid_names: true},
    wms: {srs: ['EPSG:4326'], md: {title: 'Test proxy'}}
  },
  layers: ['board', 'r&d'].map((name, at) => ({name, title: name, sources: [`cache${at}`]})),
  caches: {
    cache0: {grids: ['webmercator', 'geodetic', 'laea'], sources: ['board']},
    cache1: {grids: ['webmercator'], sources: ['odd']}
  },
  sources: {
    board: {
      type: 'wms',
      wms_opts: {featureinfo: true, featureinfo_format: 'geojson'},
      req: {url: wms, layers: 'board', transparent: true}
    },
    odd: {type: 'wms', req: {url: wms, layers: 'r&d', transparent: true}}
  },
  grids: {
    webmercator: {base: 'GLOBAL_WEBMERCATOR', num_levels: 12},
    geodetic: {srs: 'EPSG:4326', bbox: [-180, -90, 180, 90], origin: 'nw', min_res: 0.703125},
    // Levels that do not halve, on a grid whose northing comes first.
    laea: {srs: 'EPSG:3035', bbox: [1e6, 1e6, 8e6, 6e6], origin: 'nw', res: [25000, 10000, 4000]}
  },
  globals: {
    image: {paletted: false},
    cache: {base_dir: join(folder, 'tiles'), meta_size: [2, 2], meta_buffer: 0}
  }
});

export async function startMapProxy(folder, wms) {
  const config = join(folder, 'mapproxy.yaml');
  // JSON is YAML.
  writeFileSync(config, JSON.stringify(configure(wms, folder)));
  const child = spawn(PYTHON, ['-c', SERVE, config], {env: {PATH: process.env.PATH}});
  const stop = () => child.kill();
  process.once('exit', stop);
  let log = '';
  child.stderr.on('data', text => (log += text));
  const port = await new Promise((resolve, reject) => {
    child.stdout.once('data', resolve);
    child.once('exit', () => reject(new Error(`MapProxy did not start: ${log}`)));
  });
  return {
    url: `http://127.0.0.1:${Number(port)}`,
    async close() {
      process.off('exit', stop);
      if (stop()) await once(child, 'exit');
    }
  };
}
