/** @type {import('next').NextConfig} */
const config = {
  // Compression would hold back the operator's live events.
  compress: false,
  poweredByHeader: false,
  // `npm run typecheck` does this, so that a first start need not.
  typescript: { ignoreBuildErrors: true },
  serverExternalPackages: ['exceljs', 'pdfkit', 'bwip-js', 'pg-copy-streams', 'serialport'],
  turbopack: { root: import.meta.dirname },
};

export default config;
