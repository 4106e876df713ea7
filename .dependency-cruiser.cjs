// Which way imports may point. docs/architecture.md gives the reasons.

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });
const MATHS = '^lib/(calibration/|errors\\.ts)';

module.exports = {
  forbidden: [
    rule('no-circles', 'Not even for types.', {}, { circular: true }),
    rule('resolvable', 'Every import names a file that exists.', {}, { couldNotResolve: true }),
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
      'records-know-no-run',
      'Records are read by the station and the reports, not the other way.',
      { path: '^lib/records/' },
      { path: '^lib/(station|quality|exports)/' },
    ),
    rule(
      'hardware-knows-no-database',
      'Hardware knows no database and no run.',
      { path: '^hardware/' },
      { path: '^(lib|node_modules/(pg|@prisma))/', pathNot: `${MATHS}|^lib/(language/|plugin/|clock\\.ts|names\\.ts)` },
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
