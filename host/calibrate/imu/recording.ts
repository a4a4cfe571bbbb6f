// A whole recording, ready to be played through the filters with any setup.

import { dot } from '../../../shared/math/vector.js';
import { type TimedPose, transformPoint } from '../../math/pose.js';
import type { Vector } from '../../math/vector.js';
import type { Column, ImuLog, ImuSample, ImuSetup, PositionLog } from '../../model/imu.js';
import { ACTIVITY_STEP, type Activity } from '../timing/likely-offsets.js';
import { PoseTrack } from '../timing/pose-track.js';
import { timeOrder } from '../timing/samples.js';
import { FilteredPath } from './filtered-path.js';
import { AttitudeFilter } from './filters/attitude-filter.js';
import { GlitchGate } from './filters/glitch-gate.js';
import { InertialTrack } from './inertial-track.js';
import { PathPair } from './path-pair.js';

/** The attitude filter first runs over this many seconds, so that it knows the gyro's bias from the start. */
const REHEARSAL_SECONDS = 120;

export interface ImuStreams {
  imu: ImuLog;
  /** In the optical world, or with `head` in the frame of the camera. */
  optical: PositionLog;
  /** The IMU of a moving camera, or that camera's poses in the world. */
  head?: ImuLog | readonly TimedPose[];
}

/** Takes the index of an optical sample among `Recording.t`, and both filtered paths there. False ends the play. */
export type PathSink = (index: number, inertial: Float64Array, optical: Float64Array) => boolean;

function readRow(out: number[], columns: readonly Column[], row: number): void {
  for (let i = 0; i < columns.length; i++) out[i] = columns[i][row];
}

function usableRows(t: Column, columns: readonly Column[]): number[] {
  return timeOrder(t, (row) => {
    let sum = 0;
    for (const column of columns) sum += column[row];
    return Number.isFinite(sum);
  });
}

function trackOf(log: ImuLog): InertialTrack {
  const rows = usableRows(log.t, [...log.acceleration, ...(log.orientation ?? log.gyro)]);
  const orientation = log.orientation && ([1, 0, 0, 0] as ImuSample['orientation']);
  const sample: ImuSample = { t: 0, gyro: [0, 0, 0], acceleration: [0, 0, 0], orientation };
  const sampleAt = (row: number): ImuSample => {
    sample.t = log.t[row];
    readRow(sample.gyro, log.gyro, row);
    readRow(sample.acceleration, log.acceleration, row);
    if (orientation) readRow(orientation, log.orientation ?? [], row);
    return sample;
  };
  const rehearsal = new AttitudeFilter();
  for (const row of orientation ? [] : rows) {
    if (log.t[row] > log.t[rows[0]] + REHEARSAL_SECONDS) break;
    rehearsal.add(sampleAt(row));
  }
  const track = new InertialTrack(Math.max(rows.length, 1), new AttitudeFilter(rehearsal.gyroBias));
  for (const row of rows) track.add(sampleAt(row));
  return track;
}

export class Recording {
  readonly imu: InertialTrack;
  private readonly head?: InertialTrack | PoseTrack;
  /** The times of the usable optical samples, rising. */
  readonly t: number[];
  private readonly rows: number[];
  private readonly positions: PositionLog['position'];
  private readonly point: Vector = [0, 0, 0];

  constructor({ imu, optical, head }: ImuStreams) {
    this.imu = trackOf(imu);
    this.head = head && ('gyro' in head ? trackOf(head) : new PoseTrack(head));
    const gate = new GlitchGate();
    this.rows = usableRows(optical.t, optical.position).filter((row) => {
      readRow(this.point, optical.position, row);
      return gate.accepts(optical.t[row], this.point);
    });
    this.t = this.rows.map((row) => optical.t[row]);
    this.positions = optical.position;
  }

  get headImu(): InertialTrack | undefined {
    return this.head instanceof InertialTrack ? this.head : undefined;
  }

  /** Plays the chosen optical samples, or all. */
  play(setup: ImuSetup, sink: PathSink, chosen?: readonly number[]): void {
    const paths = new PathPair(setup, this.imu, this.headImu);
    for (let i = 0; i < (chosen ?? this.t).length; i++) {
      const index = chosen ? chosen[i] : i;
      const position = this.positionAt(index, setup.headTimeOffset);
      if (!position || !paths.advance(this.t[index], position)) continue;
      if (!sink(index, paths.inertial.value, paths.optical.value)) return;
    }
  }

  /** The size of the filtered inertial path, on the IMU's clock. */
  inertialActivity(cutoffHz: number): Activity {
    const { imu } = this;
    const origin: Vector = [0, 0, 0];
    return activityOf(
      new FilteredPath(cutoffHz, imu),
      imu.count,
      (index) => imu.timeOf(index),
      () => origin,
    );
  }

  /** The size of the filtered optical path, on the optical clock. */
  opticalActivity(cutoffHz: number): Activity {
    return activityOf(
      new FilteredPath(cutoffHz, this.headImu),
      this.t.length,
      (index) => this.t[index],
      (index) => this.positionAt(index, 0),
    );
  }

  private positionAt(index: number, headTimeOffset: number): Vector | undefined {
    readRow(this.point, this.positions, this.rows[index]);
    if (!(this.head instanceof PoseTrack)) return this.point;
    const worldFromCamera = this.head.at(this.t[index] - headTimeOffset);
    return worldFromCamera && transformPoint(worldFromCamera, this.point);
  }
}

function activityOf(
  path: FilteredPath,
  count: number,
  timeOf: (index: number) => number,
  pointAt: (index: number) => Vector | undefined,
): Activity {
  const activity: Activity = { t: [], value: [] };
  for (let index = 0, last = Number.NEGATIVE_INFINITY; index < count; index++) {
    const t = timeOf(index);
    const point = t - last >= ACTIVITY_STEP && pointAt(index);
    if (!point) continue;
    last = t;
    if (!path.advance(t, point)) continue;
    activity.t.push(t);
    activity.value.push(Math.sqrt(dot(path.value, path.value)));
  }
  return activity;
}
