import type { Step, StepKind, ValuesOf } from './step';

// Earlier releases stored a step as English alone. These are the names that they wrote, so this file never grows.

type Data = Pick<Step, 'kind' | 'values'>;

const data = <Kind extends StepKind>(kind: Kind, values: ValuesOf<Kind> = {}): Data => ({ kind, values });

const SAME_NAME = [
  'resume',
  'settle',
  'identify',
  'self-test',
  'recognise',
  'mark',
  'fit',
  'judge',
  'commit',
  'write',
  'confirm',
  'lock',
  'gate',
  'clock',
] as const;

const BY_NAME = new Map<string, Data>([
  ...SAME_NAME.map((kind): [string, Data] => [kind, data(kind)]),
  ['compare poses', data('compare-poses')],
  ['read back', data('read-back')],
  ['no lock', data('no-lock')],
  ['positioner to flat', data('positioner-flat')],
  ['chamber to its safe temperature', data('chamber-safe')],
  ['before trimming', data('turn', { purpose: 'before' })],
  ['checking the outputs from MTP', data('turn', { purpose: 'check' })],
]);

function poseLabelIn(name: string): string | null {
  if (name === 'free fall') return 'fall';
  if (name === 'right-side pose') return 'right';
  const found = /^(?:(.+) )?pose(?: (\d+))?$/.exec(name);
  return found && (found[1] ?? '') + (found[2] ?? '');
}

/** The kind of a step that was stored without one, and the values that its name tells. */
export function earlierStep({ name, ok, detail }: Pick<Step, 'name' | 'ok' | 'detail'>): Data {
  const soak = /^soak at (-?[\d.]+) °C$/.exec(name);
  if (soak) return data('soak', { setpointC: Number(soak[1]) });
  const trial = /^(rough|fine) gain(?: and offset)?, trial (\d+)$/.exec(name);
  if (trial) return data('turn', { purpose: trial[1] as 'rough' | 'fine', trial: Number(trial[2]) });
  const label = poseLabelIn(name);
  if (label) return data('pose', ok ? { label, putOff: !/^\d+ samples/.test(detail) } : { label });
  return BY_NAME.get(name) ?? { kind: null, values: {} };
}
