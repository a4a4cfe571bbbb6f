import { compose, type Pose, type TimedPose } from '../../math/pose.js';
import type { PosePair } from '../../model/mount.js';
import { PoseTrack } from '../timing/pose-track.js';

/** Two trackers on their own clocks and at their own rates. */
export interface MountStreams {
  /** World from head. */
  head: readonly TimedPose[];
  /** Source from sensor. */
  sensor: readonly TimedPose[];
}

/** R S T: the sensor's pose in the world. */
export const composePair = (pair: PosePair, headFromSource: Pose): Pose =>
  compose(compose(pair.worldFromHead, headFromSource), pair.sourceFromSensor);

type Change = (pose: Pose) => Pose;
const same: Change = (pose) => pose;

export const changePoses = (pairs: readonly PosePair[], head = same, sensor = same): PosePair[] =>
  pairs.map((pair) => ({
    ...pair,
    worldFromHead: head(pair.worldFromHead),
    sourceFromSensor: sensor(pair.sourceFromSensor),
  }));

/** The sensor's track in the world. A pair with no time gets its index. */
export const composeTrack = (pairs: readonly PosePair[], headFromSource: Pose): TimedPose[] =>
  pairs.map((pair, index) => ({ t: pair.t ?? index, pose: composePair(pair, headFromSource) }));

/** Pairs each sample of the slower stream with the faster one, interpolated. */
export class StreamPairing {
  readonly head: PoseTrack;
  readonly sensor: PoseTrack;
  /** The times of the slower stream. */
  readonly instants: number[];
  private readonly headIsSlower: boolean;

  constructor({ head, sensor }: MountStreams) {
    this.head = new PoseTrack(head);
    this.sensor = new PoseTrack(sensor);
    this.headIsSlower = this.head.longestUsualStep > this.sensor.longestUsualStep;
    this.instants = (this.headIsSlower ? this.head : this.sensor).t;
  }

  /** `timeOffset` is head time minus sensor time. */
  pairAt(instant: number, timeOffset: number): PosePair | undefined {
    const [t, sensorTime] = this.headIsSlower ? [instant, instant - timeOffset] : [instant + timeOffset, instant];
    const [worldFromHead, sourceFromSensor] = [this.head.at(t), this.sensor.at(sensorTime)];
    return worldFromHead && sourceFromSensor && { t, worldFromHead, sourceFromSensor };
  }

  pairs(timeOffset: number): PosePair[] {
    return this.instants.flatMap((instant) => this.pairAt(instant, timeOffset) ?? []);
  }
}

/** Simultaneous readings from two streams, where both have any. `timeOffset` is head time minus sensor time. */
export const pairStreams = (streams: MountStreams, timeOffset: number): PosePair[] =>
  new StreamPairing(streams).pairs(timeOffset);
