// Camera calibration: OpenCV's sample pictures, and seeded runs with each mistake.
import { calibrateCamera } from '../../../host/calibrate/camera/calibrate-camera.js';
import { readCorners } from '../../../host/formats/corners-file.js';
import { rms } from '../../../host/math/statistics.js';
import { LENS_MODELS } from '../../../host/model/camera-calibration.js';
import { MISTAKES, runMistake } from '../../host/calibrate/camera/mistakes.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { figure, secondsOf } from '../figure.js';

const RUNS = 30;

if (!lacksData()) {
  const corners = await readCorners(dataPath('opencv-chessboard/corners.csv'));
  const found = calibrateCamera(corners, { model: 'full', skew: false });
  figure(`chessboard, five terms, ${found.rejected} rejected`, found.rms, 'px', { atMost: 0.19545 });
  figure("chessboard, fx from OpenCV's 532.83", Math.abs(found.camera.fx - 532.83), 'px', { atMost: 0.005 });
  figure('chessboard, all models and the verdict', await secondsOf(() => calibrateCamera(corners)), 's');
}

for (const name of Object.keys(MISTAKES)) {
  const runs = Array.from({ length: RUNS }, (_, seed) => runMistake(name, seed, LENS_MODELS[seed % 3]));
  const count = (wanted) => `${runs.filter(({ verdict }) => verdict === wanted).length} ${wanted}`;
  const ratios = runs.flatMap(({ verdict, ratios }) => (verdict === 'good' ? ratios : []));
  figure(
    `${name} (${['good', 'doubtful', 'failed'].map(count).join(', ')}), worst good`,
    Math.max(0, ...ratios),
    'sigma',
    { atMost: 4 },
  );
  if (name !== 'none') continue;
  figure('none, RMS error', rms(ratios), 'sigma');
  figure(
    'none, true model chosen',
    runs.filter(({ model }, seed) => model === LENS_MODELS[seed % 3]).length,
    `of ${RUNS}`,
  );
}
