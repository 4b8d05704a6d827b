import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Each layer of `src`, lowest first. A layer may import only those before it. */
const LAYERS = [
  'support',
  'internals/base',
  'internals/dispatch',
  'internals/storage',
  'internals/steps',
  'internals/proxy',
  'internals/classes',
  'internals/definition',
  'class-api',
  'direct',
  'wrap',
  'advice',
  'redefinition',
  'explain',
  'generic',
];

const forbidImports = (files, regex, message, more) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message, ...more }] }] },
});

export default defineConfig(
  { ignores: ['dist', 'types', 'coverage', 'bench/results'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      curly: ['error', 'multi-line'],
      'no-eval': 'error',
      'no-new-func': 'error',
      'no-extend-native': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  { files: ['**/*.{js,mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**', 'bench/runner/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  LAYERS.map((layer, index) => {
    const later = [...LAYERS.slice(index + 1), 'kit'].map((each) => each.split('/').at(-1));
    return forbidImports(
      [`src/${layer}/**`],
      `\\.\\./(${later.join('|')})/|/index\\.js$`,
      'Imports point down the layers.',
    );
  }),
  forbidImports(
    ['src/kit/**', 'src/operators.ts'],
    '\\.\\./(internals|class-api|direct|wrap|advice|redefinition|explain|generic)/|^\\./(internals|class-api|wrap|generic)/',
    'Use the public API.',
    { allowTypeImports: true },
  ),
  {
    // These files are compiled and never run, so an expression alone is a test.
    files: ['test/types/**', 'test/declarations/**'],
    rules: {
      '@typescript-eslint/no-unused-expressions': 'off',
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-empty-object-type': [
        'error',
        { allowInterfaces: 'with-single-extends' },
      ],
    },
  },
);
