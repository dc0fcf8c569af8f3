import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// From the top room to the bottom one. A room imports only from those after it.
const rooms = [
  'extension',
  'cli',
  'integrations',
  'library',
  'ui',
  'injected',
  'replay',
  'analysis',
  'readback',
  'capture',
  'gl',
];
const tests = ['test/**', '**/*.test.ts', '**/*.test.tsx'];

const importsPointDown = rooms.slice(1).map((room, index) => ({
  files: [`${room}/**`],
  ignores: tests,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${rooms.slice(0, index + 1).join('|')})/`,
            message: `${room}/ may import only from the rooms below it: see docs/architecture.md.`,
          },
        ],
      },
    ],
  },
}));

export default tseslint.config(
  { ignores: ['dist', '.cache', 'test-results'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: tests,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  importsPointDown,
);
