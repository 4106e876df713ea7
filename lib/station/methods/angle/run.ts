import type { Ads1115 } from '@/hardware/instruments/ads1115';
import { bytesOf } from '@/hardware/stores/mtp/keyed-mtp';
import type { FieldName, Mlx90381 } from '@/hardware/stores/mtp/mlx90381';
import { CodeSearch } from '../../../calibration/other-sensors/code-search';
import type { Ellipse } from '../../../calibration/other-sensors/ellipse';
import { phrase } from '../../../core/phrase';
import { spoken, SpokenError } from '../../../core/spoken';
import type { AngleRecipe } from '../../../recipes/angle-recipe';
import type { Trim } from '../../../records/run';
import type { ValuesOf } from '../../../records/steps/step';
import { turnTitle } from '../../../records/steps/wording';
import type { StoreContext } from '../../run/context';
import { judged, type Ending } from '../../run/ending';
import { identify } from '../../run/identify';
import { requireSameUnit } from '../../run/same-unit';
import { storeBlock } from '../../run/store-block';
import { angleMeasurements } from './measurements';
import { measureTurn, type Turn } from './turn';

/** Outputs that are clipped too hard to fit are taken to swing by this much. */
const CLIPPED_AMPLITUDE = 0.8;
const AXIS_CODES = ['X', 'Y', 'Z'] as const;

export interface AngleContext extends StoreContext {
  recipe: AngleRecipe;
  store: Mlx90381;
  adc: Ads1115;
}

interface Knob {
  field: FieldName;
  error(ellipse: Ellipse | null): number;
}

/** Each output's rough gain, fine gain and offset. Which gains those are depends on the axis that the part gives it. */
function knobsOf({ recipe, store }: AngleContext, settings: number[]): Record<'rough' | 'fine' | 'offset', Knob>[] {
  return ([1, 2] as const).map((output, i) => {
    const axis = AXIS_CODES[store.codeIn(settings, `AXIS_CH${output}`)];
    if (!axis) throw new SpokenError('wrong-part', phrase('run.partGivesOut', { output }));
    const gain: Knob['error'] = (ellipse) =>
      Math.log((100 * (ellipse?.amplitude[i] ?? CLIPPED_AMPLITUDE)) / recipe.amplitudePercent);
    const offset: Knob['error'] = (ellipse) => (ellipse?.centre[i] ?? 1) - 0.5;
    return {
      rough: { field: `RG_${axis}`, error: gain },
      fine: { field: `FG_${axis}`, error: gain },
      offset: { field: `VOQ_OUT${output}`, error: offset },
    };
  });
}

function fitted({ points, ellipse }: Turn): Trim['after'] {
  if (!ellipse) throw new SpokenError('undetermined', phrase('run.outputsClippedDo'));
  return { points, ellipse };
}

/** No formula for the codes is published, so their effect is measured through the volatile registers. MTP is written once. */
export async function trimAngleSensor(context: AngleContext): Promise<Ending> {
  const { run, recipe, store, adc, journal, dialogue } = context;
  const turn = (given: ValuesOf<'turn'>): Promise<Turn> => {
    if (dialogue.activity.prompt.kind !== 'turn') dialogue.show({ kind: 'turn' });
    dialogue.update(spoken('note', turnTitle(given)));
    return journal.step('turn', () => measureTurn(adc, dialogue), {
      given,
      found: ({ points }) => ({ points: points.length }),
    });
  };

  await identify(context);
  const { settings: delivered, chipId } = store.delivered;
  const outputs = knobsOf(context, delivered);
  const before = await turn({ purpose: 'before' });

  let settings = delivered;
  let latest = before;
  const trials: Trim['trials'] = [];
  const adjust = async (purpose: 'rough' | 'fine', knobs: Knob[]): Promise<void> => {
    const searches = knobs.map(({ field }) => new CodeSearch(store.codeCount(field), store.codeIn(settings, field)));
    while (!searches.every(({ done }) => done)) {
      searches.forEach((search, i) => search.take(knobs[i].error(latest.ellipse)));
      settings = knobs.reduce((words, { field }, i) => store.withCode(words, field, searches[i].code), settings);
      await store.tryRegisters(settings);
      latest = await turn({ purpose, trial: trials.length + 1 });
      trials.push({ settings, ellipse: latest.ellipse });
    }
  };
  await adjust(
    'rough',
    outputs.map(({ rough }) => rough),
  );
  await adjust(
    'fine',
    outputs.flatMap(({ fine, offset }) => [fine, offset]),
  );
  // This also takes the part back to running from MTP.
  await requireSameUnit(context);

  const codes = outputs.flatMap(Object.values).map(({ field }: Knob) => ({
    field,
    before: store.codeIn(delivered, field),
    after: store.codeIn(settings, field),
  }));
  const trim: Trim = { chipId, codes, before, after: fitted(latest), trials };
  const measurements = await journal.step('judge', () => angleMeasurements(recipe, trim.after.ellipse));
  journal.note({ trim, measurements });
  const ending = judged(measurements);
  if (ending.outcome === 'pass' && !run.golden) {
    await storeBlock(context, bytesOf([...settings, ...chipId]), async () => {
      const fromMtp = fitted(await turn({ purpose: 'check' }));
      journal.note({ trim: { ...trim, fromMtp } });
      return angleMeasurements(recipe, fromMtp.ellipse);
    });
  }
  return ending;
}
