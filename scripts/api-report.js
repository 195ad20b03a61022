import {mkdirSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {fileURLToPath} from 'node:url';
import {Extractor, ExtractorConfig} from '@microsoft/api-extractor';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = join(root, '.cache/api');

export const REPORT_PATH = join(root, 'three-strata.api.md');

/** One module with a namespace for each entry point, so that what they share is reported once. */
function joinEntryPoints() {
  const {exports} = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return Object.entries(exports)
    .filter(([, target]) => target.types)
    .map(([path, target]) => {
      const name = path.slice('./'.length) || 'core';
      return `import * as ${name} from '../../${target.default}';\nexport {${name}};\n`;
    })
    .join('');
}

/** The public API of dist/: what is exported, and every type that can be reached from it. */
export function reportApi() {
  const entry = join(folder, 'index.d.ts');
  mkdirSync(folder, {recursive: true});
  writeFileSync(entry, joinEntryPoints());
  const {compilerOptions} = JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8'));
  const silent = {logLevel: 'none', addToApiReportFile: false};
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      compiler: {overrideTsconfig: {compilerOptions, files: [entry]}},
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: 'report',
        reportFolder: folder,
        reportTempFolder: join(folder, 'draft'),
        includeForgottenExports: true
      },
      messages: {
        extractorMessageReporting: {default: silent},
        tsdocMessageReporting: {default: silent}
      }
    }
  });
  const {succeeded} = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: message => (message.handled = message.logLevel !== 'error')
  });
  if (!succeeded) throw new Error('API Extractor could not read the declarations in dist/');
  // Without the remarks on doc comments, the report changes only when the API does.
  return readFileSync(join(folder, 'report.api.md'), 'utf8')
    .replace(/^ *\/\/ (@public ?)?(\((undocumented|No @package.*)\))?\n/gm, '')
    .replace(
      /^> Do not edit.*$/m,
      '> `npm run api` writes this file. Each entry point is a namespace.'
    );
}
