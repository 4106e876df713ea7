import { gyroAxes, gyroScale, sensorScale } from '@/hardware/sensors/catalogue';
import { scaleReading, setAt, type Calibration, type Scaling } from '../../calibration/calibration';
import { fitBias, stillRatesOf, type StillRates } from '../../calibration/gyroscope/bias';
import {
  fitGyroscope,
  gyroErrors,
  unbiased,
  type GyroOptions,
  type GyroPose,
  type Gyroscope,
  type GyroTurn,
} from '../../calibration/gyroscope/gyroscope';
import { magnification } from '../../calibration/gyroscope/matrix';
import { restsBy } from '../../calibration/gyroscope/rests';
import { imaginedTurn, missDeg } from '../../calibration/gyroscope/turn';
import { best, largest, median } from '../../calibration/maths/statistics';
import { angleDeg, AXES, length, MG_PER_G, RAD_PER_DEG, type Vec3 } from '../../calibration/maths/vector';
import { evaluate, matrixOf } from '../../calibration/models';
import type { Thermal } from '../../calibration/thermal';
import { phrase, type Phrase } from '../../core/phrase';
import { fitCaptures, poseNoiseMg, type Basis } from '../../judging/fit-captures';
import { atMost, either, measure, type Limits } from '../../judging/outcome';
import type { Recipe } from '../../recipes/recipe';
import { byNumber, currentCaptures, type Capture, type Measurement } from '../../records/run';

type Settings = NonNullable<Recipe['gyro']>;

/** A pose that is nearly opposite can be reached about any axis, so what its turn would tell is not known. */
const MOST_TURN_DEG = 150;

function gyroScalingOf({ sensor, mounting }: Recipe): Scaling {
  return {
    zero: [0, 0, 0],
    perG: (gyroScale(sensor)?.countsPerDps ?? NaN) / RAD_PER_DEG,
    axes: gyroAxes(sensor, mounting),
  };
}

interface Watched {
  /** At every temperature. */
  stills: StillRates[];
  /** Of the first temperature, where the matrix is measured. */
  poses: GyroPose[];
  turns: GyroTurn[];
  options: GyroOptions;
  measuredHz: number;
}

function watched(basis: Basis, settings: Settings, made: Capture[], thermal: Thermal | null): Watched {
  const { recipe } = basis;
  const scaling = gyroScalingOf(recipe);
  const scaled = (rates: Vec3[] = []): Vec3[] => rates.map((rate) => scaleReading(scaling, rate));
  const stillOf = ({ gyro, temperatureC }: Capture): StillRates =>
    stillRatesOf(scaled(gyro?.rates), temperatureC ?? undefined);
  const first = made.filter(({ stage }) => stage === 0);
  const restAt = restsBy(fitCaptures(basis, byNumber(currentCaptures(first))));
  const poses = first.map((capture) => ({
    name: capture.label,
    rest: restAt(capture.mean, poseNoiseMg(recipe, capture) / MG_PER_G),
    still: stillOf(capture),
  }));
  const turns = first.flatMap(({ gyro }, i) =>
    gyro?.turn && i > 0 && settings.fit === 'matrix'
      ? [{ from: poses[i - 1], to: poses[i], rates: scaled(gyro.turn), fault: gyro.fault }]
      : [],
  );
  const { rateHz, rateSigma } = best(first, ({ gyro }) => -(gyro?.rateSigma ?? 1)).gyro ?? {
    rateHz: NaN,
    rateSigma: 1,
  };
  const byStation = settings.clock === 'station';
  const options: GyroOptions = {
    scaling,
    frame: recipe.frame,
    clock: { source: settings.clock, rateHz: byStation ? rateHz : sensorScale(recipe.sensor).rateHz },
    clockSigma: byStation ? rateSigma : 0,
    thermal,
    noise: 'stated',
  };
  const stills = thermal ? currentCaptures(made).map(stillOf) : poses.map(({ still }) => still);
  return { stills, poses, turns, options, measuredHz: rateHz };
}

/** Every term is fitted, and every turn could be checked against the others. */
const isDetermined = ({ fitted, turns }: Gyroscope): boolean =>
  fitted === 'matrix' && turns.every(({ leftOut, unseenDeg }) => leftOut || unseenDeg !== null);

