import {fileURLToPath} from 'node:url';
import {gzipSync} from 'node:zlib';
import {build} from 'vite';
import {aliases} from '../scripts/aliases.js';
import {compactGlsl} from '../scripts/compact-glsl.js';

export async function measure() {
  const input = fileURLToPath(new URL('page/smallest-app.js', import.meta.url));
  const {output} = await build({
    configFile: false,
    logLevel: 'error',
    resolve: {alias: aliases},
    // As the package's build does.
    plugins: [
      {
        name: 'glsl',
        enforce: 'pre',
        transform: (code, id) => (id.endsWith('.ts') ? compactGlsl(code) : null)
      }
    ],
    build: {write: false, rollupOptions: {input}}
  });
  const eager = new Set(output.filter(chunk => chunk.isEntry));
  for (const chunk of eager) {
    for (const name of chunk.imports) eager.add(output.find(other => other.fileName === name));
  }
  const sizeOf = chunks =>
    [...chunks].reduce((sum, {code}) => sum + gzipSync(code).length, 0) / 1000;
  return {size: sizeOf(eager), whole: sizeOf(output)};
}
