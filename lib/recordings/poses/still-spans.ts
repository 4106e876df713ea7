import { median, quantile, sum } from '../../calibration/maths/statistics';
import { distance, dot, scale, subtract, vec3, type Vec3 } from '../../calibration/maths/vector';
import { spreadRows, type Recording, type Span } from '../recording';

// The sample rate is unknown, so everything is counted in rows and judged against the recording's own noise.

const BLOCK_ROWS = 5;
const WINDOW_BLOCKS = 4;
export const MIN_STILL_ROWS = 30;
/** The quietest fifth of a recording is taken to be still. */
const FLOOR_SHARE = 0.2;
/** Times the floor's variance. */
const QUIET_WINDOW = 3;
const QUIET_SPAN = 2.5;
/** A coarse sensor may not flicker at all, so the floor is never taken to be below this. */
const MIN_FLOOR_G = 1e-4;
/** A span this much shorter than the usual one is a pause in the hand, not a pose. */
const MIN_LENGTH_SHARE = 0.25;

export const MIN_JUMP_G = 0.025;
export const MAX_BURST_SCATTER_G = 0.015;
/** A steady hand scatters by less than this. */
const MAX_HELD_G = 0.025;
/** With fewer poses on a table, those that are held in a hand are worth having. */
const ENOUGH_POSES = 10;

export interface StillSpans {
  spans: Span[];
  /** The scatter of a still stretch, on each axis, in g. */
  floorG: number;
  /** The same from one row to the next, which slow motion does not raise. */
  stepG: number;
  /** The share of the spans that had to be cut out of a slow movement. */
  driftingShare: number;
  /** The scatter of the poses that were held in a hand, if such were taken beside quieter ones. */
  heldG?: number;
}

/** Mean and variance of any run of whole blocks, from running sums. */
class Sums {
  readonly blocks: number;
  private readonly totals: Float64Array;

  constructor(recording: Recording, perG: number) {
    this.blocks = Math.floor(recording.rows / BLOCK_ROWS);
    this.totals = new Float64Array(4 * (this.blocks + 1));
    const origin = recording.reading(0);
    const running = [0, 0, 0, 0];
    for (let row = 0; row < this.blocks * BLOCK_ROWS; row++) {
      const g = scale(subtract(recording.reading(row), origin), 1 / perG);
      for (let axis = 0; axis < 3; axis++) running[axis] += g[axis];
      running[3] += dot(g, g);
      if ((row + 1) % BLOCK_ROWS === 0) this.totals.set(running, (4 * (row + 1)) / BLOCK_ROWS);
    }
  }

  mean({ from, to }: Span): Vec3 {
    return vec3((axis) => (this.totals[4 * to + axis] - this.totals[4 * from + axis]) / (BLOCK_ROWS * (to - from)));
  }

  /** On each axis. */
  variance(span: Span): number {
    const mean = this.mean(span);
    const squares =
      (this.totals[4 * span.to + 3] - this.totals[4 * span.from + 3]) / (BLOCK_ROWS * (span.to - span.from));
    return Math.max(0, squares - dot(mean, mean)) / 3;
  }
}

/** The smallest change between rows, which for a coarse sensor is one count; and the usual change. */
function steps(recording: Recording, perG: number): { leastG: number; usualG: number } {
  const sizes = spreadRows({ rows: recording.rows - 1 }, 5000).map(
    (row) => distance(recording.reading(row), recording.reading(row + 1)) / perG,
  );
  const leastG = Math.min(...sizes.filter((size) => size > 0));
  return { leastG: leastG < 0.04 ? leastG : 0, usualG: median(sizes) / Math.sqrt(6) };
}

/**
 * Some loggers record only while the unit is posed, so poses follow each other with a jump and no turn. The jumps then
 * say where each pose is, however unevenly it was held. Null if the recording is not of that kind.
 */
