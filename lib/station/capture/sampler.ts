import { sensorScale } from '@/hardware/sensors/catalogue';
import type { Samples, Sensor } from '@/hardware/sensors/sensor';
import { phrase } from '../../core/phrase';
import { SpokenError } from '../../core/spoken';
import type { PosedRecipe } from '../../recipes/recipe';
import type { Dialogue } from '../socket/dialogue';

const SILENCE_MS = 700;

/** Reads a started sensor at an even pace, however long each read takes over USB. */
export class Sampler {
  private askedMs: number;

  constructor(
    private readonly from: {
      recipe: PosedRecipe;
      sensor: Pick<Sensor, 'read' | 'requireUndisturbed'>;
      dialogue: Dialogue;
    },
  ) {
    this.askedMs = from.dialogue.clock.now();
  }

  /** Waits for fresh samples, but no longer than `wanted` of them take. No data is told from no stillness, and quickly. */
  async next(wanted: number = Infinity): Promise<Samples> {
    const { recipe, sensor, dialogue } = this.from;
    const { clock } = dialogue;
    const { pollMs, rateHz } = sensorScale(recipe.sensor);
    const periodMs = Math.min(pollMs, (1000 * wanted) / rateHz);
    let overrun = false;
    for (let sinceMs = clock.now(); ;) {
      const late = clock.now() > sinceMs + SILENCE_MS + 2000 / rateHz;
      await dialogue.pause(Math.max(0, this.askedMs + periodMs - clock.now()));
      this.askedMs = clock.now();
      const fresh = await sensor.read();
      if (fresh.samples.length > 0) return { ...fresh, overrun: overrun || fresh.overrun };
      // A FIFO that ran over may have had to be emptied, which is no silence.
      if (fresh.overrun && !overrun) sinceMs = clock.now();
      else if (late) break;
      overrun ||= fresh.overrun;
    }
    await sensor.requireUndisturbed();
    throw new SpokenError('sensor', phrase('capture.sensorAnswersBut'));
  }
}
