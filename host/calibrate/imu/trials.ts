// Fits with something changed in the input: the gyro's scale, or one of the usual mistakes undone.
import { DEGREE } from '../../math/units.js';
import { type Column, type ImuLog, rowsOfLog, scaledColumns } from '../../model/imu.js';
import { type Mistake, tryMistakes } from '../../solve/verdict/mistakes.js';
import { type ImuStreams, Recording } from './recording.js';
import { fitSetup, GOOD_MISFIT, refineSetup, type SetupFit } from './setup-fit.js';

/** Before the fitted stretch, for the attitude filter to settle. */
const LEAD_SECONDS = 30;
/** Where no stretch was fitted, the trials take this much from the start of each stream. */
const BLIND_SECONDS = 120;
/** Of the motion. */
export const FITTING_MISFIT = 0.35;
/** The search for the gyro's scale looks this far to each side, in turn. */
const SCALE_STEPS = [0.05, 0.05, 0.015, 0.005];
/** A smaller correction changes nothing that matters. */
const LEAST_SCALE_ERROR = 0.002;
/** The filtered paths hold about this many independent numbers a second. */
const NUMBERS_A_SECOND = 3;

function rowsWithin(t: Column, from: number, to: number): number[] {
  const rows: number[] = [];
  for (let row = 0; row < t.length; row++) if (t[row] >= from && t[row] <= to) rows.push(row);
  return rows;
}

/** The part of the streams around a fit, so that a trial on an hour costs no more than one on a minute. */
export function trialStreams(streams: ImuStreams, recording: Recording, fit: SetupFit | undefined): ImuStreams {
  const { imu, optical, head } = streams;
  const [from, to] = fit
    ? [recording.t[fit.excerpt[0]] - LEAD_SECONDS, recording.t[fit.excerpt[fit.excerpt.length - 1]] + 1]
    : [recording.t[0], recording.t[0] + BLIND_SECONDS];
  const offset = fit?.timeOffset ?? recording.t[0] - recording.imu.start;
  const seen = rowsWithin(optical.t, from, to);
  const [t, x, y, z] = [optical.t, ...optical.position].map((column) => seen.map((row) => column[row]));
  return {
    imu: rowsOfLog(imu, rowsWithin(imu.t, from - offset, to - offset)),
    optical: { t, position: [x, y, z] },
    head: head && 'gyro' in head ? rowsOfLog(head, rowsWithin(head.t, from - 1, to + 1)) : head,
  };
}

const withImu = (streams: ImuStreams, change: Partial<ImuLog>): ImuStreams => ({
  ...streams,
  imu: { ...streams.imu, ...change },
});

export const withGyroScale = (streams: ImuStreams, factor: number): ImuStreams =>
  withImu(streams, { gyro: scaledColumns(streams.imu.gyro, factor) });

export interface GyroScale {
  /** The true rate over the one that is read. 1 unless the data shows another. */
  value: number;
  sigma: number;
}

/** The scale at which the paths agree best, from parabolas through the squared misfit. */
export function findGyroScale(streams: ImuStreams, { timeOffset, cutoffHz }: SetupFit): GyroScale {
  const squares = new Map<number, number>();
  const squareAt = (factor: number): number => {
    const fit = () => refineSetup(new Recording(withGyroScale(streams, factor)), timeOffset, { cutoffHz, once: true });
    if (!squares.has(factor)) squares.set(factor, (fit()?.misfit ?? 1) ** 2 - GOOD_MISFIT ** 2);
    return squares.get(factor) as number;
  };
  let [value, curvature] = [1, 0];
  for (const step of SCALE_STEPS) {
    const [below, here, above] = [value - step, value, value + step].map(squareAt);
    const bend = below + above - 2 * here;
    const move = bend > 0 ? (below - above) / (2 * bend) : Math.sign(below - above) * 2;
    const next = value + step * Math.max(-2, Math.min(2, move));
    if (squareAt(next) < here) value = next;
    curvature = Math.max(curvature, bend / (2 * step * step));
    if (Math.abs(move) * step < LEAST_SCALE_ERROR) break;
  }
  const { t } = streams.optical;
  const sigma = Math.sqrt(squareAt(value) / (curvature * NUMBERS_A_SECOND * (t[t.length - 1] - t[0])));
  const shows = Math.abs(value - 1) > Math.max(LEAST_SCALE_ERROR, 2 * sigma);
  return { value: shows ? value : 1, sigma };
}

const negated = (column: Column): Float64Array => Float64Array.from(column, (value) => -value);

export const MIRRORED: Mistake<ImuStreams> = {
  message:
    'one path is the mirror image of the other: they fit once an optical axis is reversed. Negate one axis of the left-handed stream, such as the positions from Unity.',
  undo: (streams) => ({
    ...streams,
    optical: { ...streams.optical, position: scaledColumns(streams.optical.position, -1) },
  }),
};

const RAW_MISTAKES: Mistake<ImuStreams>[] = [
  {
    message: "the gyro's rates fit as degrees a second. Convert them to rad/s.",
    undo: (streams) => withGyroScale(streams, DEGREE),
  },
  ...[2, 0.5].map((factor) => ({
    message: `the gyro reads ${factor} times the true rate. Check its range setting.`,
    undo: (streams: ImuStreams) => withGyroScale(streams, 1 / factor),
  })),
  {
    message:
      "the IMU's axes are left-handed: it fits once one of them is reversed. Negate one axis of both the gyro and the accelerometer.",
    undo: (streams) =>
      withImu(withGyroScale(streams, -1), { acceleration: scaledColumns(streams.imu.acceleration, -1) }),
  },
];

function quaternionMistakes([w, x, y, z]: NonNullable<ImuLog['orientation']>): Mistake<ImuStreams>[] {
  return [
    {
      message: "the IMU's quaternion fits with w last. Name its columns qx,qy,qz,qw.",
      undo: (streams) => withImu(streams, { orientation: [z, w, x, y] }),
    },
    {
      message: "the IMU's quaternion fits when it is inverted. Give world from body: negate qw.",
      undo: (streams) => withImu(streams, { orientation: [negated(w), x, y, z] }),
    },
  ];
}

/** Near `timeOffset`, or at the best offset that can be found. */
export function misfitOf(streams: ImuStreams, cutoffHz: number, timeOffset?: number): number {
  const recording = new Recording(streams);
  const found = timeOffset === undefined ? fitSetup(recording, cutoffHz) : undefined;
  return (found ?? refineSetup(recording, timeOffset ?? 0, { cutoffHz, once: true }))?.misfit ?? Infinity;
}

/** What is wrong with the streams, if a usual mistake explains it. Of several that fit alike, the commonest. */
export function findMistake(streams: ImuStreams, cutoffHz: number, timeOffset?: number): string | undefined {
  const { orientation } = streams.imu;
  const mistakes = [MIRRORED, ...(orientation ? quaternionMistakes(orientation) : RAW_MISTAKES)];
  const misfit = (changed: ImuStreams): number => misfitOf(changed, cutoffHz, timeOffset);
  const fitting = tryMistakes(streams, mistakes, { misfit, fits: FITTING_MISFIT });
  return mistakes.find((mistake) => fitting.includes(mistake))?.message;
}
