import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of `src/` imports only from the folders before it. */
const LAYERS = [
  'rdf',
  'formats',
  'storage',
  'store',
  'sparql',
  'model',
  'search',
  'repository',
  'host',
  'server',
  'cli',
];
const BROWSER_LAYERS = LAYERS.slice(0, LAYERS.indexOf('host'));

const layerZones = LAYERS.map((layer, position) => ({
  target: `./src/${layer}`,
  from: './src',
  except: LAYERS.slice(0, position + 1).map((allowed) => `./${allowed}`),
  message: `${layer}/ may import only from: ${LAYERS.slice(0, position + 1).join(', ')}.`,
}));

export default defineConfig(
  { ignores: ['dist/', 'bench/.cache/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**/*.ts', 'bench/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones: layerZones }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: 'error',
    },
  },
  {
    files: BROWSER_LAYERS.map((layer) => `src/${layer}/**/*.ts`),
    ignores: ['src/storage/backends/lmdb/**'],
    rules: {
      'import-x/no-nodejs-modules': 'error',
      'no-restricted-globals': ['error', 'Buffer', 'process'],
    },
  },
);
