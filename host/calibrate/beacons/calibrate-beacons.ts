// Autocalibration: where the beacons really are, from rough positions and sightings alone.

import { InputError, NoAnswerError } from '../../errors.js';
import { rms } from '../../math/statistics.js';
import type { Vector } from '../../math/vector.js';
import {
  BEACON_METHODS,
  type BeaconCalibration,
  type BeaconMethod,
  type BeaconOptions,
  DEFAULT_ROUNDS,
} from '../../model/beacon-calibration.js';
import { residualLengths } from '../../solve/least-squares/problem.js';
import type { Uncertainty } from '../../solve/least-squares/uncertainty.js';
import type { Camera } from '../../solve/resection/camera.js';
import { type Check, pointsToMistake } from '../../solve/resection/checks.js';
import { mistakeFinder } from '../../solve/resection/mistakes.js';
import { estimateNoise } from '../../solve/resection/noise.js';
import { lenient } from '../../solve/resection/resector.js';
import { type Beacon, type Sightings, Survey } from '../../solve/resection/survey.js';
import { conclude, doubtful, doubtsOf } from '../../solve/verdict/verdict.js';
import { backProject } from './back-projection.js';
import { checkBeacons } from './checks.js';
import { Datum } from './datum.js';
import { JointAdjustment } from './joint.js';
import { Network, REJECTED, UNUSED } from './network.js';
import { describeBeacons } from './outcome.js';
import { bundlesOf, meanErrorLength } from './rays.js';
import { concludeAdjustment, sigmasOf } from './sigmas.js';
import { troubleSpots } from './trouble-spots.js';

/** In radians: what the first poses allow for the beacons' being out of place, such as 2 cm at a metre. */
const ROUGH_NOISE = 0.02;

/** Throws NoAnswerError, with the cause, when the sightings cannot place the beacons. */
export function calibrateBeacons(
  sightings: Sightings,
  cameras: readonly Camera[],
  beacons: readonly Beacon[],
  options: BeaconOptions = {},
): BeaconCalibration {
  return calibrateSurvey(new Survey(sightings, cameras, beacons), options);
}

/** The same for a caller that would rather not keep the sightings, which take more memory than their survey. */
export function calibrateSurvey(survey: Survey, options: BeaconOptions): BeaconCalibration {
  const { method = 'joint', anchors = [], looseAnchors = false, rounds = DEFAULT_ROUNDS } = options;
  if (!BEACON_METHODS.includes(method)) throw new InputError(`the method must be ${BEACON_METHODS.join(' or ')}.`);
  const network = new Network(survey, options.onProgress);
  const datum = new Datum(network, survey.beacons, anchors, looseAnchors);
  const lookForMistakes = mistakeFinder(survey, ROUGH_NOISE);
  const { usual, measured } = estimateNoise(survey);
  // A mistake makes every frame slow, so it is looked for first where the estimate already points to one.
  if (!measured || usual > ROUGH_NOISE * survey.focalLength) lookForMistakes();
  try {
    network.resect(lenient(Math.max(usual, ROUGH_NOISE * survey.focalLength)));
    const { checks, ...result } = adjust(network, datum, method, rounds);
    const judged = conclude(checks);
    if (checks.some(pointsToMistake)) lookForMistakes();
    return { ...result, ...judged, warnings: [...survey.warnings, ...doubtsOf(judged)] };
  } catch (error) {
    if (error instanceof NoAnswerError) lookForMistakes();
    throw error;
  }
}

function adjust(
  network: Network,
  datum: Datum,
  method: BeaconMethod,
  rounds: number,
): Omit<BeaconCalibration, 'warnings'> & { checks: Check[] } {
  const { beacons } = network.survey;
  const before = bundlesOf(network);
  const fitted = method === 'joint' ? adjustJointly(network, datum) : alternate(network, datum, rounds);

  const errors = residualLengths(network.observations());
  const after = bundlesOf(network);
  const positions = network.points.map(({ values }) => [...values] as Vector);
  const free = datum.hasFreeScale(network.sound);
  const counts = {
    sightings: errors.length,
    rejected: network.count(REJECTED),
    unused: network.count(UNUSED) + network.survey.sightingCount - network.states.length,
    frames: network.frames.filter(Boolean).length,
  };
  const found = sigmasOf(network, datum, fitted.uncertainty ?? leastSquaresUncertainty(network, datum), positions);
  const calibrated = describeBeacons({ network, datum, beacons, positions, sigmas: found.sigmas, before, after });
  const gauge = datum.anchors.size > 0 ? 'anchors' : free ? 'similarity' : 'rigid';
  return {
    method,
    beacons: calibrated,
    rms: rms(errors),
    ...counts,
    gauge,
    errorVector: meanErrorLength(after),
    history: fitted.history,
    errors,
    troubleSpots: troubleSpots(calibrated),
    checks: [...fitted.checks, ...checkBeacons(network, { beacons: calibrated, gauge }, found)],
  };
}

interface Fitted {
  history: number[];
  checks: Check[];
  uncertainty?: Uncertainty;
}

/** Holding the anchors may raise the noise by this factor before they are called less exact than the sightings. */
const ANCHOR_STRAIN = 1.1;

function adjustJointly(network: Network, datum: Datum): Fitted {
  const adjustment = new JointAdjustment(network);
  adjustment.run();
  const groups = datum.groups();
  const error = (): number => rms(residualLengths(network.observations()));
  if (datum.holdsAnchors) adjustment.finish();
  const free = datum.holdsAnchors ? Math.max(error(), network.noise()) : 0;
  if (datum.holdsAnchors) {
    for (const group of groups) datum.place(group);
    adjustment.finish();
  }
  const uncertainty = concludeAdjustment(adjustment, network, datum);
  const checks = [
    datum.holdsAnchors &&
      error() > ANCHOR_STRAIN * free &&
      doubtful(
        'anchors',
        `holding the anchors raises the image error from ${free.toPrecision(3)} to ${error().toPrecision(3)}, so they bend the result. Measure them again, or use --loose-anchors.`,
      ),
    !adjustment.converged &&
      doubtful('unsettled', 'the adjustment had not settled when it stopped. Run it again on its result.'),
  ];
  return { history: adjustment.history, checks, uncertainty };
}

function alternate(network: Network, datum: Datum, rounds: number): Fitted {
  const history = backProject(network, rounds);
  for (const group of datum.groups()) datum.place(group);
  if (datum.holdsAnchors) history.push(...backProject(network, rounds).slice(1));
  return { history, checks: [] };
}

/** Moves the network from where back-projection left it to the least-squares answer. */
function leastSquaresUncertainty(network: Network, datum: Datum): Uncertainty {
  const adjustment = new JointAdjustment(network);
  adjustment.finish();
  adjustment.cull();
  return concludeAdjustment(adjustment, network, datum);
}
