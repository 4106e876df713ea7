// Which way imports may point. docs/architecture.md gives the reasons.

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });
const MATHS = '^lib/(calibration/|core/errors\\.ts)';

/** From the bottom up. Each imports only those before it, so no folders can import each other in a circle. */
const LAYERS = [
  'lib/core/',
  'lib/calibration/',
  'hardware/',
  'lib/plugin/',
  'lib/(installation|json|log)\\.ts',
  'lib/language/',
  'lib/roles/',
  'lib/jig/',
  'lib/recordings/',
  'lib/inspection/',
  'lib/recipes/',
  'lib/characterisation/',
  'lib/records/',
  'lib/access/',
  'lib/judging/',
  'lib/quality/',
  'lib/webhooks/',
  'lib/station/',
  'lib/products/',
  'lib/exports/',
  'lib/setup/',
  'lib/simulation/',
  'lib/services\\.ts',
  'lib/http/',
];
const anyOf = (layers) => `^(${layers.join('|')})`;

module.exports = {
  forbidden: [
    rule('no-circles', 'Not even for types.', {}, { circular: true }),
    rule('resolvable', 'Every import names a file that exists.', {}, { couldNotResolve: true }),
    ...LAYERS.map((layer, i) =>
      rule(
        'layers',
        'A folder imports only those that are listed before it.',
        { path: `^${layer}` },
        { path: '^(lib|hardware)/', pathNot: anyOf(LAYERS.slice(0, i + 1)) },
      ),
    ),
    rule('has-a-layer', 'A new folder needs its place in the list.', { path: '^lib/', pathNot: anyOf(LAYERS) }, {}),
    rule(
      'pages-call-libraries',
      'Pages and commands call the libraries, never the other way.',
      { path: '^(lib|hardware)/' },
      { path: '^(app|components|cli|benchmarks|node_modules/(next|react))/' },
    ),
    rule(
      'station-knows-no-simulation',
      'The simulation drives a station from outside.',
      { path: '^(lib|hardware)/', pathNot: '^(lib/simulation/|lib/services\\.ts|hardware/simulator/)' },
      { path: '^(lib/simulation|hardware/simulator)/' },
    ),
    rule(
      'hardware-knows-no-database',
      'Hardware knows no database.',
      { path: '^hardware/' },
      { path: '^node_modules/(pg|@prisma)/' },
    ),
    rule(
      'maths-does-no-io',
      'The maths runs in a browser too.',
      { path: '^lib/calibration/' },
      { pathNot: `${MATHS}|^node_modules/(zod|ml-matrix|crc)/` },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '\\.test\\.ts$|^lib/records/generated/' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
