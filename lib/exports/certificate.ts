import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { PlumblineError } from '../errors';
import { ROOT } from '../installation';
import type { Database } from '../records/database';
import { findStanding } from '../records/dispositions/find';
import type { RunFilter } from '../records/filter';
import { listRuns, streamFullRuns } from '../records/runs/list';
import { certificateOf, type Certificate, type Section } from './certificate-content';
import { requireAtMost } from './limit';

const MAX_RUNS = 500;
const PAGE = { margin: 44, width: 507, bottom: 790 };
const ROW_POINTS = 11.5;
const BAR_POINTS = { narrowest: 0.9, height: 30 };

type Face = 'Helvetica' | 'Helvetica-Bold';

/** A PDF's own fonts have Western letters only. A text with any other is set in GNU Unifont, which has nearly all. */
function inFontFor(document: PDFKit.PDFDocument, text: string, face: Face = 'Helvetica'): PDFKit.PDFDocument {
  return /^[\x20-\x7e\xa0-\xff]*$/.test(text) ? document.font(face) : document.font(everyScript());
}

const everyScript = (): string =>
  createRequire(path.join(ROOT, 'package.json')).resolve('@fontsource/unifont/files/unifont-latin-400-normal.woff');

/** Unifont stops at U+FFFF, so an emoji or a very rare character is given by its code point, not dropped. */
const printable = (text: string): string =>
  text.replace(
    /[\u{10000}-\u{10ffff}]/gu,
    (character) => `<U+${character.codePointAt(0)?.toString(16).toUpperCase()}>`,
  );

function drawSection(document: PDFKit.PDFDocument, { title, widths, rows }: Section, turnPage: () => void): void {
  if (document.y + 4 * ROW_POINTS > PAGE.bottom) turnPage();
  document.moveDown(0.7).font('Helvetica-Bold').fontSize(10.5).text(title, PAGE.margin).font('Helvetica').fontSize(8.5);
  for (const cells of rows) {
    const texts = cells.map(printable);
    const height = Math.max(
      ROW_POINTS,
      ...texts.map((text, i) => inFontFor(document, text).heightOfString(text, { width: widths[i] - 6 }) + 1.5),
    );
    if (document.y + height > PAGE.bottom) turnPage();
    const top = document.y;
    let left = PAGE.margin;
    texts.forEach((text, i) => {
      inFontFor(document, text).text(text, left, top + 2, { width: widths[i] - 6 });
      left += widths[i];
    });
    document.y = top + height;
    document
      .moveTo(PAGE.margin, document.y)
      .lineTo(PAGE.margin + PAGE.width, document.y)
      .lineWidth(0.3)
      .stroke('#bbb');
  }
}

/** `bars` is the width of each bar and each space, in turn. */
function draw(document: PDFKit.PDFDocument, { title, serial, warnings, sections }: Certificate, bars: number[]): void {
  document.addPage().font('Helvetica-Bold').fontSize(17).text(title).fontSize(13).text(serial);
  const top = document.y + 2;
  let left = PAGE.margin;
  bars.forEach((modules, i) => {
    if (i % 2 === 0) document.rect(left, top, modules * BAR_POINTS.narrowest, BAR_POINTS.height).fill('#000');
    left += modules * BAR_POINTS.narrowest;
  });
  document.y = top + BAR_POINTS.height + 6;
  for (const warning of warnings)
    inFontFor(document, warning, 'Helvetica-Bold')
      .fontSize(10.5)
      .fillColor('#b3141f')
      .text(printable(warning), PAGE.margin)
      .fillColor('#000');
  // A page that comes loose must still say whose it is, and carry the warnings.
  const turnPage = (): void => {
    const heading = printable([`${title} of ${serial}, continued.`, ...warnings].join(' '));
    inFontFor(document.addPage(), heading, 'Helvetica-Bold')
      .fontSize(10.5)
      .text(heading)
      .moveDown(0.5)
      .font('Helvetica')
      .fontSize(8.5);
  };
  for (const section of sections) drawSection(document, section, turnPage);
}

/** A certificate for each run that was judged. A run that failed gets a report that says so. */
export async function* toCertificates(database: Database, filter: RunFilter): AsyncGenerator<Uint8Array> {
  await requireAtMost(database, filter, MAX_RUNS, 'A PDF');
  const [{ default: Document }, { default: barcodes }] = await Promise.all([import('pdfkit'), import('bwip-js/node')]);
  // Dated by its newest run, so that the same records always give the same bytes.
  const CreationDate = new Date((await listRuns(database, filter, 1)).runs[0]?.startedAt ?? 0);
  const document = new Document({
    size: 'A4',
    margin: PAGE.margin,
    autoFirstPage: false,
    info: { Title: 'Calibration certificate', Creator: 'Plumbline', CreationDate },
  });
  const pieces: Uint8Array[] = [];
  document.on('data', (piece: Uint8Array) => pieces.push(piece));
  let count = 0;
  for await (const run of streamFullRuns(database, filter)) {
    if (run.outcome !== 'pass' && run.outcome !== 'fail') continue;
    const [symbol] = barcodes.raw('code128', run.serial, {});
    draw(
      document,
      certificateOf(run, await findStanding(database, run.serial, run.simulated)),
      'sbs' in symbol ? symbol.sbs : [],
    );
    count++;
    await setImmediate();
    yield* pieces.splice(0);
  }
  if (count === 0) throw new PlumblineError('not-found', 'No run that passed or failed matches.');
  const ended = once(document, 'end');
  document.end();
  await ended;
  yield* pieces;
}
