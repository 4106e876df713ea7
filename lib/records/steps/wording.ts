import { fixed, phrase, rough, sentences, type Key, type Phrase } from '../../core/phrase';
import { inEnglish } from '../../core/voice';
import { posePhrase } from '../titles';
import type { Step, StepKind, ValuesOf } from './step';

interface Wording<Kind extends StepKind> {
  title: Key | ((values: ValuesOf<Kind>) => Phrase);
  /** Gives nothing where there is nothing to say, or the values to say it with were not stored. */
  detail?(values: ValuesOf<Kind>): Phrase | null | undefined;
}

const plain = (text: string): Phrase => phrase('term.sequence', { parts: text });

export function turnTitle({ purpose, trial }: ValuesOf<'turn'>): Phrase {
  if (purpose === 'before') return phrase('run.beforeTrimming');
  if (purpose === 'check') return phrase('run.checkingOutputsFrom');
  return phrase('run.trial', { what: phrase(purpose === 'rough' ? 'run.roughGain' : 'run.fineGainOffset'), n: trial });
}

function poseDetail({ putOff, samples, noiseMg, slow = null, strayedC = null }: ValuesOf<'pose'>): Phrase | null {
  if (putOff) return phrase('step.posePutOff');
  if (samples === undefined) return null;
  return sentences(
    phrase('step.poseCaptured', { samples, noiseMg: rough(noiseMg ?? null) }),
    slow,
    strayedC === null ? null : phrase('step.poseOffTemperature', { strayedC: rough(strayedC) }),
  );
}

function fitDetail({ model, redundancy, rmsMg = NaN, curve, worstDeg = NaN }: ValuesOf<'fit'>): Phrase | null {
  if (curve) return phrase('step.curveFitted', { curve: { word: curve }, worstDeg: rough(worstDeg) });
  if (!model) return null;
  return redundancy === 0
    ? phrase('step.fittedExactly', { model })
    : phrase('step.fitted', { model, rmsMg: rough(rmsMg) });
}

const WORDINGS: { [Kind in StepKind]: Wording<Kind> } = {
  resume: {
    title: 'record.resume',
    detail: ({ operator, station }) =>
      station ? phrase('step.resumedBy', { operator: operator ?? phrase('step.nobodyNamed'), station }) : null,
  },
  settle: { title: 'record.settle' },
  identify: { title: 'record.identify' },
  'self-test': { title: 'record.selfTest' },
  recognise: { title: 'record.recognise', detail: ({ note }) => note },
  prepare: { title: 'step.prepare', detail: ({ note }) => note },
  finish: { title: 'step.finish' },
  mark: { title: 'record.mark', detail: ({ mark }) => (mark ? plain(mark) : null) },
  soak: {
    title: ({ setpointC }) => phrase('step.soak', { setpointC }),
    detail({ reachedC }) {
      if (reachedC === undefined) return null;
      return reachedC === null
        ? phrase('step.soakParked')
        : phrase('step.soakStable', { reachedC: fixed(reachedC, 2) });
    },
  },
  pose: { title: ({ label = '' }) => posePhrase(label), detail: poseDetail },
  'compare-poses': {
    title: 'record.comparePoses',
    detail({ outlier, redone }) {
      if (outlier === undefined) return null;
      if (outlier === null) return phrase('step.noOutlier');
      return phrase(redone ? 'step.outlierRedone' : 'step.outlierKept', { pose: posePhrase(outlier) });
    },
  },
  fit: { title: 'record.fit', detail: fitDetail },
  turn: {
    title: turnTitle,
    detail: ({ points }) => (points === undefined ? null : phrase('step.turnMeasured', { points })),
  },
  judge: { title: 'record.judge' },
  commit: { title: 'record.commit' },
  write: {
    title: 'record.write',
    detail: ({ bytes }) => (bytes === undefined ? null : phrase('step.written', { bytes })),
  },
  'read-back': { title: 'record.readBack' },
  'no-lock': {
    title: 'record.noLock',
    detail: ({ because }) => because && phrase(because === 'pilot' ? 'step.pilotLocksNothing' : 'step.memoryHasNoLock'),
  },
  confirm: { title: 'record.confirm' },
  lock: { title: 'record.lock' },
  'positioner-flat': { title: 'record.positionerFlat' },
  'chamber-safe': { title: 'record.chamberSafeTemperature' },
  gate: {
    title: 'record.gate',
    detail: ({ gate, moment, reason }) =>
      gate ? phrase('step.gateRefused', { gate: { word: gate }, moment, reason }) : null,
  },
  clock: {
    title: 'record.clock',
    detail: ({ way, minutes }) => way && phrase('step.clockJumped', { way, minutes }),
  },
};

type Data = Pick<Step, 'kind' | 'values'>;

/** A step's title and detail, for any language. Where either is null, only the stored English can say it. */
export function stepPhrases({ kind, values }: Data): { title: Phrase | null; detail: Phrase | null } {
  const { error = null } = values as ValuesOf<StepKind>;
  if (kind === null || !Object.hasOwn(WORDINGS, kind)) return { title: null, detail: error };
  const { title, detail } = WORDINGS[kind as StepKind] as Wording<StepKind>;
  return {
    title: typeof title === 'string' ? phrase(title) : title(values),
    detail: error ?? detail?.(values) ?? null,
  };
}

/** What records and exports call a step. Programs rely on these texts, so their English stays as it was released. */
export function stepInEnglish(step: Data): Pick<Step, 'name' | 'detail'> {
  const { title, detail } = stepPhrases(step);
  const name = title ? inEnglish(title) : '';
  return {
    // A turn's title is also a heading on the operator's screen, so it alone has a capital.
    name: step.kind === 'turn' ? name.charAt(0).toLowerCase() + name.slice(1) : name,
    detail: detail ? inEnglish(detail) : '',
  };
}
