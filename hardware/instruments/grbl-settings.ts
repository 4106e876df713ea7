import { z } from 'zod';
import { portSchema } from '@/lib/core/names';

export const GRBL_AXES = ['X', 'Y', 'Z'] as const;

const axisSchema = (axis: (typeof GRBL_AXES)[number]): z.ZodType<Axis> =>
  z
    .strictObject({ axis: z.enum(GRBL_AXES), flatDeg: z.number().default(0), reversed: z.boolean().default(false) })
    .prefault({ axis });

export interface Axis {
  axis: (typeof GRBL_AXES)[number];
  /** The machine position at which the unit lies flat. */
  flatDeg: number;
  reversed: boolean;
}

/** Grbl's steps per unit must be set to steps per degree. */
export const grblSchema = z
  .strictObject({
    type: z.literal('grbl'),
    port: portSchema,
    pitch: axisSchema('X'),
    roll: axisSchema('Y'),
    degPerSecond: z.number().min(1).max(720).default(90),
    /** Without homing, the place where it stands at the station's first move is machine zero. */
    home: z.boolean().default(true),
  })
  .refine(({ pitch, roll }) => pitch.axis !== roll.axis, 'pitch and roll need an axis each');
export type GrblSettings = z.infer<typeof grblSchema>;

/** What the board itself holds, as `$$` lists it. */
export type BoardSettings = Map<number, number>;

const BOARD = {
  idleMs: 1,
  report: 10,
  inches: 13,
  softLimits: 20,
  hardLimits: 21,
  homing: 22,
  topSpeed: 110,
  travel: 130,
};
const HOLD_FOR_EVER = 255;
/** How far each way from flat a pose may ask for. */
const REACH_DEG = { pitch: 90, roll: 180 };

const ofAxis = (first: number, { axis }: Axis): number => first + GRBL_AXES.indexOf(axis);

/** The board holds each axis to a top speed of its own, whatever a move asks for. */
export const degPerSecondOf = ({ pitch, roll, degPerSecond }: GrblSettings, board: BoardSettings): number =>
  Math.min(degPerSecond, ...[pitch, roll].map((axis) => (board.get(ofAxis(BOARD.topSpeed, axis)) || Infinity) / 60));

export interface BoardProblem {
  /** Runs fail or are wrong, as against slow. */
  grave: boolean;
  found: string;
  cure: string;
}

/** Where a board's own settings do not suit the rig file's. */
export function* boardProblems(settings: GrblSettings, board: BoardSettings): Generator<BoardProblem> {
  const value = (number: number): number => board.get(number) ?? NaN;
  const wrong = (number: number, effect: string, wanted: number, grave: boolean = true): BoardProblem => ({
    grave,
    found: `$${number}=${value(number)}: ${effect}`,
    cure: `Set $${number}=${wanted}.`,
  });
  if (!(value(BOARD.report) & 1)) yield wrong(BOARD.report, 'it reports no machine position', 1);
  if (value(BOARD.inches)) yield wrong(BOARD.inches, 'it reports in inches', 0);
  if (settings.home && !value(BOARD.homing)) yield wrong(BOARD.homing, 'homing is off', 1);
  if (!settings.home && value(BOARD.homing))
    yield wrong(BOARD.homing, 'it will not move until it is homed, and the rig file says not to', 0);
  if (value(BOARD.idleMs) !== HOLD_FOR_EVER)
    yield wrong(BOARD.idleMs, 'the motors are switched off in a pose', HOLD_FOR_EVER);
  for (const name of ['pitch', 'roll'] as const) {
    const axis = settings[name];
    const speed = ofAxis(BOARD.topSpeed, axis);
    const wanted = Math.round(60 * settings.degPerSecond);
    if (value(speed) < wanted)
      yield wrong(speed, `${name} turns at only ${(value(speed) / 60).toFixed(1)}° a second`, wanted, false);
    if (!settings.home) continue;
    const travel = ofAxis(BOARD.travel, axis);
    const furthest = REACH_DEG[name] - axis.flatDeg;
    if (value(BOARD.softLimits) && value(travel) < furthest)
      yield wrong(travel, `${name} may not turn far enough`, Math.ceil(furthest));
    if (axis.flatDeg + REACH_DEG[name] > 0) {
      yield {
        grave: Boolean(value(BOARD.softLimits) || value(BOARD.hardLimits)),
        found: `homing leaves its travel below zero, but ${name} goes up to ${axis.flatDeg + REACH_DEG[name]}`,
        cure: `Home it, jog it flat, and give that machine position as ${name}.flatDeg.`,
      };
    }
  }
}
