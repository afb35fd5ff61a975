const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');
const { oneWayImports } = require('./scripts/import-rule.js');

/** The folders of lib, as docs/architecture.md lists them. */
const FOLDERS = [
  'io',
  'math',
  'parallel',
  'tables',
  'annotation',
  'matrix',
  'design',
  'counting',
  'qc',
  'normalize',
  'model',
  'de',
  'explore',
  'enrich',
  'usage',
  'report',
  'reproduce',
  'experiment',
  'cli',
];

module.exports = defineConfig(
  { ignores: ['dist', 'build', 'build-cmake', 'prebuilds', '.cache', '.tap'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-unnecessary-condition': [
        'error',
        { allowConstantLoopConditions: true },
      ],
    },
  },
  {
    files: ['lib/**/*.ts'],
    plugins: { tallyseq: { rules: { 'one-way-imports': oneWayImports(FOLDERS) } } },
    rules: { 'tallyseq/one-way-imports': 'error' },
  },
);
