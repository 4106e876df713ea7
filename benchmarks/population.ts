import { Jig } from '@/hardware/simulator/world/jig';
import { Random } from '@/hardware/simulator/world/random';
import {
  drawTruth,
  respond,
  trueCoefficients,
  TYPICAL_UNITS,
  type Population,
  type Truth,
} from '@/hardware/simulator/world/truth';
import { drawUnit, WORLDS, type WorldName } from '@/hardware/simulator/world/world';
import { setAt } from '@/lib/calibration/calibration';
import { fitModel, fitPoses, type Fit, type FitOptions } from '@/lib/calibration/fitting/fit';
import { cubicOf, type UnitCubic } from '@/lib/calibration/fitting/lot-cubic';
import { COVERAGE_95, USUAL_NON_LINEARITY_MG } from '@/lib/calibration/fitting/uncertainty';
import { leastCovered } from '@/lib/calibration/fixtures/coverage';
import { alignmentRad, knownPose, type Survey } from '@/lib/calibration/fixtures/fixture';
import type { SeatedUnit } from '@/lib/calibration/fixtures/learn';
import { FLAT, gravityAt, POSE_SETS, SIDE } from '@/lib/calibration/fixtures/pose-sets';
import { drawnPoses, surveyFixture, type SurveyOptions, type SurveyReading } from '@/lib/calibration/fixtures/survey';
import { largest, median } from '@/lib/calibration/maths/statistics';
import { add, distance, length, MG_PER_G, normalise, sphereLattice, type Vec3 } from '@/lib/calibration/maths/vector';
import { CUBIC_ELLIPSOID, evaluate } from '@/lib/calibration/models';
import { CUBE_RECIPE } from '@/lib/recipes/mma8451';

const NOISE_G = 1e-4;
const CUBE = POSE_SETS.cube.map(gravityAt);
const SPHERE = sphereLattice(300);

export const CUBE_FIXTURE: SurveyOptions = {
  poseSet: 'cube',
  checks: CUBE_RECIPE.poses.kind === 'fixture' ? CUBE_RECIPE.poses.checks : [],
  surveyedAt: new Date(0),
};

export const LINEAR_UNITS: Population = { ...TYPICAL_UNITS, cubicMg: 0 };

/** One cheap cube fixture and the units that pass over it, as pose means, without the drivers. */
export class Shop {
  readonly jig: Jig;
  private readonly random: Random;

  constructor(
    private readonly seed: number,
    /** In the ideal world, units are exactly linear. In the rough one, each fixture has a lot of its own. */
    private readonly world: WorldName = 'ideal',
  ) {
    this.jig = new Jig(seed, undefined, WORLDS[world]);
    this.random = new Random('shop', seed);
  }

  unit(): Truth {
    return this.world === 'ideal'
      ? drawTruth(this.random, LINEAR_UNITS)
      : drawUnit(WORLDS.rough, this.seed, this.random);
  }

  /** 24 poses by hand, each near the widest gap, then five seatings. */
  surveyReadings(): SurveyReading[] {
    const { jig, random } = this;
    const probe = this.unit();
    const free: Vec3[] = [];
    while (free.length < 24) free.push(normalise(add(leastCovered(free), random.vector(0.1))));
    const round = (): [string, Vec3][] => [
      ...CUBE.map((nominal, i): [string, Vec3] => [`${i + 1}`, jig.seat(nominal, random)]),
      ['flat', jig.rest(jig.trueFace(FLAT), random)],
      ['side', jig.rest(jig.trueFace(SIDE), random)],
    ];
    const placed = [
      ...free.map((gravity): [string, Vec3] => ['free', gravity]),
      ...Array.from({ length: 5 }, round).flat(),
    ];
    return placed.map(([label, gravity]) => ({ label, u: this.read(probe, gravity) }));
  }

  /** An ordinary unit's readings in the cube's poses and its two checks. */
  seated(serial: string, unit: Truth = this.unit()): SeatedUnit {
    const readings = [...drawnPoses(CUBE_FIXTURE)].map(([label, angles]) => ({
      label,
      u: this.read(unit, this.jig.seat(gravityAt(angles), this.random)),
    }));
    return { serial, readings };
  }

  /** A unit's cubic terms, from 32 poses by hand. */
  cubicByHand(): UnitCubic {
    const unit = this.unit();
    const observations = sphereLattice(32).map((near) => ({
      u: this.read(unit, normalise(add(near, this.random.vector(0.1)))),
      noiseG: NOISE_G,
    }));
    return cubicOf(fitModel(CUBIC_ELLIPSOID, false, observations, {}));
  }

  /** Seats a unit once in each pose at each temperature, and gives a way to fit those readings. */
  calibrate(
    unit: Truth,
    temperaturesC: number[] = [25],
  ): (survey: Survey | null, options?: Partial<FitOptions>) => Fit {
    const captures = temperaturesC.flatMap((temperatureC) =>
      CUBE.map((nominal) => ({
        nominal,
        temperatureC,
        u: this.read(unit, this.jig.seat(nominal, this.random), temperatureC),
      })),
    );
    const nonLinearityMg = this.world === 'rough' ? USUAL_NON_LINEARITY_MG : undefined;
    return (survey, options) =>
      fitPoses(
        captures.map(({ nominal, ...capture }) => ({ ...capture, noiseG: NOISE_G, pose: knownPose(nominal, survey) })),
        { model: 'linear12', weighted: true, alignmentRad: alignmentRad(survey), nonLinearityMg, ...options },
      );
  }

  /** The median, over some further units, of the true worst error in length. */
  usualRadialMg(survey: Survey): number {
    const units = Array.from({ length: 15 }, () => this.unit());
    return median(units.map((unit) => worstError(unit, this.calibrate(unit)(survey)).radialMg));
  }

  private read(unit: Truth, gravity: Vec3, temperatureC?: number): Vec3 {
    return add(respond(unit, gravity, temperatureC), this.random.vector(NOISE_G));
  }
}

export const surveyOf = (readings: SurveyReading[], facesDeg: number = 0): Survey =>
  surveyFixture(readings, { poseSet: 'cube', facesDeg, surveyedAt: new Date(0) });

/** The true worst error on the sphere. */
export function worstError(
  unit: Truth,
  fit: Fit | null,
  temperatureC: number = 25,
): { radialMg: number; vectorMg: number } {
  const set = fit && setAt(fit.calibration, temperatureC);
  const readings = SPHERE.map((gravity) => respond(unit, gravity, temperatureC)).map((u) =>
    set ? evaluate(set, u) : u,
  );
  return {
    radialMg: MG_PER_G * largest(readings.map((g) => Math.abs(length(g) - 1))),
    vectorMg: MG_PER_G * largest(readings.map((g, i) => distance(g, SPHERE[i]))),
  };
}

/** For each coefficient, 1 if its 95 % interval holds the truth. */
export function covered(unit: Truth, { calibration, uncertainty }: Fit): number[] {
  return trueCoefficients(unit).map((truth, i) =>
    Number(Math.abs(calibration.coefficients[i] - truth) <= COVERAGE_95 * uncertainty.coefficients[i]),
  );
}
