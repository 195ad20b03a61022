import {readdirSync, readFileSync} from 'node:fs';

export const DOC_PAGES = [
  'README.md',
  ...readdirSync('docs', {recursive: true})
    .filter(path => path.endsWith('.md'))
    .map(path => `docs/${path}`)
];

/** A page's TypeScript blocks, as `{language, code}`. */
export function codeBlocksOf(page) {
  const blocks = readFileSync(page, 'utf8').matchAll(/^```(tsx?)\n(.*?)^```/gms);
  return [...blocks].map(([, language, code]) => ({language, code}));
}
