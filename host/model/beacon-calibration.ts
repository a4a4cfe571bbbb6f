import type { Vector } from '../math/vector.js';
import type { Beacon } from '../solve/resection/survey.js';
import type { Judged } from '../solve/verdict/verdict.js';

export const BEACON_METHODS = ['joint', 'backprojection'] as const;
export type BeaconMethod = (typeof BEACON_METHODS)[number];
export const DEFAULT_ROUNDS = 200;

/** Why a beacon was left unmoved. */
export type BeaconFault = 'seldom-seen' | 'narrow-cone' | 'inconsistent' | 'unconnected';

export interface BeaconOptions {
  method?: BeaconMethod;
  /** Beacons whose positions are known: at least three, off one line. They set the frame, and are held. */
  anchors?: readonly Beacon[];
  /** Only moves the result as a whole onto the anchors, for anchors that are less exact than the sightings. */
  looseAnchors?: boolean;
  /** The most rounds of back-projection. */
  rounds?: number;
  onProgress?(text: string): void;
}

export interface CalibratedBeacon extends Beacon {
  /** Where it started, in the frame of the result. */
  start: Vector;
  /** The standard deviations of x, y and z; absent for a beacon left unmoved. */
  sigmas?: Vector;
  flag?: BeaconFault | 'anchor';
  /** Its sightings that were used, or for a beacon left unmoved all of them. */
  sightings: number;
  /** The full angle of a cone whose rays spread as much as those that saw it. */
  cone: number;
  /** The mean vector from the beacon to its rays before calibration, and the mean length of those vectors after. */
  startErrorVector: Vector;
  errorLength: number;
}

/** A place where more sightings would help most. */
export interface TroubleSpot {
  position: Vector;
  beacons: string[];
  advice: string;
}

export interface BeaconCalibration extends Partial<Judged> {
  method: BeaconMethod;
  beacons: CalibratedBeacon[];
  /** Of the image errors of the sightings used. */
  rms: number;
  /** Used; rejected as outliers or in a frame that fits badly; and left over because their frame or beacon has too few. */
  sightings: number;
  rejected: number;
  unused: number;
  frames: number;
  /** What fixes the frame: the anchors, or the best rigid or similarity fit to the starting positions. */
  gauge: 'anchors' | 'rigid' | 'similarity';
  /** The mean length of the error vectors at the end. */
  errorVector: number;
  /** After each step: the image error under the loss then in use, or for back-projection the mean error vector. */
  history: number[];
  /** The image error of each sighting used. */
  errors: Float64Array;
  troubleSpots: TroubleSpot[];
  warnings: string[];
}
