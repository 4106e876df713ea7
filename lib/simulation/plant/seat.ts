import { Bench } from '@/hardware/simulator/bench';
import type { SimulatedUnit, UnitOptions } from '@/hardware/simulator/unit';
import { respond } from '@/hardware/simulator/world/truth';
import { judgeStillness } from '../../calibration/capture/stillness';
import type { Survey } from '../../calibration/fixtures/fixture';
import { FLAT } from '../../calibration/fixtures/pose-sets';
import { surveyFixture, type SurveyReading } from '../../calibration/fixtures/survey';
import { add, normalise, scale, sphereLattice, subtract, vec3, type Vec3 } from '../../calibration/maths/vector';
import { VirtualClock } from '../../core/clock';
import type { FixturePoses } from '../../recipes/predict';
import { scalingOf, type Recipe } from '../../recipes/recipe';
import { byNumber, currentCaptures, type Capture } from '../../records/run';
import { planPoses } from '../../station/capture/pose-plan';
import { gravityMethod } from '../../station/methods/gravity';
import { selfTestMeasurements } from '../../station/methods/measurements';
import type { Assessment } from '../../station/methods/method';

const SAMPLES = 32;
const SURVEY = { free: 40, seatings: 5, noiseG: 1e-4 };
/** The MMA8451Q's typical shifts. */
const SELF_TEST_MG: Vec3 = [88, 125, 820];
const NOISE_G = 0.0007;

export interface Conditions {
  /** Of the bench, on each axis. */
  vibrationG: number;
  /** How many times as crookedly as usual the unit is seated. */
  clumsiness: number;
  redo: boolean;
}

/**
 * One socket of a simulated plant. Weeks of runs cannot wait for the drivers, so their samples are drawn straight from the
 * simulator's truth. The station's own method then fits and judges them.
 */
export class Seat {
  readonly bench: Bench;
  survey: Survey | null = null;

  constructor(
    private readonly recipe: Recipe,
    seed: string,
  ) {
    this.bench = new Bench(new VirtualClock(), { seed, world: 'rough' });
  }

  unit(seed: string, options: UnitOptions): SimulatedUnit {
    return this.bench.build({ ...this.recipe, store: null }, seed, options) as SimulatedUnit;
  }

  takeSurvey(surveyedAt: Date): Survey {
    const { jig, random } = this.bench;
    const { poses } = this.recipe as Recipe & { poses: FixturePoses };
    const { truth } = this.unit(`probe ${random.uniform()}`, {});
    const read = (label: string, gravity: Vec3): SurveyReading => ({
      label,
      u: add(respond(truth, gravity), random.vector(SURVEY.noiseG)),
    });
    const seated = planPoses(this.recipe).flatMap(({ label, nominal }) =>
      Array.from({ length: SURVEY.seatings }, () => read(label, jig.seat(nominal ?? FLAT, random))),
    );
    const free = sphereLattice(SURVEY.free).map((direction) => read('free', direction));
    return (this.survey = surveyFixture([...free, ...seated], {
      poseSet: poses.set,
      checks: poses.checks,
      surveyedAt,
    }));
  }

  captures(unit: SimulatedUnit, startMs: number, { vibrationG, clumsiness, redo }: Conditions): Capture[] {
    const { jig, random } = this.bench;
    const { perG } = scalingOf(this.recipe);
    const plan = planPoses(this.recipe);
    return [...plan, ...(redo ? [random.pick(plan)] : [])].map((pose, sequence) => {
      const nominal = pose.nominal ?? FLAT;
      const seated = jig.seat(nominal, random);
      const gravity = normalise(add(seated, scale(subtract(seated, jig.truePose(nominal)), clumsiness - 1)));
      const reading = unit.asRead(respond(unit.truth, gravity));
      const atMs = startMs + 2000 * (sequence + 1);
      const samples = Array.from({ length: SAMPLES }, (_, i) =>
        vec3((axis) =>
          Math.round(
            perG *
              (reading[axis] +
                NOISE_G * unit.element.noiseAt(atMs + 10 * i, axis) +
                (vibrationG && random.normal(vibrationG))),
          ),
        ),
      );
      const { mean, noiseMg } = judgeStillness(samples, perG, this.recipe.capture.stillness);
      return {
        ...pose,
        sequence,
        stage: 0,
        samples,
        fields: [],
        gyro: null,
        mean,
        noiseMg,
        temperatureC: 25,
        capturedAt: new Date(atMs).toISOString(),
      };
    });
  }

  judge(unit: SimulatedUnit, lot: string | null, made: Capture[]): Assessment {
    const { recipe, survey } = this;
    const assessed = gravityMethod({ recipe, survey, lot }, null).assess(byNumber(currentCaptures(made)), made);
    const limits = recipe.limits.selfTestMg;
    const selfTest = limits ? selfTestMeasurements(limits, scale(SELF_TEST_MG, unit.element.selfTestFactor)) : [];
    return { ...assessed, measurements: [...selfTest, ...assessed.measurements] };
  }
}
