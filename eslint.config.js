import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src/ may import only from those before it. */
const LAYERS = [
  'math',
  'curves',
  'patches',
  'model',
  'surfacing',
  'tessellation',
  'operations',
  'formats',
  'gpu',
  'render',
  'worker',
  'three',
  'cli',
];
const NODE_ONLY = { regex: '^(node:|commander$|webgpu$)', message: "Only src/cli may use Node's APIs." };
const restricted = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const layerRules = LAYERS.slice(0, -1).map((layer, i) => ({
  files: [`src/${layer}/**`],
  rules: restricted(NODE_ONLY, {
    regex: `^(\\.\\./)+(${LAYERS.slice(i + 1).join('|')})/|^(\\.\\./)+export-mesh`,
    message: `src/${layer} may import only from ${LAYERS.slice(0, i + 1).join(', ')}.`,
  }),
}));

export default typescript.config(
  { ignores: ['dist', 'out', 'site'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    // Parts of these run in Chrome.
    files: ['test/**', 'conformance/**', 'bench/**', 'demos/examples/**'],
    languageOptions: {
      globals: {
        ...globals.browser,
        GPUAdapter: false,
        GPUBuffer: false,
        GPUDevice: false,
        GPUBufferUsage: false,
        GPUTextureUsage: false,
        GPUMapMode: false,
      },
    },
  },
  { files: ['src/*.ts', 'demos/**/*.ts'], rules: restricted(NODE_ONLY) },
  {
    files: ['src/**', 'demos/**/*.ts'],
    ignores: ['src/cli/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer'] },
  },
  { files: ['src/**', 'demos/**/*.ts'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  layerRules,
);
