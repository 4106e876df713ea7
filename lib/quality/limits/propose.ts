import { largest, median, smallest } from '../../calibration/maths/statistics';
import { PlumblineError } from '../../core/errors';
import { counted, figure } from '../../core/voice';
import { MG_PER_DEG } from '../../recipes/plan';
import { LEAST_PILOT_UNITS } from '../../recipes/proof';
import { roundUp, settingAt, withProposals, type Proposal } from '../../recipes/proposal';
import type { AnyRecipe } from '../../recipes/recipe';
import type { Measurement } from '../../records/run';
import { sinceSurvey, type JudgedRun } from './runs';
import { settingOf, verdictUnder } from './settings';
import { signedReach, spreadOf, tailOf, type Reach } from './spread';

/** Room for another bench or another day, over a figure that hardly scatters. */
const LEAST_ROOM = 1.5;
/** A check pose may miss by a little more than the record states, since it has an error of its own. */
const OVER_STATED = 1.3;
const SEAT_DEVIATIONS = 5;
/** A range's middle may differ by this factor in another lot. */
const RANGE_ROOM = 3;

/** These hold the parts as they come, and so differ from lot to lot. The rest hold the result, or the station. */
const OF_THE_LOT = /offset|gain|crossAxis|mounting|Iron|zeroDeg|spanPercent|phase/;
const OF_THE_FIXTURE = /check|worstError/;

type Unit = Pick<JudgedRun, 'lot' | 'measurements' | 'fixtureId' | 'statedRadialMg'>;

interface Pilot {
  recipe: AnyRecipe;
  path: string;
  units: Unit[];
  needMg: number | undefined;
}

const heldBy = ({ recipe, path }: Pilot, { measurements }: Unit): Measurement[] =>
  measurements.filter(({ name, value }) => value !== null && settingOf(recipe, name) === path);

const valueOf = (unit: Unit, name: string): number[] =>
  unit.measurements.flatMap((one) => (one.name === name && one.value !== null ? one.value : []));

const lotsOf = (units: Unit[]): Unit[][] =>
  [...new Set(units.map(({ lot }) => lot))].map((name) => units.filter(({ lot }) => lot === name));

const byLot = (units: Unit[], name: string): number[][] =>
  lotsOf(units).map((lot) => lot.flatMap((unit) => valueOf(unit, name)));

/** The present limit stays if the pilot cannot show it to be too tight, or too wide. */
function within({ recipe, path, units }: Pilot, { least, most }: Reach, evidence: string): Proposal {
  const now = Number(settingAt(recipe, path));
  const lots = counted(lotsOf(units).length, 'lot');
  if (now < least) return { path, value: roundUp(least), reason: `${evidence} Sound units need this much.` };
  if (now > most) return { path, value: roundUp(most), reason: `${evidence} Going by ${lots}, no other needs more.` };
  return {
    path,
    value: now,
    reason: `${evidence} These units need ${figure(least)}, but ${lots} cannot show that others need less than this.`,
  };
}

function rangeProposal(pilot: Pilot, name: string, [low, high]: number[]): Proposal {
  const { middles, sigma } = spreadOf(byLot(pilot.units, name));
  const needed = [smallest(middles) - 5 * sigma, largest(middles) + 5 * sigma];
  const widest = middles.flatMap((middle) => [middle / RANGE_ROOM, middle * RANGE_ROOM]);
  const value = [
    -roundUp(-Math.min(needed[0], Math.max(low, smallest(widest)))) + 0,
    roundUp(Math.max(needed[1], Math.min(high, largest(widest)))),
  ];
  const reason = `The middle is ${figure(median(middles))} and the scatter ${figure(sigma)}. The range holds five times that scatter, and goes no further than a factor of ${RANGE_ROOM}.`;
  return { path: pilot.path, value, reason };
}

