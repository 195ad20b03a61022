// Serves /data/<name>.json from the module datasets/<name>.js, which takes it from an npm package.
import {readdirSync} from 'node:fs';

const folder = new URL('datasets/', import.meta.url);
const made = new Map();

export async function serveDataset(request, response, next) {
  const file = request.url.slice(1).replace(/\.json(\?.*)?$/, '.js');
  if (!readdirSync(folder).includes(file)) return next();
  try {
    if (!made.has(file)) {
      const {default: make} = await import(new URL(file, folder).href);
      made.set(file, JSON.stringify(await make()));
    }
    response.writeHead(200, {'Content-Type': 'application/json'}).end(made.get(file));
  } catch (error) {
    next(error);
  }
}
