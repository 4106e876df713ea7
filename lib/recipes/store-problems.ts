import { sensorAddresses, sensorTraits } from '@/hardware/sensors/catalogue';
import { storeTraits } from '@/hardware/stores/catalogue';
import { MARK_BYTES } from '@/hardware/stores/store';
import { blockSize } from '../calibration/block';
import { uncalibrated, type Calibration } from '../calibration/calibration';
import { decodeLayout, encodeLayout } from '../calibration/layout/codec';
import { layoutSize, slotsOf, valueFieldsOf, type ByteLayout } from '../calibration/layout/layout';
import { differenceMg } from '../calibration/layout/values';
import { MG_PER_G } from '../calibration/maths/vector';
import { IDENTITY_SET, OFFSET_AT } from '../calibration/models';
import { setCount } from '../calibration/thermal';
import { messageOf } from '../core/errors';
import { figure } from '../core/voice';
import { scalingOf, type Recipe, type RecipeProblem } from './recipe';

// Why a recipe's coefficients could not be written, or not to the right unit.

/** A rounding of more than this share of the limit on the worst error leaves too little for all else. */
const MOST_ROUNDING = 0.5;

function blockBytes({ layout, fit, thermal, compass, gyro, serial }: Recipe): number {
  if (layout) return layoutSize(layout);
  const shape = thermal && { kind: thermal.kind, knotsC: thermal.kind === 'piecewise' ? thermal.setpointsC : [] };
  return (
    blockSize(fit.lots.length > 0 ? 'cubic15' : fit.model, shape, serial.maxLength) +
    (compass ? blockSize(compass.model, null, serial.maxLength) : 0) +
    (gyro ? blockSize('linear12', shape, serial.maxLength) : 0)
  );
}

/** Its sensor cannot show a swap: it keeps no settings, or loses them between temperatures, and has no id of its own. */
export const needsIdOrMark = ({ sensor, thermal }: Recipe): boolean =>
  sensor.part !== 'console' && (thermal !== null || !sensorTraits(sensor).showsSwaps);

/** It is not refused, because the same recipe is sound with another maker's part, and may be running a line. */
export function storeWarnings({ sensor, store }: Recipe): RecipeProblem[] {
  const mayAnswerAt = store && storeTraits(store).mayAnswerAt;
  if (!mayAnswerAt || !sensorAddresses(sensor).some((address) => mayAnswerAt.includes(address))) return [];
  const cure = 'Move the sensor, or set store.addressPins to true if yours heeds its pins';
  return [
    ['store.address', `may clash with the sensor's: some makers' ${store.part} answer at all of 0x50 to 0x57. ${cure}`],
  ];
}

export function* storeProblems(recipe: Recipe): Generator<RecipeProblem> {
  const { sensor, store, poses, lockPolicy } = recipe;
  if (!store) return;
  const { capacity, addresses, needs, locks, hasId, markAt } = storeTraits(store);
  const needed = blockBytes(recipe);
  if (needed > capacity)
    yield ['store', `the block takes ${needed} bytes, but the ${store.part} has room for ${capacity}`];
  if (needs === 'pins' && needed % 2)
    yield ['layout.fields', 'must take an even number of bytes in MTP. Add a constant'];
  if (sensorAddresses(sensor).some((address) => addresses.includes(address)))
    yield ['store.address', "clashes with the sensor's"];
  if (poses.kind === 'fall') yield ['store', 'must be none (null): a fall has no check poses, so nothing is written'];
  if (poses.kind === 'fixture' && poses.checks.length < 2)
    yield ['poses.checks', 'a unit is written only after two check poses or more. Add them, or name no store'];
  if (!locks && lockPolicy !== 'never') yield ['lockPolicy', 'must be "never": this store cannot be locked'];

  if (!hasId && needsIdOrMark(recipe) && markAt === null)
    yield [
      'store.markAt',
      `must be the address of ${MARK_BYTES} spare bytes: with this recipe, nothing else would show a swapped unit`,
    ];
  if ('markAt' in store && markAt !== null && markAt > -MARK_BYTES && markAt < needed)
    yield ['store.markAt', `must lie clear of the block's ${needed} bytes`];
  if (store.part === 'plugin' && markAt !== null && markAt + MARK_BYTES > capacity)
    yield ['store.markAt', 'is beyond store.bytes'];
  if ((store.part === 'console' && sensor.part === 'text') || (store.part === 'commands' && sensor.part === 'console'))
    yield [
      'store.part',
      `cannot share the unit's port with a ${sensor.part} sensor. Use "${sensor.part === 'text' ? 'commands' : 'console'}"`,
    ];
  if (store.part === 'commands' && sensor.part === 'text' && store.baudRate !== sensor.baudRate)
    yield ['store.baudRate', "must be the sensor's: they share one port"];
}

