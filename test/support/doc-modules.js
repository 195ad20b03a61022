import {mkdirSync, writeFileSync} from 'node:fs';
import {resolve} from 'node:path';
import {codeBlocksOf} from './doc-code.js';

/** A Vite plugin by which `import 'docs:custom-layers'` runs the first code block of that page. */
export function docModules() {
  return {
    name: 'doc-modules',
    enforce: 'pre',
    resolveId(id) {
      if (!id.startsWith('docs:')) return null;
      // A real file, because the scan for dependencies reads only those.
      const path = resolve('.cache/doc-modules', `${id.slice(5)}.ts`);
      mkdirSync('.cache/doc-modules', {recursive: true});
      writeFileSync(path, codeBlocksOf(`docs/${id.slice(5)}.md`)[0].code);
      return path;
    }
  };
}
