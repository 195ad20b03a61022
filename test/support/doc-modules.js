import {resolve} from 'node:path';
import {codeBlocksOf} from './doc-code.js';

/** A Vite plugin by which `import 'docs:custom-layers'` runs the first code block of that page. */
export function docModules() {
  const suffix = '.md.ts';
  return {
    name: 'doc-modules',
    enforce: 'pre',
    resolveId: id => (id.startsWith('docs:') ? resolve('docs', id.slice(5) + suffix) : null),
    load: id => (id.endsWith(suffix) ? codeBlocksOf(id.slice(0, -3))[0].code : null)
  };
}
