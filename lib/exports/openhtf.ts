import { createHash } from 'node:crypto';
import type { Database } from '../records/database';
import type { RunFilter } from '../records/filter';
import { currentCaptures, type Capture, type FullRun, type Measurement } from '../records/run';
import { streamFullRuns } from '../records/runs/list';
import { isKind, type Step, type StepKind } from '../records/steps/step';
import { stepInEnglish } from '../records/steps/wording';
import { measurementTitle } from '../records/titles';

const NO_CODE = { name: '', docstring: null, sourcecode: '' };
const PHASE_OPTIONS = {
  name: null,
  timeout_s: null,
  run_if: null,
  repeat_limit: null,
  requires_state: false,
  force_repeat: false,
  repeat_on_measurement_fail: false,
  repeat_on_timeout: false,
  run_under_pdb: false,
  stop_on_measurement_fail: false,
  phase_name_case: 'KEEP',
};

/** OpenHTF has no milli-g, so those figures go out in g. It has no units per degree either; their docstring gives them. */
const UNITS: Record<string, { divisor: number; units: object } | undefined> = {
  mg: { divisor: 1000, units: { name: 'standard acceleration of free fall', code: 'K40', suffix: 'gn' } },
  '°': { divisor: 1, units: { name: 'degree [unit of angle]', code: 'DD', suffix: '°' } },
  '%': { divisor: 1, units: { name: 'percent', code: 'P1', suffix: 'pct' } },
};

function measurementOf({ name, value, unit, low, high, guard, passed }: Measurement): [string, object] {
  const { divisor = 1, units } = UNITS[unit] ?? {};
  // The guard band is folded in, so that the validator gives the same verdict as the run did.
  const validator = [
    low !== null && `${(low + guard) / divisor} <= `,
    'x',
    high !== null && ` <= ${(high - guard) / divisor}`,
  ];
  const measured_value = value === null ? 'nan' : value / divisor;
  const docstring = measurementTitle(name) + (units ? '' : `, in ${unit}`);
  return [
    name,
    {
      name,
      outcome: passed ? 'PASS' : 'FAIL',
      measured_value,
      validators: [validator.filter(Boolean).join('')],
      units,
      docstring,
    },
  ];
}

function attachmentOf({ samples }: Capture): object {
  const csv = Buffer.from(`x,y,z\n${samples.join('\n')}\n`);
  return {
    'samples.csv': {
      mimetype: 'text/csv',
      sha1: createHash('sha1').update(csv).digest('hex'),
      data: csv.toString('base64'),
    },
  };
}

/** Each pose that was taken has the next capture, since both were recorded in order. */
function capturesOf(steps: Step[], captures: Capture[]): Map<Step, Capture> {
  const found = new Map<Step, Capture>();
  for (const step of steps) {
    const next = captures.at(found.size);
    if (next && isKind(step, 'pose') && step.ok && !step.values.putOff && step.values.label === next.label)
      found.set(step, next);
  }
  return found;
}

const kindThatMeasures = ({ trim }: FullRun, { name }: Measurement): StepKind =>
  name.startsWith('selfTest') ? 'self-test' : trim ? 'judge' : 'fit';

/** The run's steps, and one of no duration for whatever it holds without a step. A simulated history has no steps at all. */
function stepsOf(run: FullRun): Step[] {
  const steps = [...run.steps];
  const imply = (kind: StepKind, startedAt: string, values: Step['values'] = {}): void => {
    const step = { kind, values, sequence: steps.length, ok: true, startedAt, durationMs: 0 };
    steps.push({ ...step, ...stepInEnglish(step) });
  };
  const lacking = new Set(steps.length > 0 ? [] : run.measurements.map((one) => kindThatMeasures(run, one)));
  if (lacking.delete('self-test')) imply('self-test', run.startedAt);
  for (const { label, capturedAt } of run.captures.slice(capturesOf(run.steps, run.captures).size))
    imply('pose', capturedAt, { label });
  for (const kind of lacking) imply(kind, run.captures.at(-1)?.capturedAt ?? run.startedAt);
  return steps;
}

function phasesOf(run: FullRun): object[] {
  const steps = stepsOf(run);
  const captures = capturesOf(steps, run.captures);
  const current = new Set(currentCaptures(run.captures));
  const stepFor = (measurement: Measurement): Step | undefined =>
    steps.findLast(({ kind, ok }) => ok && kind === kindThatMeasures(run, measurement)) ?? steps.at(-1);
  return steps.map((step) => {
    const { sequence, kind, name, ok, detail, startedAt, durationMs } = step;
    const capture = captures.get(step);
    const superseded = kind === 'pose' && ok && !(capture && current.has(capture));
    const measurements = run.measurements.filter((measurement) => stepFor(measurement) === step);
    const outcome = !ok ? 'ERROR' : superseded ? 'SKIP' : measurements.every(({ passed }) => passed) ? 'PASS' : 'FAIL';
    return {
      name,
      descriptor_id: sequence,
      start_time_millis: Date.parse(startedAt),
      end_time_millis: Date.parse(startedAt) + Math.floor(durationMs),
      outcome,
      result: {
        phase_result: ok
          ? superseded
            ? 'REPEAT'
            : 'CONTINUE'
          : { exc_type: 'PlumblineError', exc_val: detail, exc_tb: '' },
      },
      marginal: outcome === 'PASS' ? false : null,
      measurements: Object.fromEntries(measurements.map(measurementOf)),
      attachments: capture ? attachmentOf(capture) : {},
      codeinfo: NO_CODE,
      subtest_name: null,
      diagnosers: [],
      diagnosis_results: [],
      failure_diagnosis_results: [],
      options: PHASE_OPTIONS,
    };
  });
}

function recordOf(run: FullRun, finishedAt: string): object {
  const { outcome, cause, message } = run;
  return {
    dut_id: run.serial,
    station_id: run.station,
    start_time_millis: Date.parse(run.startedAt),
    end_time_millis: Date.parse(finishedAt),
    outcome: cause === 'timeout' ? 'TIMEOUT' : outcome?.toUpperCase(),
    outcome_details: outcome === 'error' || outcome === 'aborted' ? [{ code: cause, description: message ?? '' }] : [],
    marginal: outcome === 'pass' ? false : null,
    metadata: {
      test_name: run.recipe,
      config: {},
      procedure_id: run.recipe,
      operated_by: run.operator ?? undefined,
      run_id: run.runId,
      recipe_version: run.recipeVersion,
      lot: run.lot,
      socket: run.socket,
      fixture: run.fixture,
      fixture_version: run.fixtureVersion,
      software_version: run.softwareVersion,
      locked: run.locked,
      simulated: run.simulated,
      golden: run.golden,
      disposition: run.disposition,
      later_outcome: run.laterOutcome,
      error_leaves_out: run.errorLeavesOut,
      coefficients: run.coefficients,
      offset_registers: run.offsetRegisters,
    },
    code_info: NO_CODE,
    phases: phasesOf(run),
    subtests: [],
    branches: [],
    diagnosers: [],
    diagnoses: [],
    log_records: [],
  };
}

/** One record a line, for finished runs only. Until something happens to its unit, a run gives the same bytes, so an importer can spot repeats. */
export async function* toOpenHtf(database: Database, filter: RunFilter): AsyncGenerator<string> {
  for await (const run of streamFullRuns(database, filter)) {
    if (run.finishedAt) yield `${JSON.stringify(recordOf(run, run.finishedAt))}\n`;
  }
}
