import type { Vector } from '../../math/vector.js';
import type { ImuSetup } from '../../model/imu.js';
import { FilteredPath } from './filtered-path.js';
import type { InertialTrack } from './inertial-track.js';

/** The two sides of equation 6: one path as the IMU felt it, and as the optical tracker saw it. */
export class PathPair {
  readonly inertial: FilteredPath;
  readonly optical: FilteredPath;

  constructor(
    private readonly setup: ImuSetup,
    imu: InertialTrack,
    head?: InertialTrack,
  ) {
    this.inertial = new FilteredPath(setup.cutoffHz, imu);
    this.optical = new FilteredPath(setup.cutoffHz, head);
  }

  /** Moves on to the next optical sample. True when both paths can be used. */
  advance(opticalTime: number, position: Vector): boolean {
    const { timeOffset, headTimeOffset, leverArm } = this.setup;
    const felt = this.inertial.advance(opticalTime - timeOffset, leverArm);
    return this.optical.advance(opticalTime - headTimeOffset, position) && felt;
  }
}
