import { gravityFrom } from '../calibration/calibration';
import { headingDeg } from '../calibration/other-sensors/compass';
import { FRAME_NAMES, type Frame } from '../calibration/frames';
import { largest, standardDeviation } from '../calibration/maths/statistics';
import { AXES, centroid, length, type Vec3 } from '../calibration/maths/vector';
import { attitudeFilter, type Attitude } from './attitude';
import { inclinations, lowerEdge, type LowerEdge } from './inclination';
import { motionOf, throwWatcher, type Motion, type Throw } from './motion';
import { convert, type Batch, type Source } from './source';

const CUTOFF_HZ = 2;
const MEAN_SECONDS = 0.3;
const TRACE_SECONDS = 5;
/** A falling unit has no direction to follow. */
const LEAST_G = 0.3;

export interface Sample {
  seconds: number;
  reading: Vec3;
  raw: Vec3;
  /** The same as `raw` where there is no calibration. */
  calibrated: Vec3;
  field?: Vec3;
}

export interface Readout {
  /** The mean of the latest samples. */
  now: Omit<Sample, 'field'>;
  trace: Sample[];
  /** The larger of a reading's step and its noise when last still. */
  stepG: number;
  attitudes: Record<Frame, Attitude> | null;
  inclinations: ReturnType<typeof inclinations>;
  edge: LowerEdge | null;
  motion: Motion;
  headingDeg: number | null;
  lastThrow: Throw | null;
}

/** Makes all that the inspection page shows from a stream of samples. */
export class Inspector {
  private count = 0;
  private trace: Sample[] = [];
  private noiseG = 0;
  private kept: Pick<Readout, 'attitudes' | 'edge' | 'lastThrow'> = { attitudes: null, edge: null, lastThrow: null };
  private readonly filters: [Frame, ReturnType<typeof attitudeFilter>][];
  private readonly watchThrow: ReturnType<typeof throwWatcher>;

  constructor(readonly source: Source) {
    this.filters = FRAME_NAMES.map((frame) => [frame, attitudeFilter(frame, CUTOFF_HZ, source.rateHz)]);
    this.watchThrow = throwWatcher(source.rateHz);
  }

  /** Null until there has been a sample. */
  take({ samples, fields, temperaturesC }: Batch): Readout | null {
    const { source, kept } = this;
    const { nominal, channels, rateHz, compass } = source;
    const fresh = samples.map((reading, i): Sample => {
      const [raw, calibrated] = [nominal, source.calibrated ?? nominal].map((conversion) =>
        convert(conversion, reading, channels, temperaturesC?.[i]),
      );
      kept.lastThrow = this.watchThrow(length(calibrated));
      kept.edge = lowerEdge(calibrated, kept.edge);
      if (length(calibrated) > LEAST_G) {
        const attitudes = this.filters.map(([frame, filter]) => [frame, filter(calibrated)]);
        kept.attitudes = Object.fromEntries(attitudes) as Record<Frame, Attitude>;
      }
      const field = compass && fields?.[i] ? gravityFrom(compass, fields[i]) : undefined;
      return { seconds: this.count++ / rateHz, reading, raw, calibrated, field };
    });
    this.trace = [...this.trace, ...fresh].slice(-Math.ceil(TRACE_SECONDS * rateHz));
    return this.trace.length > 0 ? this.readout() : null;
  }

  private readout(): Readout {
    const { trace, source } = this;
    const recent = trace.slice(-Math.ceil(MEAN_SECONDS * source.rateHz));
    const [reading, raw, calibrated] = (['reading', 'raw', 'calibrated'] as const).map((key) =>
      centroid(recent.map((sample) => sample[key])),
    );
    const motion = motionOf(recent.map((sample) => sample.calibrated));
    if (motion === 'still' && recent.length > 2)
      this.noiseG = largest(AXES.map((_, axis) => standardDeviation(recent.map((one) => one.calibrated[axis]))));
    const stepG = Math.max(source.stepG, this.noiseG);
    const fields = recent.flatMap(({ field }) => (field ? [field] : []));
    return {
      ...this.kept,
      trace,
      stepG,
      motion,
      now: { seconds: recent[recent.length - 1].seconds, reading, raw, calibrated },
      inclinations: inclinations(calibrated, stepG),
      headingDeg: fields.length > 0 && motion !== 'moving' ? headingDeg(calibrated, centroid(fields)) : null,
    };
  }
}
