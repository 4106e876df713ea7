import { z } from 'zod';
import { parseOrRefuse, PlumblineError } from '../core/errors';
import { textSchema } from '../core/names';
import { counted } from '../core/voice';
import { judgedRuns, pilotUnits, sinceSurvey } from '../quality/limits/runs';
import { verdictUnder } from '../quality/limits/settings';
import { lockPolicySchema } from '../recipes/fields';
import { limitWarningTexts } from '../recipes/limit-warnings';
import { isOnFixture } from '../recipes/predict';
import { recipeSchema } from '../recipes/problems';
import { BLOCK_SETTINGS, LEAST_PILOT_UNITS } from '../recipes/proof';
import type { Database } from '../records/database';
import { findFixture, poseSetKey } from '../records/fixtures/find';
import { findRecipe, findRecipeVersions, type RecipeView, type StoredRecipe } from '../records/recipes/find';
import { findProof } from '../records/recipes/proof';
import { changedSince, saveRelease } from '../records/recipes/save';
import type { Actor } from '../roles/roles';
import { canSurvey } from '../station/survey';
import { findProduct } from './saved-steps';
import { canCharacterise } from './steps';

const LEAST_YIELD = 0.9;

/** What the station cannot see for itself. */
export const CONFIRMATIONS = {
  firmware: "The product's own firmware has read a pilot unit's coefficients, and its readings were right.",
  mounting: "On a real unit, the axes and signs are the product's, and the sensor's mode is the one that it runs in.",
};
const CONFIRMATION_NAMES = Object.keys(CONFIRMATIONS) as [keyof typeof CONFIRMATIONS];

const checkSchema = z.object({
  title: z.string(),
  met: z.boolean(),
  detail: z.string(),
  /** An engineer may go on without it, by giving a reason. */
  waivable: z.boolean(),
});
type Check = z.infer<typeof checkSchema>;

export const checklistSchema = z.object({
  version: z.int(),
  pilot: z.boolean(),
  /** No release covers its block. It can be released even if it is no pilot. */
  unproved: z.boolean(),
  checks: z.array(checkSchema),
});
export type Checklist = z.infer<typeof checklistSchema>;

export const releaseSchema = z.strictObject({
  version: z.int().describe('The version whose checklist was read.'),
  lockPolicy: lockPolicySchema.optional().describe("Default: the recipe's own."),
  confirmed: z.array(z.enum(CONFIRMATION_NAMES)).max(CONFIRMATION_NAMES.length),
  reason: textSchema(500).optional().describe('Why a check that is not met may be passed over.'),
});

const ownView = ({ simulated }: Actor): RecipeView => (simulated ? 'simulated' : 'real');

async function checksOf(database: Database, actor: Actor, stored: StoredRecipe): Promise<Check[]> {
  const { simulated } = actor;
  const recipe = stored.definition;
  const units = sinceSurvey(await pilotUnits(database, stored, simulated));
  const passing = units.filter(
    ({ whole, measurements }) => whole && verdictUnder(recipe, measurements).outcome === 'pass',
  ).length;
  const runs = await judgedRuns(database, stored, { simulated, alike: BLOCK_SETTINGS, most: 100 });
  const proof = runs.find(({ outcome, written }) => outcome === 'pass' && (written || !recipe.store));
  const warnings = limitWarningTexts(recipe);
  const name = units[0]?.fixture;
  const surveyed = isOnFixture(recipe) &&
    canSurvey(recipe) && {
      found: name
        ? await findFixture(database, { name, simulated, poseSet: poseSetKey(recipe.poses.set, recipe.poses.angles) })
        : null,
    };
  const { characterised = [], needMg } = await findProduct(database, actor, stored);
  const kind = simulated ? 'simulated' : 'real';
  const check = (title: string, met: boolean, detail: string, waivable: boolean = true): Check => ({
    title,
    met,
    detail,
    waivable,
  });
  return [
    check(
      recipe.store ? 'A unit has passed, and was written and read back' : 'A unit has passed',
      Boolean(proof),
      proof?.serial ?? `No ${kind} unit has, with this sensor, mounting, frame, store and layout`,
      false,
    ),
    check(
      `The pilot lot has ${LEAST_PILOT_UNITS} units`,
      units.length >= LEAST_PILOT_UNITS,
      counted(units.length, `${kind} unit`),
    ),
    check(
      `${100 * LEAST_YIELD} % of them pass the present limits`,
      passing > 0 && passing >= LEAST_YIELD * units.length,
      `${passing} of ${units.length}`,
    ),
    check('Every limit can fail, and can pass', warnings.length === 0, warnings.join(' ') || 'No warning'),
    surveyed &&
      check(
        'The fixture is surveyed or learned',
        Boolean(surveyed.found),
        surveyed.found ? `${name}, survey ${surveyed.found.version}` : 'It is taken as drawn',
      ),
    canCharacterise(recipe) &&
      check(
        'The sensor is characterised',
        characterised.length > 0,
        `${counted(characterised.length, 'unit')} on New product, with this sensor and mode`,
      ),
    // A plan leaves this limit wide for the pilot, so it is told of only while that has not been undone.
    recipe.kind === 'accelerometer' &&
      needMg !== undefined &&
      recipe.limits.worstErrorMg > needMg &&
      check(
        "The limit on the worst error meets the product's need",
        false,
        `The limit is ${recipe.limits.worstErrorMg} mg, and the plan needs ${needMg} mg`,
      ),
  ].filter((one) => one !== false);
}