/** Tries the layout on units that are off by as much as the limits allow. */
function* precisionProblems(recipe: Recipe, layout: ByteLayout): Generator<RecipeProblem> {
  const { limits, frame, fit } = recipe;
  for (const sign of [1, -1]) {
    const gain = fit.model === 'offset3' ? 1 : 1 + (sign * limits.gainPercent) / 100;
    const coefficients = IDENTITY_SET.map((value, i) =>
      i < OFFSET_AT ? value * gain : (sign * limits.offsetMg) / MG_PER_G,
    );
    const unit: Calibration = { ...uncalibrated(scalingOf(recipe)), frame, coefficients };
    try {
      const lostMg = differenceMg(unit, decodeLayout(layout, encodeLayout(layout, '', unit), unit));
      if (lostMg > MOST_ROUNDING * limits.worstErrorMg)
        return yield [
          'layout.fields',
          `lose ${figure(lostMg)} mg to rounding, against a limits.worstErrorMg of ${limits.worstErrorMg}. Give them a larger scale, or a wider type`,
        ];
    } catch (error) {
      return yield [
        'layout.fields',
        `are too narrow for a unit that the limits would pass: ${messageOf(error)} Give it a smaller scale, or a wider type`,
      ];
    }
  }
}

export function* layoutProblems(recipe: Recipe): Generator<RecipeProblem> {
  const { layout, fit, thermal, compass, gyro, serial } = recipe;
  if (!layout) return;
  if (
    compass ||
    gyro ||
    fit.lots.length > 0 ||
    thermal?.kind === 'piecewise' ||
    ['cubic15', 'planar6'].includes(fit.model)
  )
    return yield [
      'layout',
      'holds a matrix and an offset for three axes: no cubic terms, compass, gyroscope or piecewise thermal model',
    ];
  const sets = setCount(thermal && { kind: thermal.kind, knotsC: [] });
  const fields = valueFieldsOf(layout);
  const held = (set: number): number[] => fields.filter((field) => field.set === set).flatMap(slotsOf);
  const wanted =
    fit.model === 'offset3' ? [9, 10, 11] : fit.model === 'linear6' ? [0, 4, 8, 9, 10, 11] : [...IDENTITY_SET.keys()];
  if (fields.some(({ set }) => set >= sets))
    return yield ['layout.fields', `have a set beyond the ${sets} that this recipe fits`];
  for (let set = 0; set < sets; set++)
    if (!wanted.every((slot) => held(set).includes(slot)))
      return yield [
        'layout.fields',
        `lack some of what ${fit.model} fits${sets > 1 ? `, in set ${set}` : ''}. Gains without a matrix go with linear6, and offsets alone with offset3`,
      ];
  if (layout.resultAxes === 'frame' && held(0).length < IDENTITY_SET.length)
    return yield ['layout.resultAxes', 'must be "chip": only a whole matrix can turn the axes'];
  if (layout.fields.some((field) => field.holds === 'serial' && field.count < serial.maxLength))
    yield ['serial.maxLength', "must be no more than the layout's serial can hold"];
  yield* precisionProblems(recipe, layout);
}
