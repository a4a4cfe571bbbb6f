// Autocalibration: where the beacons really are, from rough positions and sightings alone.

import { InputError } from '../../errors.js';
import { rms } from '../../math/statistics.js';
import type { Vector } from '../../math/vector.js';
import {
  BEACON_METHODS,
  type BeaconCalibration,
  type BeaconOptions,
  DEFAULT_ROUNDS,
} from '../../model/beacon-calibration.js';
import { residualLengths } from '../../solve/least-squares/problem.js';
import type { Camera } from '../../solve/resection/camera.js';
import { estimateNoise } from '../../solve/resection/noise.js';
import { lenient } from '../../solve/resection/resector.js';
import { type Beacon, type Sightings, Survey } from '../../solve/resection/survey.js';
import { backProject } from './back-projection.js';
import { Datum } from './datum.js';
import { JointAdjustment } from './joint.js';
import { Network, REJECTED, UNUSED } from './network.js';
import { describeBeacons, doubtsAbout } from './outcome.js';
import { bundlesOf, meanErrorLength } from './rays.js';
import { sigmasOf } from './sigmas.js';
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
  const { method = 'joint', anchors = [], looseAnchors = false, rounds = DEFAULT_ROUNDS } = options;
  if (!BEACON_METHODS.includes(method)) throw new InputError(`the method must be ${BEACON_METHODS.join(' or ')}.`);
  const survey = new Survey(sightings, cameras, beacons);
  const network = new Network(survey, options.onProgress);
  const datum = new Datum(network, beacons, anchors, looseAnchors);
  network.resect(lenient(Math.max(estimateNoise(survey).usual, ROUGH_NOISE * survey.focalLength)));
  const before = bundlesOf(network);
  const fitted = method === 'joint' ? adjustJointly(network, datum) : alternate(network, datum, rounds);

  const errors = residualLengths(network.observations());
  const after = bundlesOf(network);
  const positions = network.points.map(({ values }) => [...values] as Vector);
  const free = datum.hasFreeScale(network.sound);
  const counts = {
    sightings: errors.length,
    rejected: network.count(REJECTED),
    unused: network.count(UNUSED) + sightings.frame.length - network.states.length,
    frames: network.frames.filter(Boolean).length,
  };
  const warnings = [...survey.warnings, ...fitted.warnings];
  const sigmas = sigmasOf(network, datum, beacons, method === 'backprojection');
  const calibrated = describeBeacons({ network, datum, beacons, positions, sigmas, before, after });
  return {
    method,
    beacons: calibrated,
    rms: rms(errors),
    ...counts,
    gauge: anchors.length > 0 ? 'anchors' : free ? 'similarity' : 'rigid',
    errorVector: meanErrorLength(after),
    history: fitted.history,
    errors,
    troubleSpots: troubleSpots(calibrated),
    warnings: [...warnings, ...doubtsAbout(network, calibrated)],
  };
}

interface Fitted {
  history: number[];
  warnings: string[];
}

/** Holding the anchors may raise the noise by this factor before they are called less exact than the sightings. */
const ANCHOR_STRAIN = 1.1;

function adjustJointly(network: Network, datum: Datum): Fitted {
  const adjustment = new JointAdjustment(network);
  adjustment.run();
  const groups = datum.groups();
  const error = (): number => rms(residualLengths(network.observations()));
  const free = datum.holdsAnchors ? Math.max(error(), network.noise()) : 0;
  for (const group of groups) datum.place(group);
  const warnings: string[] = [];
  if (datum.holdsAnchors) {
    adjustment.finish();
    if (error() > ANCHOR_STRAIN * free) {
      warnings.push(
        `holding the anchors raises the image error from ${free.toPrecision(3)} to ${error().toPrecision(3)}, so they bend the result. Measure them again, or use --loose-anchors.`,
      );
    }
  }
  if (!adjustment.converged)
    warnings.push('the adjustment had not settled when it stopped. Run it again on its result.');
  return { history: adjustment.history, warnings };
}

function alternate(network: Network, datum: Datum, rounds: number): Fitted {
  const history = backProject(network, rounds);
  for (const group of datum.groups()) datum.place(group);
  if (datum.holdsAnchors) history.push(...backProject(network, rounds).slice(1));
  return { history, warnings: [] };
}
