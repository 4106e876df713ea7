import { Command, CommanderError, Option } from 'commander';
import { ADAPTER_NAMES } from '@/hardware/adapters/catalogue';
import { WORLD_NAMES } from '@/hardware/simulator/world/world';
import { POSE_SET_NAMES } from '@/lib/calibration/fixtures/pose-sets';
import { MODEL_NAMES } from '@/lib/calibration/models';
import { THERMAL_KINDS } from '@/lib/calibration/thermal';
import { isPlumblineError, messageOf } from '@/lib/core/errors';
import { FORMAT_NAMES } from '@/lib/exports/names';
import { VERSION } from '@/lib/installation';
import { ANGLE_USES, SENSOR_KINDS } from '@/lib/recordings/options';
import { OUTCOMES } from '@/lib/records/run';
import { WrongCall } from './options';

const EXIT = { refused: 1, wrongCall: 2 };

const choice = (flags: string, about: string, choices: readonly string[]): Option =>
  new Option(flags, about).choices(choices);
const data = (): Option => new Option('--data <dir>', "the data folder; default: the user's own").env('PLUMBLINE_DATA');
const world = (): Option =>
  choice(
    '--world <world>',
    'rough has the noise, ringing, lots and housings of a real line; default: ideal',
    WORLD_NAMES,
  );
const gyroColumns = (): Option => new Option('--gyro-columns <x,y,z>', "the gyroscope's columns");
const temperatureColumn = (): Option => new Option('--temperature-column <column>', 'by name or by position from 1');
const signedBits = (): Option =>
  new Option('--signed-bits <n>', 'signed counts of this many bits were logged as unsigned');
const columns = (): Option => new Option('--columns <x,y,z>', 'the reading columns, by name or by position from 1');