/** What the units' own records allow a check pose to miss by, and what the product does. */
function checkBounds(pilot: Pilot): Reach {
  const { recipe, path, units, needMg = Infinity } = pilot;
  const statedMg = median(units.flatMap((unit) => valueOf(unit, 'worstError')));
  if (path === 'limits.checkLengthMg')
    return { least: OVER_STATED * median(units.flatMap((unit) => unit.statedRadialMg ?? [])) || 0, most: needMg };
  if (path !== 'limits.checkAngleDeg' || recipe.kind !== 'accelerometer') return { least: 0, most: Infinity };
  // A check's angle counts its own seat's error too, which the product never has, and which differs on another fixture.
  const seatDeg = median(units.flatMap((unit) => heldBy(pilot, unit).flatMap(({ uncertainty }) => uncertainty ?? [])));
  const least = Math.max((OVER_STATED * statedMg) / MG_PER_DEG || 0, SEAT_DEVIATIONS * seatDeg || 0);
  return { least, most: (2 * needMg) / MG_PER_DEG };
}

function sizeProposal(pilot: Pilot): Proposal {
  const { path, units, needMg } = pilot;
  const { middle, high, bound } = tailOf(
    units.map((unit) => largest(heldBy(pilot, unit).map(({ value }) => Math.abs(value ?? 0)))),
  );
  const evidence = `Half of the units are within ${figure(middle)}, and 9 in 10 within ${figure(high)}.`;
  const tail = Math.max(bound, LEAST_ROOM * middle);
  if (OF_THE_LOT.test(path))
    return within(pilot, { least: tail, most: tail * (1 + 5 / lotsOf(units).length) }, evidence);
  const cure = 'Sound units will fail until the fixture is surveyed, or the need is eased.';
  if (path === 'limits.worstErrorMg' && needMg)
    return {
      path,
      value: needMg,
      reason: `${evidence} This is what the product needs.${high > needMg ? ` ${cure}` : ''}`,
    };
  const { least, most } = checkBounds(pilot);
  if (Math.max(tail, least) > most)
    return {
      path,
      value: roundUp(most),
      reason: `${evidence} The product's need allows no more than this.${bound > most ? ` ${cure}` : ''}`,
    };
  const why =
    least > tail
      ? "The units' stated errors allow this much, which holds for other lots too."
      : 'This leaves room for the tail.';
  return { path, value: roundUp(Math.max(tail, least)), reason: `${evidence} ${why}` };
}

function proposalFor(pilot: Pilot): Proposal {
  const { recipe, path, units } = pilot;
  const held = heldBy(pilot, units[0]);
  const now = settingAt(recipe, path);
  if (Array.isArray(now)) return rangeProposal(pilot, held[0].name, now as number[]);
  if (!OF_THE_LOT.test(path) || held[0].low === null) return sizeProposal(pilot);
  const reach = signedReach(held.map(({ name }) => byLot(units, name)));
  return within(
    pilot,
    reach,
    `Units scatter by ${figure(reach.sigma)}, about middles of up to ${figure(reach.middle)}.`,
  );
}

/** A limit for each setting that a pilot lot has measured. `units` are newest first. A few of them may be bad. */
export function proposeLimits(recipe: AnyRecipe, units: Unit[], needMg?: number): Proposal[] {
  const paths = new Set(
    units.flatMap(({ measurements }) => measurements.flatMap(({ name }) => settingOf(recipe, name) ?? [])),
  );
  const proposals = [...paths].flatMap((path) => {
    const pilot = { recipe, path, units, needMg };
    const measured = units.filter((unit) => heldBy(pilot, unit).length > 0);
    const used = OF_THE_FIXTURE.test(path) ? sinceSurvey(measured) : measured;
    if (used.length < LEAST_PILOT_UNITS || (settingAt(recipe, path) ?? null) === null) return [];
    const proposal = proposalFor({ ...pilot, units: used });
    const proposed = withProposals(recipe, [proposal]);
    const failing = used.filter((unit) => verdictUnder(proposed, heldBy(pilot, unit)).outcome === 'fail').length;
    return failing > 0
      ? { ...proposal, reason: `${proposal.reason} It fails ${failing} of these ${used.length} units.` }
      : proposal;
  });
  if (proposals.length > 0) return proposals;
  throw new PlumblineError(
    'undetermined',
    `Limits take ${LEAST_PILOT_UNITS} units that were measured with this sensor, mounting, poses and model. There are ${units.length}.`,
  );
}