function findBursts(recording: Recording, sums: Sums, perG: number, usualG: number): Span[] | null {
  const jump = perG * Math.max(MIN_JUMP_G, 12 * usualG);
  const bursts: Span[] = [];
  for (let from = 0, row = 1; row <= recording.rows; row++) {
    if (row < recording.rows && distance(recording.reading(row), recording.reading(row - 1)) < jump) continue;
    const blocks = { from: Math.ceil(from / BLOCK_ROWS), to: Math.floor(row / BLOCK_ROWS) };
    if (row - from >= MIN_STILL_ROWS && sums.variance(blocks) < MAX_BURST_SCATTER_G ** 2)
      bursts.push({ from, to: row });
    from = row;
  }
  return bursts.length > 1 && sum(bursts.map(({ from, to }) => to - from)) > 0.95 * recording.rows ? bursts : null;
}

type Found = Span & { cut: boolean };

/** In blocks. */
function quietSpans(sums: Sums, windows: Float32Array, floor: number): Found[] {
  const minBlocks = MIN_STILL_ROWS / BLOCK_ROWS;
  const found: Found[] = [];
  const keep = ({ from, to }: Span, cut: boolean): void => {
    if (to - from < minBlocks) return;
    if (sums.variance({ from, to }) <= QUIET_SPAN * floor) return void found.push({ from, to, cut });
    const middle = (from + to) >> 1;
    keep({ from, to: middle }, true);
    keep({ from: middle, to }, true);
  };
  for (let first = 0, at = 0; at <= windows.length; at++) {
    if (windows[at] <= QUIET_WINDOW * floor) continue;
    const span = { from: first, to: at - 1 + WINDOW_BLOCKS };
    // A hand lets go, and takes hold, more gently than the test can see.
    const margin = Math.min(WINDOW_BLOCKS, Math.floor((span.to - span.from) / 25));
    if (at > first) keep({ from: span.from + margin, to: span.to - margin }, false);
    first = at + 1;
  }
  const usualBlocks = found.length ? median(found.map(({ from, to }) => to - from)) : 0;
  return found.filter(({ from, to }) => to - from >= MIN_LENGTH_SHARE * usualBlocks);
}

function countPoses(sums: Sums, spans: Span[]): number {
  const means = spans.map((span) => sums.mean(span));
  return means.filter((mean, i) => i === 0 || distance(mean, means[i - 1]) > 4 * MIN_JUMP_G).length;
}

/** A rest on a table sets a floor that no hand reaches. So the rest of the recording is searched by a floor of its own. */
function heldByHand(
  sums: Sums,
  windows: Float32Array,
  floor: number,
  resting: Span[],
): { spans: Found[]; floor: number } | null {
  const poses = countPoses(sums, resting);
  const louder = poses < ENOUGH_POSES ? windows.filter((variance) => variance > QUIET_WINDOW * floor) : [];
  const handFloor = louder.length > 0 ? quantile(louder, FLOOR_SHARE) : Infinity;
  if (handFloor > MAX_HELD_G ** 2) return null;
  const spans = quietSpans(sums, windows, handFloor).filter(({ cut }) => !cut);
  return countPoses(sums, spans) >= poses + 3 ? { spans, floor: handFloor } : null;
}

/** The stretches in which the unit lay still. */
export function findStillSpans(recording: Recording, perG: number): StillSpans {
  const sums = new Sums(recording, perG);
  const windows = Float32Array.from({ length: Math.max(0, sums.blocks - WINDOW_BLOCKS + 1) }, (_, from) =>
    sums.variance({ from, to: from + WINDOW_BLOCKS }),
  );
  if (windows.length === 0) return { spans: [], floorG: Infinity, stepG: Infinity, driftingShare: 0 };
  const { leastG, usualG } = steps(recording, perG);
  const floor = Math.max(quantile(windows, FLOOR_SHARE), MIN_FLOOR_G ** 2, usualG === 0 ? leastG ** 2 / 8 : 0);
  const bursts = findBursts(recording, sums, perG, usualG);
  if (bursts) return { spans: bursts, floorG: Math.sqrt(floor), stepG: usualG, driftingShare: 0 };
  const resting = quietSpans(sums, windows, floor);
  const held = heldByHand(sums, windows, floor, resting);
  const spans = held?.spans ?? resting;
  return {
    spans: spans.map(({ from, to }) => ({ from: from * BLOCK_ROWS, to: to * BLOCK_ROWS })),
    floorG: Math.sqrt(floor),
    stepG: usualG,
    driftingShare: spans.filter(({ cut }) => cut).length / spans.length,
    heldG: held ? Math.sqrt(held.floor) : undefined,
  };
}
