// The size of the noise, from the data themselves, so that no unit of length is assumed.
import { positionOf, rotationOf } from '../../math/pose.js';
import { normalized } from '../../math/quaternion.js';
import { mean, median } from '../../math/statistics.js';
import { DEGREE } from '../../math/units.js';
import { norm, scatter } from '../../math/vector.js';
import type { Mount, PosePair } from '../../model/mount.js';
import { MEDIAN_LENGTH, robustSigma } from '../../solve/robust-noise.js';
import { type Noise, residualSizes } from './residuals.js';

/** Errors below this, in radians and as a share of the sensor's range, are rounding and not noise. */
const RESOLUTION = 1e-6;
/** A residual of this many medians is an outlier. Normal noise never gets there; the tails of real noise seldom do. */
const OUTLIER_MEDIANS = 5;
/** With fewer pairs the fit absorbs too much of the noise to judge any one of them. */
export const LEAST_JUDGED_PAIRS = 6;
/** Cells to the unit of a quaternion's part: each is about a degree wide. */
const CELLS = 100;

/**
 * The RMS residuals that two working trackers leave at most, with lengths as a share of the reach. The worst of the
 * real recordings, a webcam on a hand-held Vicon target, leaves half of each.
 */
export const EXPECTED = { share: 0.03, rotation: 3 * DEGREE };
export const HOPELESS = { share: 0.15, rotation: 14 * DEGREE };

/** How far the sensor usually is from the source: a length to hold others against. */
export const sensorRange = (pairs: readonly PosePair[]): number =>
  median(pairs.map((pair) => norm(positionOf(pair.sourceFromSensor)))) || 1;

/** The size of the whole set-up: the sensor's range, or the head's travel if that is more. */
export const reachOf = (pairs: readonly PosePair[]): number =>
  Math.max(sensorRange(pairs), scatter(pairs.map((pair) => positionOf(pair.worldFromHead))));

export const leastNoise = (pairs: readonly PosePair[]): Noise => ({
  translation: RESOLUTION * sensorRange(pairs),
  rotation: RESOLUTION,
});

/**
 * The indices of the pairs, grouped by the head's orientation. A long rest fills one group, so it cannot outvote the
 * motion that determines the mount. With hardly any orientations, each pair stands alone.
 */
function groupsOf(pairs: readonly PosePair[]): number[][] {
  const groups = new Map<number, number[]>();
  pairs.forEach(({ worldFromHead }, index) => {
    const cell = normalized(rotationOf(worldFromHead)).reduce((key, q) => key * 4 * CELLS + Math.round(q * CELLS), 0);
    const group = groups.get(cell);
    if (group) group.push(index);
    else groups.set(cell, [index]);
  });
  return groups.size < LEAST_JUDGED_PAIRS ? pairs.map((_, index) => [index]) : [...groups.values()];
}

/** Judges pairs by the usual size of their residuals. */
export class NoiseJudge {
  /** One pair for each orientation of the head. */
  readonly distinct: PosePair[];
  readonly least: Noise;
  private readonly groups: number[][];

  constructor(readonly pairs: readonly PosePair[]) {
    this.groups = groupsOf(pairs);
    this.distinct = this.groups.map(([first]) => pairs[first]);
    this.least = leastNoise(pairs);
  }

  judge(mount: Mount): { noise: Noise; outliers: number[]; inliers: PosePair[] } {
    const { pairs, groups, least } = this;
    const sizes = residualSizes(pairs, mount);
    const means = (kind: keyof Noise): number[] => groups.map((group) => mean(group.map((i) => sizes[kind][i])));
    const sigma = (kind: keyof Noise): number => Math.max(robustSigma(means(kind), 3), least[kind]);
    const noise = { translation: sigma('translation'), rotation: sigma('rotation') };
    const isOutlier = (i: number): boolean =>
      pairs.length >= LEAST_JUDGED_PAIRS &&
      Math.max(sizes.translation[i] / noise.translation, sizes.rotation[i] / noise.rotation) >
        OUTLIER_MEDIANS * MEDIAN_LENGTH[3];
    return { noise, outliers: [...pairs.keys()].filter(isOutlier), inliers: pairs.filter((_, i) => !isOutlier(i)) };
  }
}
