import type { Pose } from '../math/pose.js';
import type { Vector } from '../math/vector.js';
import type { Judged } from '../solve/verdict/verdict.js';

/** Simultaneous readings of the two trackers: R and T in R S T = M. */
export interface PosePair {
  worldFromHead: Pose;
  sourceFromSensor: Pose;
  /** On the head's clock. */
  t?: number;
  /** Where a file has it. */
  line?: number;
}

/** For messages. */
export const placeOfPair = ({ line, t }: PosePair, index: number): string =>
  line !== undefined ? `line ${line}` : t !== undefined ? `${t.toFixed(3)} s` : `pair ${index}`;

/** S and M in R S T = M. */
export interface Mount {
  headFromSource: Pose;
  worldFromSensor: Pose;
}

export const MOUNT_METHODS = ['least-squares', 'alternation'] as const;

export interface MountOptions {
  method?: (typeof MOUNT_METHODS)[number];
  /** A rough `headFromSource` for the alternation to start from, in place of the closed form. */
  guess?: Pose;
}

/** The RMS over the pairs of how far R S T lies from M, and of the angle between them. */
export interface MountRms {
  rmsTranslation: number;
  rmsRotation: number;
}

export interface MountCalibration extends Mount, MountRms, Partial<Judged> {
  method: (typeof MOUNT_METHODS)[number];
  /** Head time minus sensor time. 0 for pairs. */
  timeOffset: number;
  /** The standard errors of `headFromSource` along and about the head's axes, and of the offset if it was found. */
  sigma: { position: Vector; rotation: Vector; timeOffset?: number };
  /** The head's only axis of rotation, if it had just one. The mount's position along it is given as 0, with an infinite `sigma`. */
  undetermined?: Vector;
  /** The RMS without the outliers. */
  inliers: MountRms;
  /** Gottschalk and Hughes's figure: the RMS scatter of the positions of S that the inliers suggest one by one. */
  tightness: number;
  /** Indices into `pairs`. */
  outliers: number[];
  pairs: readonly PosePair[];
  /** One of each for every pair. */
  residuals: { translation: Float64Array; rotation: Float64Array };
  /** S at the start and after some rounds of the solver, the last among them. */
  history: { round: number; headFromSource: Pose }[];
  warnings: string[];
}
