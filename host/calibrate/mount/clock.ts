// The offset between the two trackers' clocks. Both turn at the same rate, whatever the mount, which gives it roughly.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { rotationOf } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { median } from '../../math/statistics.js';
import type { Mount } from '../../model/mount.js';
import { Block } from '../../solve/least-squares/blocks.js';
import { prior, residualLengths } from '../../solve/least-squares/problem.js';
import { solve } from '../../solve/least-squares/solve.js';
import { residualsOf } from '../../solve/verdict/residuals.js';
import { findClockOffset, OFFSET_PRIOR, type OffsetFit, offsetSigma } from '../timing/clock-offset.js';
import { type Activity, likelyOffsets } from '../timing/likely-offsets.js';
import type { PoseTrack } from '../timing/pose-track.js';
import { closedFormMount } from './closed-form.js';
import { LEAST_JUDGED_PAIRS, NoiseJudge } from './noise.js';
import type { StreamPairing } from './pairs.js';
import { ROBUST_LOSS } from './refine.js';
import { MountResiduals, withParameter } from './residuals.js';
import { correlationFactor } from './sigma.js';

/** Rates are taken over this many seconds or more, so that noise does not swamp them. */
const RATE_SECONDS = 0.08;
const MOST_PAIRS = 2000;

interface MountFit extends OffsetFit {
  mount: Mount;
  /** The factor on `sigma` for errors that neighbours share. */
  correlation: number;
  /** Those of the slower stream that the fit uses. */
  instants: number[];
}

function turnRates({ t, poses }: PoseTrack): Activity {
  const activity: Activity = { t: [], value: [] };
  for (let from = 0, to = 0; from < t.length; from++) {
    while (t[to] - t[from] < RATE_SECONDS) to++;
    if (to === t.length) break;
    activity.t.push((t[from] + t[to]) / 2);
    activity.value.push(angleBetween(rotationOf(poses[from]), rotationOf(poses[to])) / (t[to] - t[from]));
  }
  return activity;
}

/** One Gauss-Newton step in the offset, with the mount free. */
function improve(pairing: StreamPairing, timeOffset: number, last?: MountFit): MountFit | undefined {
  const instants =
    last?.instants ??
    evenlyChosen(
      pairing.instants.filter((instant) => pairing.pairAt(instant, timeOffset)),
      MOST_PAIRS,
    );
  const shifts = [0, -RATE_SECONDS / 2, RATE_SECONDS / 2];
  const triples = instants
    .map((instant) => shifts.flatMap((shift) => pairing.pairAt(instant, timeOffset + shift) ?? []))
    .filter((triple) => triple.length === shifts.length);
  if (triples.length < LEAST_JUDGED_PAIRS) return undefined;
  const judge = new NoiseJudge(triples.map(([pair]) => pair));
  const residuals = new MountResiduals(judge.pairs, last?.mount ?? closedFormMount(judge));
  residuals.noise = judge.judge(residuals.mount).noise;
  const change = new Block([0]);
  const around = [1, 2].map((side) => triples.map((triple) => triple[side]));
  residuals.loss = ROBUST_LOSS;
  const problem = {
    observations: [withParameter(residuals, change, around, RATE_SECONDS), prior(change, [OFFSET_PRIOR])],
  };
  solve(problem, { tolerance: 1e-6, maxIterations: 10 });
  return {
    timeOffset: timeOffset + change.values[0],
    sigma: offsetSigma(problem, change),
    correlation: correlationFactor(residualsOf(problem.observations[0])),
    misfit:
      median(residualLengths(problem.observations[0])) *
      Math.sqrt(residuals.noise.translation * residuals.noise.rotation),
    mount: residuals.mount,
    instants,
  };
}

/** Head time minus sensor time, or nothing when the motion does not tell. */
export function findMountOffset(pairing: StreamPairing): OffsetFit | undefined {
  const fit = findClockOffset<MountFit>(turnRates(pairing.head), turnRates(pairing.sensor), (timeOffset, last) =>
    improve(pairing, timeOffset, last),
  );
  return fit && { ...fit, sigma: fit.sigma * fit.correlation };
}

/** From the rates of turn alone, which no mistake in the poses' conventions changes. */
export const roughOffset = ({ head, sensor }: StreamPairing): number =>
  likelyOffsets(turnRates(head), turnRates(sensor))[0] ?? 0;
