import type { Ads1115, Conversion } from '@/hardware/instruments/ads1115';
import { largest } from '../../../calibration/maths/statistics';
import { fitEllipse, turnCovered, type Ellipse, type Point } from '../../../calibration/other-sensors/ellipse';
import { fixed, phrase } from '../../../core/phrase';
import { SpokenError } from '../../../core/spoken';
import type { Dialogue } from '../../socket/dialogue';

const INPUT = { cosine: 0, sine: 1, supply: 2 } as const;
const SUPPLY_V = [2.5, 4];
/** An output this near a rail may be clamped, and says nothing of the ellipse. */
const RAIL = 0.05;
/** Both outputs are under this when the part is not driving them. */
const FLOATING = 0.015;
const FLOATING_READINGS = 20;
/** The ADC takes one output at a time. Across a larger step than this, the one between cannot be worked out. */
const MAX_STEP = 0.08;
/** A magnet at rest adds no points. */
const MIN_STEP = 0.004;
const MAX_POINTS = 3000;
const TURN_TIMEOUT_MS = 120_000;
const SHOW_EVERY_MS = 80;

export interface Turn {
  points: Point[];
  /** Null if the outputs are clipped too hard to fit. */
  ellipse: Ellipse | null;
}

const between = (before: Conversion, after: Conversion, ms: number): number =>
  before.volts + ((after.volts - before.volts) * (ms - before.ms)) / (after.ms - before.ms);

/** Reads both outputs until the magnet has been through a whole turn, at whatever speed. */
export async function measureTurn(adc: Ads1115, dialogue: Dialogue): Promise<Turn> {
  const { volts: supplyV, ms: startMs } = await adc.convert(INPUT.supply);
  if (supplyV < SUPPLY_V[0] || supplyV > SUPPLY_V[1]) {
    throw new SpokenError(
      'sensor',
      phrase('sensor.unitSupplyReads', {
        volts: fixed(supplyV, 2),
        input: INPUT.supply,
        low: SUPPLY_V[0],
        high: SUPPLY_V[1],
      }),
    );
  }
  let points: Point[] = [];
  let cosine: Conversion = await adc.convert(INPUT.cosine);
  let last: Point | null = null;
  let floating = 0;
  let shownMs = -Infinity;
  for (;;) {
    const before = cosine;
    const sine = await adc.convert(INPUT.sine);
    cosine = await adc.convert(INPUT.cosine);
    const point: Point = [between(before, cosine, sine.ms) / supplyV, sine.volts / supplyV];
    const stepFrom = (other: Point | null | undefined): number =>
      other ? Math.hypot(point[0] - other[0], point[1] - other[1]) : Infinity;
    const tooFast = stepFrom(last) > MAX_STEP || Math.abs(cosine.volts - before.volts) / supplyV > MAX_STEP;
    floating = largest(point) < FLOATING ? floating + 1 : 0;
    if (floating === FLOATING_READINGS) throw new SpokenError('sensor', phrase('run.bothOutputsV'));
    if (!tooFast && floating === 0 && stepFrom(points.at(-1)) > MIN_STEP) points.push(point);
    if (points.length > MAX_POINTS) points = points.filter((_, i) => i % 2 === 0);
    last = point;

    if (sine.ms - shownMs < SHOW_EVERY_MS) continue;
    shownMs = sine.ms;
    const progress = turnCovered(points);
    if (progress === 1)
      return {
        points,
        ellipse: fitEllipse(points.filter((one) => one.every((level) => level > RAIL && level < 1 - RAIL))),
      };
    if (sine.ms - startMs > TURN_TIMEOUT_MS) {
      throw new SpokenError('timeout', phrase('run.outputsShowedNo', { n: TURN_TIMEOUT_MS / 1000 }));
    }
    dialogue.update({
      live: {
        kind: 'turn',
        progress,
        tooFast: tooFast && points.length > 0,
        trace: points.filter((_, i) => i % Math.ceil(points.length / 90) === 0),
      },
    });
    await dialogue.pause(0);
  }
}
