import { Random, type Seed } from './random';
import { drawTruth, TYPICAL_UNITS, withinLot, type Population, type Truth } from './truth';

export const WORLD_NAMES = ['ideal', 'rough'] as const;
export type WorldName = (typeof WORLD_NAMES)[number];

/** All the ways in which a simulation can be kinder than a line, or not. */
export interface World {
  /** How the means of lots differ. With none, each unit is drawn by itself. */
  lots: Population | null;
  /** How units differ within a lot. */
  units: Population;
  /** Of each noise sample with the one before, as a part's own filter leaves it. */
  noiseCorrelation: number;
  /** The slow noise in each decade of time, as a share of the scatter. */
  flicker: number;
  /** How hard a jig rings when a unit lands in it. */
  ringG: number;
  /** How far the housing's walls lean, and the standard deviation of every face about that. */
  draftDeg: number;
  warpDeg: number;
  /** A pin that nothing drives or pulls keeps its last level, and does not read as low. */
  pinsHoldCharge: boolean;
  /**
   * Standard deviations: of what gravity does to a gyroscope, of its cubic term at 1000 °/s and its clock's error, both as
   * shares, and of how far a hand swings the unit about the vertical as it turns it.
   */
  gyro: { dpsPerG: number; cubic: number; clock: number; swingDeg: number };
}

/** What the published method assumes. */
const IDEAL: World = {
  lots: null,
  units: TYPICAL_UNITS,
  noiseCorrelation: 0,
  flicker: 0,
  ringG: 0,
  draftDeg: 0,
  warpDeg: 0,
  pinsHoldCharge: false,
  gyro: { dpsPerG: 0, cubic: 0, clock: 0, swingDeg: 0 },
};

/** Its noise is that of a real recording of an Xsens MTi. The two cubic terms come to 2.5 mg together. */
const ROUGH: World = {
  lots: {
    ...TYPICAL_UNITS,
    gain: 0.015,
    crossAxis: 0.004,
    mountingDeg: 0.7,
    offsetMg: 20,
    cubicMg: 2,
  },
  units: {
    gain: 0.005,
    crossAxis: 0.001,
    mountingDeg: 0.1,
    offsetMg: 10,
    cubicMg: 1.5,
    gainPerC: 3e-5,
    gainPerC2: 2e-7,
    offsetMgPerC: 0.06,
    offsetMgPerC2: 0.001,
  },
  noiseCorrelation: 0.17,
  flicker: 0.09,
  ringG: 0.03,
  draftDeg: 1,
  warpDeg: 0.3,
  pinsHoldCharge: true,
  gyro: { dpsPerG: 0.01, cubic: 0.001, clock: 0.01, swingDeg: 15 },
};

export const WORLDS: Record<WorldName, World> = { ideal: IDEAL, rough: ROUGH };

/** A unit of a lot. `population` takes the place of the world's own, and of its lots. */
export function drawUnit({ lots, units }: World, lot: Seed, random: Random, population?: Population): Truth {
  const own = drawTruth(random, population ?? units);
  return lots && !population ? withinLot(drawTruth(new Random('lot', lot), lots), own) : own;
}
