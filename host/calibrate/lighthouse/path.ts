// A recording as the tracker solved it.
import type { RigDescription, StationDescription, TrackedPose } from '../../model/tracking.js';

export interface TrackedPath {
  /** Of the rig itself, whether or not it has a `body`. */
  poses: TrackedPose[];
  rig: RigDescription;
  /** The stations of the file, and those in the light, with what they broadcast. */
  known: StationDescription[];
  seen: StationDescription[];
  /** Without a stations file, the station whose frame is the world. */
  world?: StationDescription;
}