/** The pose whose turn would tell the most; null if the turns so far will do. */
export function furtherTurn(basis: Basis, settings: Settings, made: Capture[]): string | null {
  if (settings.fit === 'bias') return null;
  const { stills, poses, turns, options } = watched(basis, settings, made, null);
  const gyro = fitGyroscope(stills, turns, options);
  if (isDetermined(gyro) && (gyro.uncertainty.worstPercent ?? Infinity) <= settings.worstErrorPercent) return null;
  const sound = turns.filter((_, i) => !gyro.turns[i].leftOut).map(({ from, to }) => imaginedTurn(from.rest, to.rest));
  const { rest: here } = poses[poses.length - 1];
  const seats = poses.filter(({ rest }, i) => {
    const awayDeg = angleDeg(rest.gravity, here.gravity);
    return made[i].nominal && awayDeg > 2 * basis.recipe.capture.toleranceDeg && awayDeg < MOST_TURN_DEG;
  });
  const worth = ({ rest }: GyroPose): number => {
    const all = [...sound, imaginedTurn(here, rest)];
    // With each turn left out in its turn, since each must be checked by the others.
    return (
      -Math.min(1e3, largest(all.map((_, i) => magnification(all.toSpliced(i, 1))))) - Math.min(1e3, magnification(all))
    );
  };
  return seats.length > 0 ? best(seats, worth).name : null;
}

function driftMeasurements(settings: Settings, calibration: Calibration): Measurement[] {
  if (!calibration.thermal) return [];
  const { minC, maxC } = calibration.thermal;
  const biases = [minC, (minC + maxC) / 2, maxC].map((celsius) => gyroErrors(setAt(calibration, celsius)).biasDps);
  return AXES.map((name, axis) => {
    const slopes = [0, 1].map((i) => (2 * (biases[i + 1][axis] - biases[i][axis])) / (maxC - minC));
    return measure(`gyroDrift.${name}`, best(slopes, Math.abs), '°/s/°C', either(settings.biasDriftDpsPerC));
  });
}

export interface AssessedGyro {
  gyro: Gyroscope;
  measurements: Measurement[];
  /** Why the unit cannot be passed, though it may meet every limit that could be measured. */
  undetermined: Phrase | null;
  /** The same turns and rests, by the coefficients that were read back from the unit. */
  recheck(stored: Calibration): Measurement[];
}

export function assessGyro(
  basis: Basis,
  settings: Settings,
  made: Capture[],
  accelerometer: Calibration,
): AssessedGyro {
  const { thermal } = accelerometer;
  const { stills, turns, options, measuredHz } = watched(basis, settings, made, thermal);
  const gyro = fitGyroscope(stills, turns, options);
  const { calibration, uncertainty, noiseDps } = gyro;
  const { biasDps, gainPercent, misalignmentPercent } = gyroErrors(setAt(calibration), setAt(accelerometer));
  const perAxis = (name: string, values: Vec3, unit: string, limits: Limits): Measurement[] =>
    AXES.map((axis, i) => measure(`${name}.${axis}`, values[i], unit, limits));
  const determined = isDetermined(gyro);
  const leftOut = gyro.turns.filter((turn) => turn.leftOut).length;
  const unseenDeg = largest(gyro.turns.map((turn) => turn.unseenDeg ?? 0));
  const clockPercent = 100 * (measuredHz / sensorScale(basis.recipe.sensor).rateHz - 1);
  const ofMatrix = (): Measurement[] => [
    measure('gyroClock', clockPercent, '%', either(settings.clockPercent)),
    ...perAxis('gyroGain', gainPercent, '%', either(settings.gainPercent)),
    measure('gyroMisalignment', misalignmentPercent, '%', atMost(settings.misalignmentPercent)),
    measure('gyroTurn', unseenDeg, '°', atMost(settings.turnDeg)),
    measure('gyroError', uncertainty.worstPercent ?? NaN, '%', atMost(settings.worstErrorPercent)),
  ];
  return {
    gyro,
    measurements: [
      ...perAxis('gyroNoise', noiseDps, '°/s', atMost(settings.noiseDps)),
      ...perAxis('gyroBias', biasDps, '°/s', either(settings.biasDps)),
      ...driftMeasurements(settings, calibration),
      ...(determined ? ofMatrix() : []),
    ],
    undetermined:
      settings.fit === 'matrix' && !determined ? phrase('run.turnsDoNotDetermine', { n: turns.length, leftOut }) : null,
    recheck(stored) {
      const restDps = stills.map(
        ({ mean, temperatureC }) => length(evaluate(setAt(stored, temperatureC), mean)) / RAD_PER_DEG,
      );
      const bias = fitBias(stills, thermal);
      const missesDeg = turns
        .filter((_, i) => !gyro.turns[i].leftOut)
        .map((turn) => missDeg(unbiased(turn, bias, options.clock?.rateHz ?? NaN), matrixOf(setAt(stored))));
      return [
        measure('gyroBias', median(restDps), '°/s', atMost(2 * settings.noiseDps)),
        ...(determined ? [measure('gyroTurn', largest(missesDeg), '°', atMost(settings.turnDeg))] : []),
      ];
    },
  };
}
