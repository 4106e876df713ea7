import { buffer } from 'node:stream/consumers';
import { anglesOf } from '../calibration/fixtures/pose-sets';
import { largest, smallest } from '../calibration/maths/statistics';
import { add, cross, dot, length, scale, tangents, vec3, type Vec3 } from '../calibration/maths/vector';
import { boxCorners, JIG, numeralOf, type JigShape } from './shape';

const VIEW = { size: 190, top: 110, left: 70, step: 262 };
const VIEWS: { name: string; right: Vec3; down: Vec3 }[] = [
  { name: 'From above: x to the right, y down', right: [1, 0, 0], down: [0, 1, 0] },
  { name: 'From the right: x to the right, z down', right: [1, 0, 0], down: [0, 0, 1] },
];
const COLUMNS = [40, 90, 150, 215, 280, 345, 410, 470];

type Page = PDFKit.PDFDocument;
type Point = [number, number];

const mm = (value: number): string => value.toFixed(1);

/** A line with a tick at each end, and its length beside it. */
function dimension(page: Page, [x1, y1]: Point, [x2, y2]: Point, text: string): void {
  page.undash().lineWidth(0.4).moveTo(x1, y1).lineTo(x2, y2);
  for (const [x, y] of [
    [x1, y1],
    [x2, y2],
  ])
    page.moveTo(x - 2, y + 2).lineTo(x + 2, y - 2);
  page.stroke('#0b5cad').fillColor('#0b5cad').fontSize(7.5);
  const isLevel = y1 === y2;
  page.text(text, (x1 + x2) / 2 + (isLevel ? -40 : 3), (y1 + y2) / 2 - (isLevel ? 9 : 3), {
    width: 80,
    align: isLevel ? 'center' : 'left',
  });
  page.fillColor('#000');
}

function drawView(page: Page, shape: JigShape, view: (typeof VIEWS)[number], [cx, cy]: Point, isSquare: boolean): void {
  const { faces, sizeMm, mouth, radiusMm, boreMm } = shape;
  const all = faces.flatMap(({ corners }) => corners);
  const zoom = VIEW.size / 2 / largest(all.map(length));
  const at = (point: Vec3): Point => [cx + zoom * dot(point, view.right), cy + zoom * dot(point, view.down)];
  const inward = cross(view.right, view.down);
  for (const { normal, corners, shows } of faces.filter((face) => dot(face.normal, inward) < -1e-6)) {
    page
      .undash()
      .lineWidth(0.7)
      .polygon(...corners.map(at))
      .stroke('#000');
    const [x, y] = at(scale(normal, radiusMm));
    if (shows) page.fontSize(10).text(numeralOf(shows), x - 15, y - 4, { width: 30, align: 'center' });
  }
  const [across, along] = tangents(mouth);
  const bore = Array.from({ length: 48 }, (_, i) => (i * Math.PI) / 24).map((turn) =>
    add(scale(mouth, radiusMm), scale(add(scale(across, Math.cos(turn)), scale(along, Math.sin(turn))), boreMm)),
  );
  if (dot(mouth, inward) > 0) page.dash(3, {});
  page
    .lineWidth(0.5)
    .polygon(...bore.map(at))
    .stroke('#b3141f');

  const bounds = (points: Vec3[]): number[] =>
    [smallest, largest].flatMap((end) => [0, 1].map((i) => end(points.map((point) => at(point)[i]))));
  const measure = ([left, top, right, bottom]: number[], gap: number): void => {
    dimension(page, [left, bottom + gap + 8], [right, bottom + gap + 8], mm((right - left) / zoom));
    dimension(page, [right + gap, top], [right + gap, bottom], mm((bottom - top) / zoom));
  };
  measure(bounds(all), 8);
  if (isSquare) {
    const pocket = bounds(boxCorners(vec3((axis) => sizeMm[axis] + 2 * JIG.play)));
    page
      .dash(3, {})
      .rect(pocket[0], pocket[1], pocket[2] - pocket[0], pocket[3] - pocket[1])
      .stroke('#666');
    measure(pocket, 3);
  } else dimension(page, [cx - zoom * boreMm, cy], [cx + zoom * boreMm, cy], `Ø ${mm(2 * boreMm)}`);
  page.fontSize(8).text(view.name, cx - 110, cy - VIEW.size / 2 - 12, { width: 220, align: 'center' });
}

function notesOf({ sizeMm, connectorMm, mouth, radiusMm, boreMm, nutAtMm }: JigShape): string[] {
  const walls = [
    ['front', 'back'],
    ['right side', 'left side'],
    ['base', 'top'],
  ].map((sides, axis) => sides[Number(mouth[axis] > 0)]);
  return [
    "Millimetres and degrees. The origin is the unit's centre: x forward, y right, z down.",
    `Every face is ${mm(radiusMm)} from the origin, square to its normal. Resting faces must be flat; a survey measures their angles.`,
    `Pocket: ${sizeMm.map((side) => mm(side + 2 * JIG.play)).join(' × ')}, swept out along the mouth's normal. The unit bears on its ${walls.join(', ')}. Relieve those three edges.`,
    `Key: ${JIG.cable} square, at (${connectorMm.map(mm).join(', ')}), swept the same way, for the connector.`,
    `Thread: Ø ${mm(2 * boreMm)} to ${mm(2 * (boreMm + JIG.thread))}, pitch ${JIG.pitch}, from the mouth to ${mm(radiusMm - nutAtMm + 2)} deep.`,
    `Nut: ${JIG.nut} thick, with a hole of Ø ${JIG.cable + 2}. Print the pad, or cut it from its STL.`,
  ];
}

/** Three dimensioned views, and a table of the faces, for a machine shop. */
export async function jigDrawing(shape: JigShape, title: string): Promise<Uint8Array> {
  const { default: Document } = await import('pdfkit');
  const page = new Document({ size: 'A4', margin: 40, info: { Title: `Jig for ${title}`, CreationDate: new Date(0) } });
  page.font('Helvetica-Bold').fontSize(15).text(`Jig for ${title}`).font('Helvetica');
  const centre = (column: number, row: number): Point => [
    VIEW.left + VIEW.size / 2 + column * VIEW.step,
    VIEW.top + VIEW.size / 2 + row * (VIEW.size + 50) - 20,
  ];
  VIEWS.forEach((view, i) => drawView(page, shape, view, centre(i, 0), true));
  const [right, up] = tangents(shape.mouth);
  drawView(page, shape, { name: 'Into the mouth', right, down: scale(up, -1) }, centre(0, 1), false);
  page
    .fontSize(8.5)
    .text(notesOf(shape).join('\n'), 310, centre(1, 1)[1] - VIEW.size / 2, { width: 245, paragraphGap: 4 });

  const rows = shape.faces.map(({ normal, rests, shows }) => [
    normal === shape.mouth ? 'mouth' : rests ? numeralOf(rests) : '',
    shows ? numeralOf(shows) : '',
    ...normal.map((part) => part.toFixed(6)),
    ...Object.values(anglesOf(normal)).map((degrees) => degrees.toFixed(3)),
  ]);
  page.y = centre(0, 1)[1] + VIEW.size / 2 + 30;
  for (const row of [['Rests for', 'Engraved', 'Normal x', 'y', 'z', 'Pitch', 'Roll'], ...rows]) {
    if (page.y > 780) page.addPage();
    const top = page.y;
    row.forEach((cell, i) => page.text(cell, COLUMNS[i], top, { width: COLUMNS[i + 1] - COLUMNS[i], align: 'right' }));
  }
  page.end();
  return buffer(page as unknown as NodeJS.ReadableStream);
}
