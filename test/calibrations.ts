import fc from 'fast-check';
import { Random } from '../hardware/simulator/world/random';
import { FRAME_NAMES } from '../lib/calibration/frames';
import { ALL_MODEL_NAMES, MODELS } from '../lib/calibration/models';
import { setCount } from '../lib/calibration/thermal';

const thermals = [
  null,
  { kind: 'linear', minC: -10.1, maxC: 60.3, knotsC: [] },
  { kind: 'quadratic', minC: -40.2, maxC: 85.7, knotsC: [] },
  { kind: 'piecewise', minC: -10.3, maxC: 60.4, knotsC: [-10.1, 25.2, 60.1] },
  { kind: 'piecewise', minC: -40, maxC: 85, knotsC: [-40, -20, 0, 20, 40, 55, 70, 85] },
];

/** Every kind of calibration, with a reading and a temperature to try it on. */
export const anyCalibration = fc
  .record({
    model: fc.constantFrom(...ALL_MODEL_NAMES),
    frame: fc.constantFrom(...FRAME_NAMES),
    thermal: fc.constantFrom(...thermals),
    axes: fc.constantFrom([1, 2, 3], [-1, 2, 3], [2, -3, 1], [-3, -1, -2]),
    zero: fc.constantFrom(0, 32768),
    seed: fc.nat(),
  })
  .map(({ model, frame, thermal, axes, zero, seed }) => {
    const random = new Random(seed);
    const coefficients = Array.from({ length: setCount(thermal) }, (_, set) => {
      const power = thermal?.kind === 'piecewise' ? 0 : set;
      return MODELS[model].base.map(
        (_, i) => Number(power === 0 && [0, 4, 8].includes(i)) + random.normal(0.03) / 100 ** power,
      );
    }).flat();
    const calibration = {
      model,
      frame,
      thermal,
      coefficients,
      scaling: { zero: [zero, zero, zero], perG: 4096, axes },
      gravityMPerS2: 9.8123,
    };
    return {
      calibration,
      reading: random.direction().map((g) => zero + Math.round(4096 * g)),
      temperatureC: Math.round(150 * random.uniform()) - 55,
    };
  });