/** A real account's checklist counts real units alone. */
export async function checklistOf(database: Database, actor: Actor, name: string): Promise<Checklist> {
  const stored = await findRecipe(database, name, ownView(actor));
  const { unproved } = await findProof(database.pool, stored);
  return { version: stored.version, pilot: stored.pilot, unproved, checks: await checksOf(database, actor, stored) };
}

/** Ends a recipe's pilot, so that a real rig follows its lock policy. For one that locks already, it ends the warning of an unproved block. */
export async function release(
  database: Database,
  actor: Actor,
  name: string,
  given: z.infer<typeof releaseSchema>,
): Promise<StoredRecipe> {
  const { version, lockPolicy, confirmed, reason } = given;
  const refuse = (why: string): PlumblineError => new PlumblineError('conflict', `${name} is not released. ${why}`);
  const versions = await findRecipeVersions(database, name, ownView(actor));
  const [stored] = versions;
  if (!stored.pilot && !(await findProof(database.pool, stored)).unproved)
    throw new PlumblineError('conflict', `${name} is no pilot: it follows its lock policy already.`);
  if (stored.version !== version) {
    const read = versions.find((one) => one.version === version);
    throw refuse(
      `${read ? changedSince(read, stored) : `It has changed since version ${version}.`} Read its checklist again.`,
    );
  }
  const checks = await checksOf(database, actor, stored);
  const unmet = checks.filter(({ met }) => !met);
  const listed = (some: Check[]): string => some.map(({ title, detail }) => `${title} (${detail})`).join('; ');
  const barring = unmet.filter(({ waivable }) => !waivable);
  if (barring.length > 0) throw refuse(`This must be met first: ${listed(barring)}.`);
  const unconfirmed = CONFIRMATION_NAMES.find((one) => !confirmed.includes(one));
  if (unconfirmed) throw refuse(`Confirm this: ${CONFIRMATIONS[unconfirmed]}`);
  if (unmet.length > 0 && !reason) throw refuse(`Meet these, or give a reason to go without: ${listed(unmet)}.`);

  const edited =
    lockPolicy && 'lockPolicy' in stored.definition ? { ...stored.definition, lockPolicy } : stored.definition;
  const definition = parseOrRefuse(recipeSchema, edited, 'The recipe');
  const evidence = [
    `released${'lockPolicy' in definition ? `, with the lock policy ${definition.lockPolicy}` : ''}.`,
    `Met: ${listed(checks.filter(({ met }) => met))}.`,
    unmet.length > 0 && `Passed over: ${listed(unmet)}. Reason: ${reason}.`,
    `Confirmed: ${confirmed.join(', ')}.`,
  ];
  return saveRelease(database, actor, stored, definition, evidence.filter(Boolean).join(' '));
}
