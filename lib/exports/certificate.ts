import { once } from 'node:events';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { largest } from '../calibration/maths/statistics';
import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import { ROOT } from '../installation';
import type { Database } from '../records/database';
import { findStanding } from '../records/dispositions/find';
import type { RunFilter } from '../records/filter';
import { usedWithdrawnSurvey } from '../records/fixtures/find';
import { listRuns, streamFullRuns } from '../records/runs/list';
import { findSetting, type SettingOf } from '../records/settings/settings';
import { findTimeZone } from '../records/settings/time-zone';
import { certificateOf, type Certificate, type Plot, type Section } from './certificate-content';
import { requireAtMost } from './limit';

const MAX_RUNS = 500;
const PAGE = { margin: 44, width: 507, bottom: 790 };
const ROW_POINTS = 11.5;
const BAR_POINTS = { narrowest: 0.9, height: 30 };

const SHADE = '#e8ecf1';
const LOGO = { width: 150, height: 44 };
const PLOT = { height: 70, left: 34, before: '#9aa5b3', after: '#0b5cad' };

type Face = 'Helvetica' | 'Helvetica-Bold';

/** A PDF's own fonts have Western letters only. A text with any other is set in GNU Unifont, which has nearly all. */
function inFontFor(document: PDFKit.PDFDocument, text: string, face: Face = 'Helvetica'): PDFKit.PDFDocument {
  return /^[\n\x20-\x7e\xa0-\xff]*$/.test(text) ? document.font(face) : document.font(everyScript());
}

const everyScript = (): string =>
  createRequire(path.join(ROOT, 'package.json')).resolve('@fontsource/unifont/files/unifont-latin-400-normal.woff');

/** Unifont stops at U+FFFF, and some codes below that are no characters. Each is given by its code point, not dropped. */
const printable = (text: string): string =>
  text.replace(
    /(?!\n)[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\u{10000}-\u{10ffff}]/gu,
    (character) => `<U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}>`,
  );

function drawSection(
  document: PDFKit.PDFDocument,
  { title, widths, headed, rows }: Section,
  turnPage: () => void,
): void {
  if (document.y + 4 * ROW_POINTS > PAGE.bottom) turnPage();
  document.moveDown(0.7).font('Helvetica-Bold').fontSize(10.5).text(title, PAGE.margin).font('Helvetica').fontSize(8.5);
  for (const [row, cells] of rows.entries()) {
    const face = headed && row === 0 ? 'Helvetica-Bold' : 'Helvetica';
    const texts = cells.map(printable);
    const height = Math.max(
      ROW_POINTS,
      ...texts.map(
        (text, i) => inFontFor(document, text, face).heightOfString(text, { width: Math.max(1, widths[i] - 4) }) + 1.5,
      ),
    );
    if (document.y + height > PAGE.bottom) turnPage();
    const top = document.y;
    if (face === 'Helvetica-Bold') document.rect(PAGE.margin, top, PAGE.width, height).fill(SHADE).fillColor('#000');
    let left = PAGE.margin;
    texts.forEach((text, i) => {
      inFontFor(document, text, face).text(text, left, top + 2, { width: Math.max(1, widths[i] - 4) });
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

function drawPlot(document: PDFKit.PDFDocument, { title, unit, poses }: Plot): void {
  document.moveDown(0.9).font('Helvetica-Bold').fontSize(10.5).text(title, PAGE.margin).font('Helvetica').fontSize(7);
  const base = document.y + 14 + PLOT.height;
  const most = largest(poses.flatMap(({ before, after }) => [before || 0, after])) || 1;
  const pitch = Math.min(70, (PAGE.width - PLOT.left) / poses.length);
  document.text(unit, PAGE.margin, base - PLOT.height / 2);
  for (const [i, which] of (['before', 'after'] as const).entries()) {
    const keyLeft = PAGE.margin + PAGE.width - 90 + 48 * i;
    document
      .rect(keyLeft, base - PLOT.height - 22, 7, 7)
      .fill(PLOT[which])
      .fillColor('#000')
      .text(which, keyLeft + 10, base - PLOT.height - 21, { lineBreak: false });
    poses.forEach((pose, at) => {
      const left = PAGE.margin + PLOT.left + pitch * (at + 0.08 + 0.42 * i);
      const height = Math.max(0.5, (PLOT.height * pose[which]) / most || 0);
      document
        .rect(left, base - height, 0.4 * pitch, height)
        .fill(PLOT[which])
        .fillColor('#000');
      if (poses.length <= 12)
        document.text(pose[which].toPrecision(2), left - 4, base - height - 8, {
          width: 0.4 * pitch + 8,
          align: 'center',
        });
      if (i === 0) document.text(pose.name, left, base + 3, { width: 0.84 * pitch, align: 'center' });
    });
  }
  document.y = base + 12;
}

/** `bars` is the width of each bar and each space, in turn. */
function draw(
  document: PDFKit.PDFDocument,
  { title, serial, warnings, sections, plot }: Certificate,
  bars: number[],
  { name, logo }: SettingOf<'plant'>,
): void {
  document.addPage();
  const right = PAGE.margin + PAGE.width;
  if (logo)
    document.image(logo, right - LOGO.width, PAGE.margin - 8, { fit: [LOGO.width, LOGO.height], align: 'right' });
  inFontFor(document, name, 'Helvetica-Bold')
    .fontSize(11)
    .text(printable(name), right - 230, PAGE.margin + (logo ? LOGO.height - 4 : 0), { width: 230, align: 'right' });
  document.font('Helvetica-Bold').fontSize(17).text(title, PAGE.margin, PAGE.margin).fontSize(13).text(serial);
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
  for (const [i, section] of sections.entries()) {
    drawSection(document, section, turnPage);
    if (plot && i === 0) drawPlot(document, plot);
  }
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
      certificateOf(
        run,
        await findStanding(database, run.serial, run.simulated),
        await findTimeZone(database, run.simulated),
        await usedWithdrawnSurvey(database, run),
      ),
      'sbs' in symbol ? symbol.sbs : [],
      await findSetting(database, 'plant', '', run.simulated),
    );
    count++;
    await setImmediate();
    yield* pieces.splice(0);
  }
  if (count === 0) throw new SpokenError('not-found', phrase('certificate.noRunMatches'));
  const ended = once(document, 'end');
  document.end();
  await ended;
  yield* pieces;
}
