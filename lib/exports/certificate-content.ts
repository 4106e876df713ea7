import { sensorTraits } from '@/hardware/sensors/catalogue';
import { scaleReading } from '../calibration/calibration';
import type { Fit } from '../calibration/fitting/fit';
import { leftOutText } from '../calibration/fitting/left-out';
import { rawSurface } from '../calibration/fitting/surface';
import type { Gyroscope } from '../calibration/gyroscope/gyroscope';
import { largest } from '../calibration/maths/statistics';
import { angleDeg, length, MG_PER_G, sphereLattice } from '../calibration/maths/vector';
import { COEFFICIENT_NAMES, setSize } from '../calibration/models';
import { curveTermNames, type Curve } from '../calibration/other-sensors/curve';
import { angleErrorsDeg } from '../calibration/other-sensors/ellipse';
import { setCount } from '../calibration/thermal';
import { namedTime, wallTime } from '../core/time-zone';
import { capitalise, counted, figure, inEnglish } from '../core/voice';
import { truthOf } from '../judging/fit-captures';
import { usesFixture, type Recipe } from '../recipes/recipe';
import { STATE_TITLES, type Disposition } from '../records/dispositions/disposition';
import { memoryTitle } from '../records/memory-title';
import { currentCaptures, type FullRun, type Trim } from '../records/run';
import { overtakenBy } from '../records/runs/standing';
import {
  CURVE_FORMULAS,
  limitText,
  measurementTitle,
  offsetRegistersText,
  poseTitle,
  setTitle,
  TURN_FAULT_TITLES,
  withUnit,
} from '../records/titles';
import { trimRows } from '../records/trim-rows';
import { roughGravity } from '../station/capture/nominal-gravity';

export interface Section {
  title: string;
  /** Of each column, in points. */
  widths: number[];
  /** Its first row names the columns. */
  headed?: boolean;
  rows: string[][];
}

export interface Certificate {
  title: string;
  serial: string;
  warnings: string[];
  sections: Section[];
  /** Drawn after the first section: each pose's error before and after, on one scale. */
  plot: Plot | null;
}

export interface Plot {
  title: string;
  unit: string;
  poses: { name: string; before: number; after: number }[];
}

/** QA, where a unit was released by a decision. Otherwise it is whoever ran it, by the recipe's limits. */
function releasedBy(
  { outcome, golden, pilot, operator, station, finishedAt, startedAt }: FullRun,
  standing: Disposition | null,
  timeZone: string,
): string {
  if (outcome !== 'pass' || golden || pilot || (standing && standing.state !== 'released')) return 'Not released';
  if (standing)
    return `${standing.decidedBy}, ${namedTime(standing.decidedAt, timeZone, 'second')}: ${standing.reason}`;
  return `${operator ?? `Station ${station}`}, ${namedTime(finishedAt ?? startedAt, timeZone, 'second')}, by the recipe's limits`;
}

function identity(run: FullRun, standing: Disposition | null, timeZone: string): Section {
  const { survey, recipeDefinition } = run;
  const surveyed = survey
    ? `survey ${run.fixtureVersion} of ${wallTime(survey.surveyedAt, timeZone).slice(0, 10)}${survey.alignment.measured ? '' : ', alignment not measured'}`
    : 'not surveyed';
  const fixture = usesFixture(recipeDefinition) ? `${run.fixture ?? 'Not named'}, ${surveyed}` : 'None';
  const part = 'sensor' in recipeDefinition ? sensorTraits(recipeDefinition.sensor).title : 'MLX90381';
  const sensor =
    part + (run.sensorDescription ? ` (${run.sensorDescription}, description version ${run.sensorVersion})` : '');
  const finished =
    namedTime(run.finishedAt ?? run.startedAt, timeZone, 'second') + (timeZone === 'UTC' ? '' : ` (${timeZone})`);
  const rows = [
    ['Product', recipeDefinition.description || run.recipe, 'Sensor', sensor],
    ['Outcome', run.outcome?.toUpperCase() ?? '', 'Memory', memoryTitle(run)],
    ['Recipe', `${run.recipe}, version ${run.recipeVersion}`, 'Finished', finished],
    ['Station', `${run.station}, socket ${run.socket}`, 'Fixture', fixture],
    ['Lot', run.lot ?? '-', 'Operator', run.operator ?? '-'],
    ['Run', run.runId, 'Software', `Plumbline ${run.softwareVersion}`],
    ['Released by', releasedBy(run, standing, timeZone), ...(run.chipId ? ['Chip id', run.chipId] : [])],
  ];
  return { title: 'Unit and run', widths: [58, 205, 48, 196], rows };
}

