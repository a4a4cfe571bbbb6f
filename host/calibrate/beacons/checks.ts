// The reasons for the verdict on a calibration of beacons.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { median } from '../../math/statistics.js';
import { MILLIMETRE } from '../../math/units.js';
import { norm, scatter } from '../../math/vector.js';
import type { BeaconCalibration, CalibratedBeacon } from '../../model/beacon-calibration.js';
import { fitPoints } from '../../solve/fit-points.js';
import {
  type Check,
  checkCameras,
  checkEvenness,
  checkImageNoise,
  checkOutliers,
  checkStructure,
  rounded,
} from '../../solve/resection/checks.js';
import { listNames } from '../../solve/resection/names.js';
import { LEAST_NOISE } from '../../solve/resection/noise.js';
import { checkParts } from '../../solve/verdict/parts.js';
import { doubtful, leftOut } from '../../solve/verdict/verdict.js';
import { type Network, REJECTED, USED } from './network.js';
import { FAULT_TEXTS } from './selection.js';
import type { Sigmas } from './sigmas.js';

/** Enough sightings to show a pattern that is as strong as the noise. */
const MOST_CHECKED = 50_000;
const TOO_MANY_REJECTED = 0.5;
/** A change in the size of the whole layout, as a logarithm: the least that counts, and what no rough survey explains. */
const GROWTH = { least: 0.01, sigmas: 3, most: 0.1 };
/** Of the beacons' distance from their centre. */
const TOLERABLE_SHARE = 0.02;

const SCALE_FROM = {
  anchors: "the anchors' own errors",
  rigid: 'an error in the distance between the cameras, which would scale the whole layout',
  similarity: 'an error in the size of the given layout, from which the scale is taken',
};

const millimetres = (length: number): string => `${rounded(length / MILLIMETRE)} mm`;

/** The cameras' spacing sets the result's size, and the given beacons are a second opinion on it. */
function checkSize(placed: readonly CalibratedBeacon[]): Check {
  const [starts, ends] = [placed.map(({ start }) => start), placed.map(({ position }) => position)];
  const { scale, rms } = fitPoints(starts, ends, { freeScale: true });
  const sigma = rms / scatter(ends) / Math.sqrt(3 * placed.length - 7);
  return (
    Math.abs(Math.log(scale)) > Math.min(Math.max(GROWTH.least, GROWTH.sigmas * sigma), GROWTH.most) &&
    doubtful(
      'scale',
      `the result is ${scale.toPrecision(3)} times the size of the given beacons. Check the distance between the cameras, and that it is in the same unit (m or mm).`,
    )
  );
}

function checkFaults(beacons: readonly CalibratedBeacon[]): Check[] {
  return Object.entries(FAULT_TEXTS).map(([fault, text]) => {
    const names = beacons.filter(({ flag }) => flag === fault).map(({ name }) => name);
    return names.length > 0 && doubtful(fault, `beacon ${listNames(names)}: ${text}, and left unmoved.`);
  });
}

export function checkBeacons(
  network: Network,
  { beacons, gauge }: Pick<BeaconCalibration, 'beacons' | 'gauge'>,
  { formal, spread, cameras }: Sigmas,
): Check[] {
  const { survey } = network;
  const rows = network.usedRows();
  const checked = Int32Array.from(evenlyChosen(rows, MOST_CHECKED));
  const noise = network.noise(rows);
  const placed = beacons.filter(({ sigmas }) => sigmas);
  const rejected = network.count(REJECTED) / (network.count(REJECTED) + network.count(USED));
  const outliers = checkOutliers(rejected);
  const bend = cameras && median(network.sound.map((beacon) => norm(cameras.measured[beacon])));
  return [
    outliers && rejected > TOO_MANY_REJECTED ? { ...outliers, verdict: 'failed' } : outliers,
    checkImageNoise(survey, noise),
    noise > LEAST_NOISE * survey.focalLength && checkStructure(survey, checked, network.observations(checked)),
    noise > LEAST_NOISE * survey.focalLength && checkEvenness(survey, checked, network.observations(checked)),
    checkSize(placed),
    ...checkFaults(beacons),
    checkParts({
      what: 'the median beacon',
      formal,
      spread,
      stated: median(placed.flatMap(({ sigmas, flag }) => (sigmas && !flag ? norm(sigmas) : []))) || 0,
      tolerable: TOLERABLE_SHARE * scatter(placed.map(({ position }) => position)),
      show: millimetres,
      remedy: 'Record more frames, from places further apart.',
    }),
    cameras && checkCameras(survey, cameras, `the median beacon moves by ${millimetres(bend ?? 0)}`),
    leftOut(SCALE_FROM[gauge]),
  ];
}
