import { realClock } from '../../core/clock';
import { phrase } from '../../core/phrase';
import { phraseOf, spoken } from '../../core/spoken';
import { asOutage } from '../../records/database';
import type { Dialogue } from '../socket/dialogue';

const RETRY_MS = 250;

/**
 * Keeps trying while the database is away, and says so on the screen. Abort ends the wait, unless it is `unabortable`,
 * which leaves the Abort for the next step to find.
 */
export async function persist<T>(dialogue: Dialogue, save: () => Promise<T>, unabortable?: 'unabortable'): Promise<T> {
  const { prompt } = dialogue.activity;
  for (let tries = 0; ; tries++) {
    try {
      const saved = await save();
      if (tries > 0) dialogue.show(prompt);
      return saved;
    } catch (error) {
      const outage = asOutage(error);
      if (!outage || dialogue.closing) throw outage ?? error;
      dialogue.show({
        kind: 'waiting',
        ...spoken('text', phrase('run.waitingDatabase')),
        ...spoken('reason', phraseOf(outage)),
      });
      // A database comes back in real time, whatever the run's clock.
      await realClock.sleep(RETRY_MS);
      if (!unabortable) dialogue.throwIfStopped();
    }
  }
}