function beforeAndAfter(run: FullRun, recipe: Recipe, fit: Fit): Section {
  const captures = currentCaptures(run.captures);
  const pair = (lengthMg: number, offDeg: number | null): string =>
    `${figure(lengthMg)} mg in length${offDeg === null ? '' : `, ${figure(offDeg)}°`}`;
  const checks = run.residuals.flatMap(({ stage, label, role, lengthMg, angleDeg: afterDeg }) => {
    const capture = captures.find((one) => one.stage === stage && one.label === label);
    if (role !== 'check' || !capture) return [];
    const u = scaleReading(fit.calibration.scaling, capture.mean);
    const truth = capture.nominal && truthOf({ recipe, survey: run.survey }, capture.nominal).gravity;
    const at = fit.calibration.thermal ? ` at ${figure(capture.temperatureC)} °C` : '';
    return [
      [
        `${capitalise(poseTitle(label))}${at}, measured`,
        pair(MG_PER_G * (length(u) - 1), truth && angleDeg(u, truth)),
        pair(lengthMg, afterDeg),
      ],
    ];
  });
  const [radialMg, tiltDeg] = (['radial', 'tilt'] as const).map((quantity) =>
    largest(sphereLattice(400).map(rawSurface(fit, quantity)).map(Math.abs)),
  );
  const { worstRadialMg, worstVectorMg } = fit.uncertainty;
  const worst = [
    'Worst orientation, from the fit',
    pair(radialMg, tiltDeg),
    fit.calibration.model === 'offset3'
      ? `Not known: gain and skew are not corrected. The offsets are known to ${figure(worstVectorMg)} mg (95 %)`
      : `${figure(worstRadialMg)} mg in length, ${figure(worstVectorMg)} mg as a vector (predicted, 95 %). See what that leaves out`,
  ];
  return {
    title: 'Before and after',
    widths: [165, 125, 217],
    headed: true,
    rows: [['Error', 'Before', 'After'], ...checks, worst],
  };
}

function coefficients({ calibration, uncertainty }: Fit | Gyroscope, what: string = 'Coefficients'): Section {
  const { model, thermal, frame, coefficients: values } = calibration;
  const size = setSize(model);
  const cells = (i: number): string[] => [
    COEFFICIENT_NAMES[i % size],
    values[i].toPrecision(7),
    uncertainty.coefficients[i] === 0 ? '(not fitted)' : `± ${uncertainty.coefficients[i].toExponential(1)}`,
  ];
  const rows = Array.from({ length: (setCount(thermal) * size) / 3 }, (_, row) => [
    thermal && (3 * row) % size === 0 ? setTitle(thermal, (3 * row) / size) : '',
    ...[0, 1, 2].flatMap((i) => cells(3 * row + i)),
  ]);
  const range = thermal ? `, ${thermal.kind} from ${figure(thermal.minC)} to ${figure(thermal.maxC)} °C` : '';
  return {
    title: `${what} and standard uncertainties: ${model}, ${frame} frame${range}`,
    widths: [thermal ? 51 : 3, ...[0, 1, 2].flatMap(() => [30, thermal ? 70 : 76, thermal ? 52 : 62])],
    headed: true,
    rows: [[thermal ? 'Set' : '', ...[0, 1, 2].flatMap(() => ['Term', 'Value', 'Uncertainty'])], ...rows],
  };
}

function curveTerms(curve: Curve, checksDeg: number[]): Section {
  const { kind, coefficients: values, uncertainties } = curve;
  return {
    title: `Curve: known to ${figure(curve.worstDeg)}° (95 %), checked at ${checksDeg.join(', ')}°. ${inEnglish(CURVE_FORMULAS[kind])}`,
    widths: [207, 150, 150],
    headed: true,
    rows: [
      ['Term', 'Value', 'Uncertainty'],
      ...curveTermNames(curve).map((name, i) => [
        name,
        values[i].toPrecision(7),
        `± ${uncertainties[i].toExponential(1)}`,
      ]),
    ],
  };
}

function gyroNotes({ turns, clock, uncertainty }: Gyroscope): Section {
  const leftOut = turns.flatMap(({ from, to, leftOut: fault }) =>
    fault ? [`${capitalise(poseTitle(from))} to ${poseTitle(to)}. ${inEnglish(TURN_FAULT_TITLES[fault])}.`] : [],
  );
  const timed = `${counted(turns.length - leftOut.length, 'turn')}, at ${figure(clock?.rateHz ?? null)} Hz by the ${clock?.source}'s clock.`;
  const lines = [...(turns.length > 0 ? [timed] : []), ...leftOut, leftOutText(uncertainty.leftOut)];
  return { title: 'Gyroscope', widths: [507], rows: [[lines.join(' ')]] };
}

