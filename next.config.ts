import type { NextConfig } from 'next';

const config: NextConfig = {
  // Compression would hold back the operator's live events.
  compress: false,
  poweredByHeader: false,
  // `npm run typecheck` does this, so that a first start need not.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: [
    'exceljs',
    'pdfkit',
    'bwip-js',
    'pg-copy-streams',
    'serialport',
    'modbus-serial',
    'manifold-3d',
  ],
  // The station and its process for reports each serve only some of the pages.
  experimental: { preloadEntriesOnStart: false },
  turbopack: { root: process.cwd() },
};

export default config;
