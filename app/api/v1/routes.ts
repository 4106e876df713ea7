import type { RouteTable } from '@/lib/http/openapi';
import * as audit from './audit/route';
import * as compare from './compare/route';
import * as dispositionsBulk from './dispositions/bulk/route';
import * as dispositionsCount from './dispositions/count/route';
import * as dispositions from './dispositions/route';
import * as events from './events/route';
import * as exportRuns from './exports/route';
import * as findings from './findings/route';
import * as fixturesLearned from './fixtures/learned/route';
import * as fixtures from './fixtures/route';
import * as fixturesWithdrawals from './fixtures/withdrawals/route';
import * as goldenRules from './golden/rules/route';
import * as goldenStudy from './golden/study/route';
import * as health from './health/route';
import * as history from './history/route';
import * as line from './line/route';
import * as metrics from './metrics/route';
import * as productSimulate from './products/[name]/simulate/route';
import * as productSteps from './products/[name]/steps/route';
import * as products from './products/route';
import * as recipeImpact from './recipes/[name]/impact/route';
import * as recipeJig from './recipes/[name]/jig/route';
import * as recipeLimits from './recipes/[name]/limits/route';
import * as recipeProof from './recipes/[name]/proof/route';
import * as recipeRelease from './recipes/[name]/release/route';
import * as recipe from './recipes/[name]/route';
import * as struct from './recipes/[name]/struct/route';
import * as recipes from './recipes/route';
import * as recordingsCharacterise from './recordings/characterise/route';
import * as recordingsColumns from './recordings/columns/route';
import * as recordingsFit from './recordings/fit/route';
import * as recordingsSamples from './recordings/samples/route';
import * as retests from './retests/route';
import * as rigProbe from './rig/probe/route';
import * as rig from './rig/route';
import * as runRefit from './runs/[id]/refit/route';
import * as run from './runs/[id]/route';
import * as runs from './runs/route';
import * as scan from './scan/route';
import * as search from './search/route';
import * as sensors from './sensors/route';
import * as session from './session/route';
import * as settingsAlarm from './settings/alarm/route';
import * as settingsOffered from './settings/offered/route';
import * as settingsPlant from './settings/plant/route';
import * as settingsZone from './settings/zone/route';
import * as shift from './shift/route';
import * as signInFirst from './sign-in/first/route';
import * as signIn from './sign-in/route';
import * as signInSimulated from './sign-in/simulated/route';
import * as socketCommands from './sockets/[socket]/commands/route';
import * as socketHands from './sockets/[socket]/hands/route';
import * as socketInspection from './sockets/[socket]/inspection/route';
import * as socketScan from './sockets/[socket]/scan/route';
import * as socketSetup from './sockets/[socket]/setup/route';
import * as socketSurvey from './sockets/[socket]/survey/route';
import * as sockets from './sockets/route';
import * as stations from './stations/route';
import * as token from './tokens/[id]/route';
import * as tokens from './tokens/route';
import * as user from './users/[id]/route';
import * as users from './users/route';
import * as webhook from './webhooks/[id]/route';
import * as webhooks from './webhooks/route';

/** Every route, for the OpenAPI description. A test fails if one is missing. */
export const ROUTES: RouteTable = {
  '/audit': audit,
  '/compare': compare,
  '/dispositions': dispositions,
  '/dispositions/bulk': dispositionsBulk,
  '/dispositions/count': dispositionsCount,
  '/events': events,
  '/exports': exportRuns,
  '/findings': findings,
  '/fixtures': fixtures,
  '/fixtures/learned': fixturesLearned,
  '/fixtures/withdrawals': fixturesWithdrawals,
  '/golden/rules': goldenRules,
  '/golden/study': goldenStudy,
  '/health': health,
  '/history': history,
  '/line': line,
  '/metrics': metrics,
  '/products': products,
  '/products/{name}/simulate': productSimulate,
  '/products/{name}/steps': productSteps,
  '/recipes': recipes,
  '/recipes/{name}': recipe,
  '/recipes/{name}/impact': recipeImpact,
  '/recipes/{name}/jig': recipeJig,
  '/recipes/{name}/limits': recipeLimits,
  '/recipes/{name}/proof': recipeProof,
  '/recipes/{name}/release': recipeRelease,
  '/recipes/{name}/struct': struct,
  '/recordings/characterise': recordingsCharacterise,
  '/recordings/columns': recordingsColumns,
  '/recordings/fit': recordingsFit,
  '/recordings/samples': recordingsSamples,
  '/retests': retests,
  '/rig': rig,
  '/rig/probe': rigProbe,
  '/runs': runs,
  '/runs/{id}': run,
  '/runs/{id}/refit': runRefit,
  '/scan': scan,
  '/search': search,
  '/sensors': sensors,
  '/session': session,
  '/settings/alarm': settingsAlarm,
  '/settings/offered': settingsOffered,
  '/settings/plant': settingsPlant,
  '/settings/zone': settingsZone,
  '/shift': shift,
  '/sign-in': signIn,
  '/sign-in/first': signInFirst,
  '/sign-in/simulated': signInSimulated,
  '/sockets': sockets,
  '/sockets/{socket}/commands': socketCommands,
  '/sockets/{socket}/hands': socketHands,
  '/sockets/{socket}/inspection': socketInspection,
  '/sockets/{socket}/scan': socketScan,
  '/sockets/{socket}/setup': socketSetup,
  '/sockets/{socket}/survey': socketSurvey,
  '/stations': stations,
  '/tokens': tokens,
  '/tokens/{id}': token,
  '/users': users,
  '/users/{id}': user,
  '/webhooks': webhooks,
  '/webhooks/{id}': webhook,
};
