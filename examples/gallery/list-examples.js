import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {DomUtils, parseDocument} from 'htmlparser2';

const root = new URL('..', import.meta.url);

function describe(path) {
  const page = parseDocument(readFileSync(new URL(`${path}index.html`, root), 'utf8'));
  const title = DomUtils.findOne(({name}) => name === 'title', page);
  const description = DomUtils.findOne(({attribs}) => attribs.name === 'description', page);
  return {
    path,
    title: title ? DomUtils.textContent(title).replace(/ · three-strata$/, '') : '',
    description: description?.attribs.content ?? ''
  };
}

/** `{path, title, description}` for the demo, whose path is '', and each folder with a page. */
export function listExamples() {
  const folders = readdirSync(root)
    .filter(name => name !== 'gallery' && existsSync(new URL(`${name}/index.html`, root)))
    .map(name => `${name}/`);
  return ['', ...folders].map(describe);
}