/** Each command is loaded only when it is called, so that `fit` does not wait for a database driver. */
function program(): Command {
  const plumbline = new Command('plumbline')
    .description('End-of-line calibration station')
    .version(VERSION)
    .exitOverride();
  plumbline.showHelpAfterError('Add --help for the options.');
  plumbline
    .command('start')
    .description('run the station')
    .option('--port <n>', 'the port to serve on; 0 takes any free one', '3000')
    .option('--host <host>', 'the address to serve on', '127.0.0.1')
    .addOption(data())
    .option('--rig <file>', 'the rig file; without one, the rig is simulated')
    .option('--no-rig', "serve QA's and the engineers' pages alone")
    .option('--sockets <n>', 'how many the simulated rig has, all on one fixture')
    .option('--automated', 'give the simulated rig a positioner and a chamber')
    .addOption(world())
    .addOption(new Option('--hurry', 'for tests: the simulated rig waits only for a person').hideHelp())
    .addOption(new Option('--one-process', 'for tests: with --hurry, no second process for reports').hideHelp())
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate')
    .option('--tls-key <file>', 'and this key')
    .option('--public-url <url>', 'the address that browsers use, if it is a DNS name or a proxy')
    .option('--new-admin', 'print a set-up link even if there is an administrator')
    .option('--recipe <name|file>', 'the recipe to start with; a file is added to the records')
    .action(async (options) => (await import('./commands/start')).start(options));
  plumbline
    .command('run')
    .description('take one unit through with no browser, in JSON lines; exit 0 is a pass and 3 a fail')
    .requiredOption('--serial <serial>')
    .option('--recipe <name|file>', 'default: mma8451-cube; a file is added to the records')
    .option('--rig <file>', 'the rig file; without one, the rig is simulated')
    .option('--socket <name>', 'on a rig that has several')
    .option('--lot <lot>')
    .option('--operator <name>')
    .addOption(world())
    .addOption(data())
    .action(async (options) => (await import('./commands/run')).runOneUnit(options));
  plumbline
    .command('fit')
    .description('fit a recording')
    .argument('<files...>', "a logger's text, CSV, JSON lines or xlsx; several files, or a folder, are one recording")
    .addOption(choice('--model <model>', 'default: the richest that the data determine', MODEL_NAMES))
    .addOption(choice('--poses <set>', 'match each capture to the nearest pose of a set', POSE_SET_NAMES))
    .addOption(columns())
    .option('--truth-columns <x,y,z>', "the columns of each row's true gravity vector, in g")
    .addOption(choice('--rows <kind>', 'a stream of samples, or one mean a row', ['samples', 'poses']))
    .option('--per-g <n>', 'the nominal reading for 1 g')
    .option('--fixture <file>', "use a survey's angles and the weighted fit")
    .addOption(choice('--thermal <kind>', 'fit over a temperature column', THERMAL_KINDS))
    .addOption(temperatureColumn())
    .addOption(choice('--sensor <kind>', 'default: by the header, or else by the readings', SENSOR_KINDS))
    .addOption(choice('--angles <use>', "whether pitch and roll columns are a jig's; default: by the data", ANGLE_USES))
    .addOption(signedBits())
    .addOption(gyroColumns())
    .option('--rate <hz>', 'samples a second, for the gyroscope; default: from a column of times')
    .option('--out <file>', 'save the calibration')
    .option('--json', 'print the calibration as JSON')
    .action(async (files, options) => (await import('./commands/fit')).fit(files, options));
  plumbline
    .command('apply')
    .description('print calibrated readings as CSV')
    .argument('<calibration>', 'from "fit --out", a JSON export of one run, or a block')
    .argument('<file>', 'the recording')
    .addOption(columns())
    .addOption(gyroColumns())
    .addOption(temperatureColumn())
    .addOption(signedBits())
    .addOption(choice('--units <units>', "m/s2 uses the calibration's local gravity", ['g', 'm/s2']).default('g'))
    .action(async (calibration, file, options) => (await import('./commands/apply')).apply(calibration, file, options));
  plumbline
    .command('survey')
    .description("measure a fixture's true angles from a recording")
    .argument('<file>', 'with the columns pose, x, y, z; with serial too, it is learned from ordinary units')
    .addOption(choice('--poses <set>', "the fixture's poses", POSE_SET_NAMES))
    .option('--recipe <name|file>', "in place of --poses: a recipe's, which may be its own angles")
    .requiredOption('--out <fixture>', 'the fixture file to write')
    .option('--faces-deg <n>', 'the standard uncertainty of each reference face; default: 1, for a moulded housing')
    .addOption(columns())
    .action(async (file, options) => (await import('./commands/survey')).survey(file, options));
  plumbline
    .command('characterise')
    .description("measure a sensor's noise, settling and non-linearity, and propose a recipe's settings")
    .argument('<file>', "one unit's samples: lying still, then turned from pose to pose")
    .option('--rate <hz>', "samples a second; default: from a column of times, or else the recipe's")
    .addOption(columns())
    .option('--per-g <n>', 'the nominal reading for 1 g')
    .addOption(choice('--rows <kind>', 'say that the rows are samples', ['samples', 'poses']))
    .addOption(choice('--poses <set>', 'as for fit', POSE_SET_NAMES))
    .option('--truth-columns <x,y,z>', 'as for fit')
    .option('--also <files...>', 'recordings of further units')
    .option('--lot <lot>', 'the units are of this lot: learn the non-linearity that they share')
    .option('--recipe <name|file>', 'to propose for; default: mma8451-cube')
    .option('--out <file>', 'save that recipe with the proposed settings')
    .option('--json', 'print the figures and proposals as JSON')
    .action(async (file, options) => (await import('./commands/characterise')).characteriseSensor(file, options));
  plumbline
    .command('jig')
    .description("make a jig for a recipe's poses, to be rolled like a die")
    .requiredOption('--recipe <name|file>')
    .option('--size <XxYxZ>', "of the unit, in mm; default: the recipe's")
    .option('--connector <x,y,z>', 'where the cable leaves the unit, in mm from its centre; default: high on its back')
    .addOption(
      choice('--part <part>', 'one part, laid out for printing, in place of the assembled jig', ['body', 'pad', 'nut']),
    )
    .requiredOption('--out <file>', '.stl, .3mf with all three parts, or .pdf for a drawing')
    .action(async (options) => (await import('./commands/jig')).jig(options));
  plumbline
    .command('recipes')
    .description('list the built-in recipes, or check one and print it whole')
    .argument('[name|file]')
    .option('--json', 'print them all whole, as JSON')
    .option('--struct', "print the C struct of the recipe's layout")
    .action(async (given, options) => (await import('./commands/recipes')).recipes(given, options));
  plumbline
    .command('release')
    .description("print a recipe's checklist, or release it so that a real rig locks with no warning")
    .argument('<name>', 'a recipe in the records')
    .option('--confirm', 'the two statements of the checklist hold: release it')
    .addOption(choice('--lock <policy>', "default: the recipe's own", ['automatic', 'confirm', 'never']))
    .option('--reason <text>', 'why a check that is not met may be passed over')
    .addOption(data())
    .action(async (name, options) => (await import('./commands/release')).releaseRecipe(name, options));
  plumbline
    .command('sensors')
    .description('list the shipped sensor descriptions, or print one to start your own from')
    .argument('[name]')
    .option('--schema', 'print the JSON Schema of a description')
    .action(async (name, options) => (await import('./commands/sensors')).sensors(name, options));
  plumbline
    .command('bring-up')
    .description("hold a sensor's description to a real unit, and name the field that is wrong")
    .requiredOption('--recipe <name|file>', 'a built-in recipe or a file, with a described sensor')
    .option('--rig <file>', 'the rig file; without one, the rig is simulated')
    .option('--socket <name>', 'on a rig that has several')
    .action(async (options) => (await import('./commands/bring-up')).bringUpSensor(options));
  plumbline
    .command('demo')
    .description('run simulated units into the database, faster than real time')
    .option('--units <n>', 'how many, at one station')
    .option(
      '--days <n>',
      "in place of --units: a plant's history, with several stations, shifts and lots, and incidents",
    )
    .option('--steady', 'with --days: no incidents')
    .option('--json', 'with --days: print the incidents')
    .option('--recipe <name|file>', 'default: mma8451-cube')
    .option('--automated', 'with a positioner and a chamber')
    .addOption(choice('--adapter <name>', 'default: i2cdriver', ADAPTER_NAMES))
    .addOption(world())
    .option('--careless', 'the operator has a mishap with one unit in five')
    .option('--seed <n>', 'repeats the same units under new serials')
    .addOption(data())
    .action(async (options) => (await import('./commands/demo')).demo(options));
  plumbline
    .command('export')
    .description('stream records')
    .addOption(choice('--format <format>', 'see docs/exports.md', FORMAT_NAMES).makeOptionMandatory())
    .option('--serial <serials>', 'one serial or several; may be repeated', (more: string, all: string[] = []) => [
      ...all,
      more,
    ])
    .option('--serials-from <file>', 'a file that lists serials')
    .option('--run <id>', 'one run')
    .option('--from <time>', 'runs started at or after this')
    .option('--to <time>', 'runs started before this')
    .option('--recipe <name>')
    .option('--lot <lot>')
    .option('--station <name>')
    .option('--socket <name>')
    .option('--fixture <name>')
    .option('--operator <name>')
    .option('--cause <cause>', 'the first limit that was missed, or an error code')
    .addOption(choice('--outcome <outcome>', '', OUTCOMES))
    .addOption(choice('--source <source>', '', ['real', 'simulated']))
    .addOption(data())
    .option('--compact', 'in CSV, leave out the columns that are empty')
    .option('--out <file>', 'default: standard output')
    .action(async (options) => (await import('./commands/export')).exportRuns(options));
  plumbline
    .command('backup')
    .description('copy the whole database to a file, even while stations run')
    .requiredOption('--out <file>', 'the backup to write')
    .addOption(data())
    .action(async (options) => (await import('./commands/backup')).backup(options));
  plumbline
    .command('restore')
    .description('load a backup into a new data folder, or the empty database in DATABASE_URL')
    .argument('<file>', 'from "plumbline backup"')
    .addOption(data())
    .action(async (file, options) => (await import('./commands/restore')).restore(file, options));
  plumbline
    .command('doctor')
    .description('check the ports, adapter, latency, bus, database and migrations, and say how to mend each')
    .option('--rig <file>', 'the rig to check')
    .addOption(data())
    .action(async (options) => (await import('./commands/doctor')).doctor(options));
  plumbline
    .command('simulate')
    .description('be a simulated adapter, with a unit lying flat')
    .requiredOption('--stdio', "speak the adapter's bytes on standard input and output")
    .addOption(choice('--adapter <name>', 'the adapter to be', ADAPTER_NAMES).default('i2cdriver'))
    .option('--recipe <name|file>', 'the product on the bus')
    .option('--seed <n>', "of the unit's hidden truth", '1')
    .addOption(world())
    .option('--replay <file>', "the sensor gives this recording's samples, in place of its own")
    .addOption(columns())
    .option('--latency <ms>', "the USB chip's latency timer", '1')
    .action(async (options) => (await import('./commands/simulate')).simulate(options));
  plumbline
    .command('serve-reports', { hidden: true })
    .action(async () => (await import('./commands/serve-reports')).serveReports());
  return plumbline;
}

export async function main(argv: string[]): Promise<void> {
  // A reader that has had enough, such as `head`, is no error.
  process.stdout.on('error', () => undefined);
  try {
    await program().parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) return void (process.exitCode = error.exitCode && EXIT.wrongCall);
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
    console.error(process.env.PLUMBLINE_DEBUG && !isPlumblineError(error) ? error : messageOf(error));
    process.exitCode = error instanceof WrongCall ? EXIT.wrongCall : EXIT.refused;
  }
}
