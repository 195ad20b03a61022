import {defineConfig} from 'vite';
import {aliases} from '../scripts/aliases.js';
import {gallery} from './gallery/plugin.js';
import {serveDataset} from './server/datasets.js';
import {serveTiles} from './server/tiles.js';
import {serveWms} from './server/wms.js';

export default defineConfig({
  appType: 'mpa',
  cacheDir: '../.cache/examples',
  resolve: {alias: aliases},
  plugins: [
    gallery(),
    {
      name: 'example-services',
      configureServer({middlewares}) {
        middlewares.use('/data', serveDataset);
        middlewares.use('/world-tiles', serveTiles);
        middlewares.use('/wms', serveWms);
      }
    }
  ]
});
