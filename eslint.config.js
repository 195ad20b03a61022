import js from '@eslint/js';
import importX, {createNodeResolver} from 'eslint-plugin-import-x';
import {defineConfig} from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const SOURCE = '{src,sources,layers,widgets,react,testing}/**/*.ts';

/** Keeps `target` from importing `from`, but for the paths in it that `except` lists. */
const fence = (target, from, except = []) => ({target, from, except});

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
      'no-restricted-imports': ['error', {patterns: ['three-strata', 'three-strata/*']}],
      'import-x/no-cycle': ['error', {ignoreExternal: true}],
      'import-x/no-restricted-paths': [
        'error',
        {
          zones: [
            fence('src', ['sources', 'layers', 'widgets', 'react']),
            fence('sources', 'src', ['geo', 'request', 'describe.ts']),
            fence('sources', ['layers', 'widgets', 'react']),
            fence('layers', 'src', ['index.ts']),
            fence('layers', ['widgets', 'react']),
            fence(['widgets', 'testing'], 'src', ['index.ts']),
            fence(['src', 'sources', 'layers', 'widgets', 'react'], 'testing'),
            fence(['widgets', 'testing'], ['sources', 'layers', 'react'])
          ]
        }
      ]
    }
  }
);
