import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of `src/` imports only from the folders before it. */
const LAYERS = [
  'base',
  'rdf',
  'formats',
  'storage',
  'store',
  'sparql',
  'model',
  'search',
  'repository',
  'channel',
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

const browserZone = {
  target: './src/browser',
  from: LAYERS.slice(BROWSER_LAYERS.length).map((layer) => `./src/${layer}`),
  message: 'browser/ stands beside host/, and may import only what host/ does.',
};

/** The workbench may use terms and syntaxes. Of the rest, it knows only the types of HTTP's answers. */
const onlyTypesOfTheServer = {
  regex: `^(\\.\\./){2,}(${LAYERS.slice(LAYERS.indexOf('storage')).join('|')})/`,
  allowTypeImports: true,
  message: 'The workbench talks HTTP only.',
};

/** Packages come before relative paths. Style sheets stay where they are, since their order counts. */
const importOrder = {
  groups: ['builtin', ['external', 'internal', 'unknown'], 'parent', ['sibling', 'index']],
  alphabetize: { order: 'asc' },
};

export default defineConfig(
  { ignores: ['dist/', 'build/', 'bench/.cache/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['{test,bench,scripts}/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{src,test,bench,scripts}/**/*.{js,ts,tsx}'],
    plugins: { 'import-x': importX },
    rules: { 'import-x/order': ['error', importOrder] },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.tsx'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones: [...layerZones, browserZone] }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: 'error',
    },
  },
  {
    files: [...BROWSER_LAYERS, 'browser', 'workbench'].map((layer) => `src/${layer}/**/*.{ts,tsx}`),
    ignores: ['src/storage/backends/{lmdb,mongodb}/**'],
    rules: {
      'import-x/no-nodejs-modules': 'error',
      'no-restricted-globals': ['error', 'Buffer', 'process'],
    },
  },
  {
    files: ['src/workbench/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [onlyTypesOfTheServer] }] },
  },
  {
    files: ['test/workbench/**', 'test/browser/**', 'examples/browser/**'],
    languageOptions: { globals: globals.browser },
  },
);
