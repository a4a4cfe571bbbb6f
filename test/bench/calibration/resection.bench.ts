// Resection, beacon calibration and camera calibration on the real recordings.
import { calibrateBeacons } from '../../../host/calibrate/beacons/calibrate-beacons.js';
import { Network, USED } from '../../../host/calibrate/beacons/network.js';
import { calibrateCamera } from '../../../host/calibrate/camera/calibrate-camera.js';
import { readCorners } from '../../../host/formats/corners-file.js';
import { median } from '../../../host/math/statistics.js';
import { distance } from '../../../host/math/vector.js';
import { solve } from '../../../host/solve/least-squares/solve.js';
import { resect } from '../../../host/solve/resection/resect.js';
import { lenient } from '../../../host/solve/resection/resector.js';
import { Survey } from '../../../host/solve/resection/survey.js';
import {
  AERIAL_CENTRE,
  fitToTruth,
  LIBMV_CERES_RMS,
  recording,
  starryNightErrors,
  ZHANG,
} from '../../host/solve/recordings.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { figure, secondsOf } from '../figure.js';
import { adjustWithCeres, lacksCeres } from '../resection/ceres.js';

const WARMED = { runs: 9, warmUps: 5 };

async function starryNight() {
  const survey = await recording('starry-night');
  for (const [name, cold, atMost] of [
    ['warm', false, 30],
    ['cold', true, 200],
  ]) {
    const { poses } = resect(...survey, { cold });
    const errors = await starryNightErrors(poses);
    figure(
      `starry-night, ${name}: frames with 6 or more beacons solved`,
      errors.filter(Number.isFinite).length,
      'of 729',
    );
    figure(`starry-night, ${name}: median distance to the reference`, 1e3 * median(errors), 'mm', { atMost: 1 });
    const seconds = await secondsOf(() => resect(...survey, { cold }), WARMED);
    figure(`starry-night, ${name}: time for each of ${poses.length} poses`, (1e6 * seconds) / poses.length, 'us', {
      atMost,
    });
  }
  const rough = await recording('starry-night', 'beacons_perturbed.csv');
  const offSurvey = (beacons) => 1e3 * fitToTruth(beacons, survey[2]).rms;
  figure('starry-night: beacons off the survey, joint', offSurvey(calibrateBeacons(...rough).beacons), 'mm', {
    atMost: 5,
  });
  for (const rounds of [1, 5, 20, 200]) {
    const { beacons } = calibrateBeacons(...rough, { method: 'backprojection', rounds });
    figure(`starry-night: beacons off the survey, back-projection, rounds ${rounds}`, offSurvey(beacons), 'mm');
  }
}

async function libmv() {
  const rough = await recording('libmv-01', 'beacons_perturbed.csv');
  const found = calibrateBeacons(...rough);
  const total = rough[0].frame.length;
  figure('libmv-01: image error', found.rms, 'px', { atMost: 1.343 });
  figure('libmv-01: sightings left out', (100 * (total - found.sightings)) / total, '%', { atMost: 3 });
  const whole = await secondsOf(() => calibrateBeacons(...rough), WARMED);
  figure('libmv-01: whole calibration, with first poses, culling and uncertainty', 1e3 * whole, 'ms');

  const start = () => {
    const network = new Network(new Survey(...rough));
    network.resect(lenient(0.02 * network.survey.focalLength));
    network.states.fill(USED);
    return network;
  };
  const starts = Array.from({ length: WARMED.runs + WARMED.warmUps + 1 }, start);
  const adjust = () => Math.sqrt(solve(starts.pop().problem()).cost / total);
  figure('libmv-01: adjustment of every sighting, image error', adjust(), 'px', { atMost: 1.00001 * LIBMV_CERES_RMS });
  const seconds = await secondsOf(adjust, WARMED);
  figure('libmv-01: adjustment of every sighting', 1e3 * seconds, 'ms');
  if (lacksCeres()) return;
  const ceres = adjustWithCeres(start(), rough[1][0]);
  figure('libmv-01: Ceres from the same start, image error', ceres.rms, 'px');
  figure('libmv-01: Ceres from the same start', 1e3 * ceres.seconds, 'ms');
  figure("libmv-01: adjustment over Ceres's time", seconds / ceres.seconds, '', { atMost: 2 });
}

async function publishedAnswers() {
  const [{ pose }] = resect(...(await recording('aerial-exercise'))).poses;
  figure('aerial-exercise: distance to the quoted centre', 100 * distance(pose, AERIAL_CENTRE), 'cm', { atMost: 2 });
  const { camera } = calibrateCamera(await readCorners(dataPath('zhang-1998/corners.csv')));
  const worst = Math.max(...['fx', 'fy', 'cx', 'cy'].map((key) => Math.abs(camera[key] - ZHANG[key])));
  figure('zhang-1998: worst of fx, fy, cx and cy off the published', worst, 'px', { atMost: 0.5 });
}

if (!lacksData()) for (const part of [starryNight, libmv, publishedAnswers]) await part();
