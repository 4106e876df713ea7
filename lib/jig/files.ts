import { strToU8, zipSync } from 'fflate';
import { best, largest, smallest } from '../calibration/maths/statistics';
import {
  cross,
  dot,
  length,
  normalise,
  rotation,
  scale,
  subtract,
  transform,
  turnBetween,
  vec3,
  type Vec3,
} from '../calibration/maths/vector';
import { jigDrawing } from './drawing';
import type { JigShape } from './shape';
import { jigParts, PART_NAMES, type Mesh, type PartName } from './solids';

const STL = { headerBytes: 80, triangleBytes: 50 };
const BED_GAP_MM = 10;

export const JIG_FILES = {
  stl: 'model/stl',
  'body.stl': 'model/stl',
  'pad.stl': 'model/stl',
  'nut.stl': 'model/stl',
  '3mf': 'model/3mf',
  pdf: 'application/pdf',
};
export type JigFile = keyof typeof JIG_FILES;
export const JIG_FILE_NAMES = Object.keys(JIG_FILES) as [JigFile, ...JigFile[]];

/** STL knows a vertex by its place alone, so two that round to one place are parted by a micron. */
function parted({ vertices, triangles }: Mesh): Mesh {
  const taken = new Set<string>();
  const place = (vertex: Vec3): Vec3 => {
    const key = vertex.map(Math.fround).join();
    if (taken.has(key)) return place(scale(vertex, 1 - 0.001 / length(vertex)));
    taken.add(key);
    return vertex;
  };
  return { vertices: vertices.map(place), triangles };
}

function toStl(meshes: Mesh[]): Uint8Array {
  const facets = meshes
    .map(parted)
    .flatMap(({ vertices, triangles }) => triangles.map((corners) => corners.map((i) => vertices[i])));
  const bytes = Buffer.alloc(STL.headerBytes + 4 + STL.triangleBytes * facets.length);
  bytes.write('Plumbline jig, in millimetres');
  bytes.writeUInt32LE(facets.length, STL.headerBytes);
  facets.forEach(([a, b, c], i) => {
    const normal = normalise(cross(subtract(b, a), subtract(c, a)));
    [...normal, ...a, ...b, ...c].forEach((value, k) =>
      bytes.writeFloatLE(value || 0, STL.headerBytes + 4 + STL.triangleBytes * i + 4 * k),
    );
  });
  return bytes;
}

const XML = '<?xml version="1.0" encoding="UTF-8"?>';
const MODEL_PATH = '3D/3dmodel.model';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';

function to3mf(parts: Record<PartName, Mesh>): Uint8Array {
  const objects = PART_NAMES.map((name, i) => {
    const { vertices, triangles } = parts[name];
    const points = vertices
      .map((vertex) => vertex.map((mm) => mm.toFixed(6)))
      .map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`);
    const facets = triangles.map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`);
    return `<object id="${i + 1}" name="${name}" type="model"><mesh><vertices>${points.join('')}</vertices><triangles>${facets.join('')}</triangles></mesh></object>`;
  });
  const items = PART_NAMES.map((_, i) => `<item objectid="${i + 1}"/>`);
  const files = {
    '[Content_Types].xml': `<Types xmlns="${PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>`,
    '_rels/.rels': `<Relationships xmlns="${PACKAGE}/relationships"><Relationship Id="model" Target="/${MODEL_PATH}" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>`,
    [MODEL_PATH]: `<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"><resources>${objects.join('')}</resources><build>${items.join('')}</build></model>`,
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(XML + text)])));
}

/** On a printer's bed. The body stands with its mouth up. The others lie beside it on their flat ends, one behind the other. */
function onBed(parts: Record<PartName, Mesh>, { mouth, faces }: JigShape): Record<PartName, Mesh> {
  const base = best(faces, ({ normal }) => -dot(normal, mouth)).normal;
  const downs = { body: base, pad: mouth, nut: scale(mouth, -1) };
  const lay = (name: PartName, from: Vec3): Mesh => {
    const turn = rotation(turnBetween(downs[name], [0, 0, -1]));
    const turned = parts[name].vertices.map((vertex) => transform(turn, vertex));
    const corner = vec3((axis) => smallest(turned.map((vertex) => vertex[axis])) - from[axis]);
    return { ...parts[name], vertices: turned.map((vertex) => subtract(vertex, corner)) };
  };
  const beyond = ({ vertices }: Mesh, axis: number): number => largest(vertices.map((one) => one[axis])) + BED_GAP_MM;
  const body = lay('body', [0, 0, 0]);
  const pad = lay('pad', [beyond(body, 0), 0, 0]);
  return { body, pad, nut: lay('nut', [beyond(body, 0), beyond(pad, 1), 0]) };
}

/** `stl` is the assembled jig, in the product's axes. The others are laid out for printing. */
export function solidFile(shape: JigShape, parts: Record<PartName, Mesh>, file: Exclude<JigFile, 'pdf'>): Uint8Array {
  if (file === 'stl') return toStl(Object.values(parts));
  const laid = onBed(parts, shape);
  return file === '3mf' ? to3mf(laid) : toStl([laid[file.replace('.stl', '') as PartName]]);
}

export const jigFile = async (shape: JigShape, file: JigFile, title: string): Promise<Uint8Array> =>
  file === 'pdf' ? jigDrawing(shape, title) : solidFile(shape, await jigParts(shape), file);
