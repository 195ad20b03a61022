import {defineConfig} from 'vite';
import {aliases} from '../scripts/aliases.js';
import {serveDataset} from './server/datasets.js';
import {serveWms} from './server/wms.js';

export default defineConfig({
  appType: 'mpa',
  cacheDir: '../.cache/examples',
  resolve: {alias: aliases},
  plugins: [
    {
      name: 'example-services',
      configureServer({middlewares}) {
        middlewares.use('/data', serveDataset);
        middlewares.use('/wms', serveWms);
      }
    }
  ]
});
