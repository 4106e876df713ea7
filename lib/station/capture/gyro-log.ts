import type { GyroScale, Samples } from '@/hardware/sensors/sensor';
import { stillRatesOf, type StillRates } from '../../calibration/gyroscope/bias';
import type { TurnFault } from '../../calibration/gyroscope/gyroscope';
import { mean, rms, sum } from '../../calibration/maths/statistics';
import type { Vec3 } from '../../calibration/maths/vector';
import type { Clock } from '../../core/clock';
import type { CapturedGyro } from '../../records/run';
import type { Watcher } from './capture';

/** A bias that is out by 0.01 °/s makes 0.3° of a turn this long. */
const LONGEST_TURN_S = 30;
const MOST_KEPT_S = 120;
/** What is kept from before the first sign of movement. */
const LEAD_S = 0.25;
const MOVING_DEVIATIONS = 6;
/** A computer's own clock is good to about this. */
const STATION_CLOCK = 5e-5;

/** A part's sample period by the station's clock: the slope of the time of each read against the samples so far. */
class Pace {
  private readonly stretches: { count: number; ms: number }[][] = [[]];
  private count = 0;

  add(samples: number, ms: number, afterLoss: boolean): void {
    this.count += samples;
    if (afterLoss) this.stretches.push([]);
    this.stretches[this.stretches.length - 1].push({ count: this.count, ms });
  }

  measure(nominalHz: number): Pick<CapturedGyro, 'rateHz' | 'rateSigma'> {
    const points = this.stretches.flatMap((reads) => {
      const middle = { count: mean(reads.map(({ count }) => count)), ms: mean(reads.map(({ ms }) => ms)) };
      return reads.map(({ count, ms }) => ({ count: count - middle.count, ms: ms - middle.ms }));
    });
    const leverage = sum(points.map(({ count }) => count ** 2));
    if (points.length < 5 || leverage === 0) return { rateHz: nominalHz, rateSigma: 1 };
    const periodMs = sum(points.map(({ count, ms }) => count * ms)) / leverage;
    const scatterMs = rms(points.map(({ count, ms }) => ms - periodMs * count));
    return {
      rateHz: 1000 / periodMs,
      rateSigma: Math.hypot(scatterMs / Math.sqrt(leverage) / periodMs, STATION_CLOCK),
    };
  }
}

/** Keeps every sample of a gyroscope from one capture to the next. */
export class GyroLog {
  private rates: Vec3[] = [];
  /** How many of those came before the first that was lost. */
  private lostAt = Infinity;
  private movedUnseen = false;
  /** The last capture's. */
  private rest: StillRates | null = null;
  private readonly pace = new Pace();

  constructor(
    private readonly scale: GyroScale,
    private readonly nominalHz: number,
    private readonly clock: Clock,
  ) {}

  /** The sensor, with all that is read from it passing through here. */
  watching(sensor: Watcher['sensor']): Watcher['sensor'] {
    return {
      start: () => sensor.start(),
      requireUndisturbed: () => sensor.requireUndisturbed(),
      read: async () => {
        const askedMs = this.clock.now();
        const fresh = await sensor.read();
        this.see(fresh, askedMs);
        return fresh;
      },
    };
  }

  /** Closes a turn: the last `count` samples were the capture at its end. */
  take(count: number): CapturedGyro {
    const end = this.rates.length - count;
    const rates = this.rates.slice(end);
    const moved = this.rates.findIndex((rate) => this.isMoving(rate));
    const start = Math.max(0, Math.min(end, moved < 0 ? end : moved) - Math.ceil(LEAD_S * this.nominalHz));
    const turn = this.rest && this.rates.slice(start, end);
    const fault = turn && this.faultOf(turn, end);
    this.rates = [];
    this.lostAt = Infinity;
    this.movedUnseen = false;
    this.rest = stillRatesOf(rates);
    return { rates, turn: fault === 'long' ? [] : turn, fault, ...this.pace.measure(this.nominalHz) };
  }

  private faultOf(turn: Vec3[], end: number): TurnFault | null {
    if (this.lostAt <= end) return 'lost';
    if (this.movedUnseen || turn.length > LONGEST_TURN_S * this.nominalHz) return 'long';
    return turn.some((rate) => rate.some((value) => Math.abs(value) >= this.scale.top)) ? 'clipped' : null;
  }

  private isMoving(rate: Vec3): boolean {
    const { rest } = this;
    return (
      !!rest &&
      rate.some((value, axis) => Math.abs(value - rest.mean[axis]) > MOVING_DEVIATIONS * rest.scatter[axis] + 1)
    );
  }

  private see({ rates = [], overrun, skipped = false }: Samples, askedMs: number): void {
    if (overrun || skipped) this.lostAt = Math.min(this.lostAt, this.rates.length);
    this.pace.add(rates.length, askedMs, overrun || skipped);
    this.rates.push(...rates);
    const dropped = this.rates.splice(0, this.rates.length - MOST_KEPT_S * this.nominalHz);
    this.lostAt -= dropped.length;
    this.movedUnseen ||= dropped.some((rate) => this.isMoving(rate));
  }
}
