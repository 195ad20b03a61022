import js from '@eslint/js';
import importX, {createNodeResolver} from 'eslint-plugin-import-x';
import {defineConfig} from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const SOURCE = '{src,sources,layers,widgets,react,testing}/**/*.ts';

/** Keeps `target` from importing `from`, but for the paths in it that `except` lists. */
const fence = (target, from, except = []) => ({target, from, except});

/** The folders of src/. Each imports from those before it; docs/architecture.md says what they hold. */
// prettier-ignore
export const ORDER = [
  'geo', 'request', 'props', 'renderer', 'columns', 'view', 'spatial', 'scene', 'data', 'transitions',
  'model', 'gpu', 'picking', 'layer', 'events', 'widget-host', 'viewport', 'viewer'
];

/** Where the public API is itself circular, so that a type may come from a later folder. */
const CIRCULAR = '(layer/(composite-)?layer|viewport/viewport|events/pointer-info)\\.ts$';

const OWN_PACKAGE = {group: ['three-strata', 'three-strata/*']};

function keepOrder(folder, at) {
  const later = `^(\\.\\./)+(?=(${[...ORDER.slice(at + 1), 'index\\.ts'].join('|')})(/|$))`;
  const message = `src/${folder}/ may import only from ${ORDER.slice(0, at + 1).join(', ')}.`;
  const patterns = [
    OWN_PACKAGE,
    {regex: `${later}(?!${CIRCULAR})`, message},
    {regex: later + CIRCULAR, message, allowTypeImports: true}
  ];
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {'no-restricted-imports': ['error', {patterns}]}
  };
}

const ONE_WAY_TO_LOAD = {
  selector:
    "ImportExpression:not(NewExpression[callee.name='Lazy'] > ArrowFunctionExpression > ImportExpression)",
  message: 'Load code on demand with `new Lazy(purpose, () => import(…))`.'
};

const RENDERER_INTERNALS = [
  "MemberExpression[property.name=/^(getContext|renderBufferDirect|readRenderTargetPixels.*|__webgl.*)$/]:not(CallExpression[arguments.0.value='2d'] > *)",
  'MemberExpression[object.name=renderer][property.name=/^(state|properties|capabilities|extensions|renderLists)$/]'
].map(selector => ({selector, message: 'Ask the Backend of src/renderer/ for this.'}));

export default defineConfig(
  {ignores: ['**/dist', '**/.cache']},
  js.configs.recommended,
  {
    languageOptions: {globals: {...globals.browser, ...globals.node}},
    linterOptions: {reportUnusedDisableDirectives: 'error'},
    rules: {eqeqeq: 'error', 'prefer-const': 'error'}
  },
  {files: ['**/*.jsx'], languageOptions: {parserOptions: {ecmaFeatures: {jsx: true}}}},
  {files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended]},
  {
    files: [SOURCE],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {parserOptions: {projectService: true}},
    plugins: {'import-x': importX},
    settings: {
      'import-x/resolver-next': [createNodeResolver()],
      'import-x/extensions': ['.ts'],
      'import-x/parsers': {'@typescript-eslint/parser': ['.ts']}
    },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', {argsIgnorePattern: '^_'}],
      'no-restricted-imports': ['error', {patterns: [OWN_PACKAGE]}],
      'no-restricted-syntax': ['error', ONE_WAY_TO_LOAD, ...RENDERER_INTERNALS],
      '@typescript-eslint/no-import-type-side-effects': 'error',
      'import-x/no-cycle': ['error', {ignoreExternal: true}],
      'import-x/no-restricted-paths': [
        'error',
        {
          zones: [
            fence('src', ['sources', 'layers', 'widgets', 'react']),
            fence('sources', 'src', ['geo', 'request', 'describe.ts', 'lazy.ts']),
            fence('sources', ['layers', 'widgets', 'react']),
            fence('layers', 'src', ['index.ts', 'lazy.ts']),
            fence('layers', ['widgets', 'react']),
            fence(['widgets', 'testing'], 'src', ['index.ts', 'lazy.ts']),
            fence(['src', 'sources', 'layers', 'widgets', 'react'], 'testing'),
            fence(['widgets', 'testing'], ['sources', 'layers', 'react'])
          ]
        }
      ]
    }
  },
  // The conformance suite looks at WebGL by itself, so as to share no code with what it checks.
  {
    files: ['{src/renderer,testing}/**/*.ts'],
    rules: {'no-restricted-syntax': ['error', ONE_WAY_TO_LOAD]}
  },
  ...ORDER.map(keepOrder)
);