function plotOf({ fit, curve, trim, residuals, captures, recipeDefinition: recipe }: FullRun): Plot | null {
  if (trim) {
    const worstOf = ({ ellipse }: Trim['before']): number =>
      ellipse ? largest(angleErrorsDeg(ellipse).map(Math.abs)) : NaN;
    return {
      title: 'Worst angle error over a turn',
      unit: '°',
      poses: [{ name: '', before: worstOf(trim.before), after: worstOf(trim.fromMtp ?? trim.after) }],
    };
  }
  const poses = residuals.flatMap(({ stage, label, role, lengthMg, angleDeg: offDeg }) => {
    const capture = currentCaptures(captures).find((one) => one.stage === stage && one.label === label);
    if (!capture || stage > 0 || role === 'sweep' || recipe.kind === 'angle') return [];
    const name = label.replace(/^check/, 'C').replace(/^free/, '');
    const raw = roughGravity(recipe, capture.mean);
    return curve
      ? { name, before: angleDeg(raw, capture.nominal ?? raw), after: Math.abs(offDeg ?? 0) }
      : { name, before: MG_PER_G * Math.abs(length(raw) - 1), after: Math.abs(lengthMg) };
  });
  const title = `Error in ${fit ? 'length' : 'angle'} at each pose. Check poses (C) never reach the fit`;
  return poses.length > 0 ? { title, unit: fit ? 'mg' : '°', poses } : null;
}

/** What a certificate says. It never says more than the record does. */
export function certificateOf(
  run: FullRun,
  standing: Disposition | null,
  timeZone: string,
  surveyWithdrawn: boolean = false,
): Certificate {
  const { fit, compass, curve, offsetRegisters, trim, outcome, golden, recipeDefinition: recipe } = run;
  const limits = run.measurements.map((one) => [
    measurementTitle(one.name),
    withUnit(figure(one.value), one.unit),
    one.uncertainty === null ? '' : `± ${figure(one.uncertainty)}`,
    limitText(one),
    one.passed ? 'pass' : 'FAIL',
  ]);
  return {
    title: golden
      ? 'Golden check report'
      : outcome === 'pass'
        ? 'Calibration certificate'
        : 'Failure report: not calibrated',
    serial: run.serial,
    plot: plotOf(run),
    warnings: [
      ...(run.pilot ? ['PILOT: its recipe had not been released.'] : []),
      ...(run.simulated ? ['SIMULATED: no real unit was measured.'] : []),
      ...(standing?.state === 'hold' || standing?.state === 'scrapped'
        ? [`${STATE_TITLES[standing.state]}: ${standing.reason}`]
        : []),
      ...(surveyWithdrawn ? [inEnglish('runs.surveyWithdrawn')] : []),
      ...overtakenBy({ disposition: null, laterOutcome: run.laterOutcome }).map((key) => inEnglish(key)),
    ],
    sections: [
      identity(run, standing, timeZone),
      ...(fit && recipe.kind === 'accelerometer' ? [beforeAndAfter(run, recipe, fit)] : []),
      ...(run.errorLeavesOut.length > 0
        ? [
            {
              title: 'What the stated error leaves out',
              widths: [507],
              rows: [[`${capitalise(run.errorLeavesOut.join('; '))}.`]],
            },
          ]
        : []),
      ...(fit ? [coefficients(fit)] : []),
      ...(compass ? [coefficients(compass.fit, 'Compass coefficients')] : []),
      ...(run.gyro ? [coefficients(run.gyro, 'Gyroscope coefficients, for rad/s'), gyroNotes(run.gyro)] : []),
      ...(curve && recipe.kind === 'tilt' ? [curveTerms(curve, recipe.checksDeg)] : []),
      ...(offsetRegisters.length > 0 && fit?.calibration.model === 'offset3'
        ? [{ title: 'Offset registers', widths: [507], rows: [[offsetRegistersText(offsetRegisters)]] }]
        : []),
      ...(trim
        ? [
            {
              title: 'Before and after',
              widths: [207, 150, 150],
              headed: true,
              rows: [['', 'Before', trim.fromMtp ? 'After: a further turn, from MTP' : 'After'], ...trimRows(trim)],
            },
          ]
        : []),
      {
        title: 'Measurements, standard uncertainties and limits',
        widths: [190, 75, 62, 145, 35],
        headed: true,
        rows: [['Measurement', 'Value', 'Uncertainty', 'Limit', 'Result'], ...limits],
      },
    ],
  };
}
