// `check-types.js <resolution> <entry>...` prints the type errors in the project's files and in
// three-strata's declarations. It is `tsc` without skipLibCheck, less the time for other packages.
import {readdirSync, writeFileSync} from 'node:fs';
import ts from 'typescript';

const [moduleResolution, ...entries] = process.argv.slice(2);
const imports = entries.map((entry, at) => `export * as entry${at} from '${entry}';\n`);
writeFileSync('entries.ts', imports.join(''));

const module = moduleResolution === 'bundler' ? 'esnext' : moduleResolution;
const {options, errors} = ts.convertCompilerOptionsFromJson(
  {
    target: 'ES2022',
    module,
    moduleResolution,
    jsx: 'react-jsx',
    types: [],
    strict: true,
    skipLibCheck: false
  },
  '.'
);
const host = ts.createCompilerHost(options);
const roots = readdirSync('.').filter(name => /\.tsx?$/.test(name));
const program = ts.createProgram(roots, options, host);
const checked = program
  .getSourceFiles()
  .filter(({fileName}) => !/node_modules\/(?!three-strata\/)/.test(fileName));

const diagnostics = [
  ...errors,
  ...program.getOptionsDiagnostics(),
  ...checked.flatMap(file => program.getSyntacticDiagnostics(file)),
  ...checked.flatMap(file => program.getSemanticDiagnostics(file))
];
process.stdout.write(ts.formatDiagnostics(diagnostics, host));
