import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'test/**', 'e2e/**'];

/** Imports point one way: pages and commands, then station, records, quality and exports, then hardware and maths. */
function layer(files, ...forbidden) {
  const patterns = forbidden.map(([regex, message]) => ({ regex, message }));
  return { files, ignores: TESTS, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}
const NO_UI = [
  '^(@/|(\\.\\./)+)(app|components|cli)/|^(next|react)(/|$)',
  'Pages and commands call the libraries, never the other way.',
];

export default typescript.config(
  { ignores: ['.next', '.data', 'dist', 'lib/records/generated', 'next-env.d.ts', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: TESTS,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  { files: ['components/**', 'app/**'], ...reactHooks.configs.flat.recommended },
  layer(['lib/**'], NO_UI),
  layer(
    ['lib/calibration/**'],
    ['^(?!\\./|\\.\\./errors$|zod$|ml-matrix$|crc/)', 'The maths does no I/O, and runs in a browser too.'],
  ),
  layer(['hardware/**'], NO_UI, [
    '^@/lib/(?!calibration/|clock$|errors$|names$)|^(pg|@prisma)',
    'Hardware knows no database and no run.',
  ]),
  layer(['lib/records/**'], NO_UI, [
    '/(station|quality|exports)/',
    'Records are read by the station and the reports, not the other way.',
  ]),
);
