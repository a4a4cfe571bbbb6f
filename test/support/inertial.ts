// The real logs with an IMU, with parts of their light taken away, against motion capture.
import { readFileSync } from 'node:fs';
import { readWalk } from '../../host/calibrate/read-walk.js';
import { calibrateStations } from '../../host/calibrate/stations/calibrate-stations.js';
import { inputFrom } from '../../host/formats/io/input.js';
import { DEGREE, MILLIMETRE } from '../../host/math/units.js';
import { BUILT_IN_RIGS } from '../../host/model/built-in-rigs.js';
import { scoreAgainstMocap } from './mocap.js';
import { dataPath } from './needs.js';
import { posesOf } from './tracking.js';

/** What `calibrate rig` finds for the Crazyflie, over the four logs. */
const MOUNT = { position: [0, 0.005, -0.012], orientation: [1, 0, 0, 0], lag: 0.008 };

/** The stations come from the log's own light, as `calibrate stations` finds them. */
export async function openLog(name) {
  const folder = dataPath(`bitcraze-imu/${name}`);
  const deck = BUILT_IN_RIGS['lighthouse-deck'];
  const walk = await readWalk(`${folder}/angles.csv`, { rig: deck, stations: `${folder}/system-config.yaml` });
  const { stations } = calibrateStations(walk);
  const [header, ...lines] = readFileSync(`${folder}/angles.csv`, 'utf8').trim().split('\n');
  const rows = lines.map((line) => line.split(',').map(Number));
  const [start, end] = [rows[0][0] / 1e6, rows.at(-1)[0] / 1e6];
  let delays;

  return {
    start,
    /** `keep` gets a row's seconds from the start, its diode and its station. */
    track({ imu = false, keep = () => true, rig = { imu: MOUNT } } = {}) {
      const kept = lines.filter((_, i) => keep(rows[i][0] / 1e6 - start, rows[i][1], rows[i][2]));
      const light = inputFrom(name, [Buffer.from([header, ...kept].join('\n'))]);
      return posesOf(light, { rig: { ...deck, ...rig }, stations, imu: imu && `${folder}/imu.csv` });
    },
    /** The poses that motion capture saw, with `mm` after a rigid fit and `scaledMm` with the scale fitted too. */
    score(poses) {
      // The capture's delays are found once, on the best lit poses of the first run.
      delays ??= scoreAgainstMocap(
        folder,
        poses.filter(({ hits }, i) => hits >= 14 && i % 4 === 0),
      ).delays;
      const { poses: seen, errors, scaledErrors } = scoreAgainstMocap(folder, poses, delays);
      return seen.map((pose, i) => ({ ...pose, mm: errors[i] / MILLIMETRE, scaledMm: scaledErrors[i] / MILLIMETRE }));
    },
    /** With the light cut for `seconds` in every three, from the fifth on: the last pose of each gap, scored. */
    async endsOfGaps(seconds) {
      const dark = (t) => t > 5 && t % 3 < seconds;
      const poses = this.score(await this.track({ imu: true, keep: (t) => !dark(t) }));
      const isLast = ({ t }, i) => dark(t - start) && !dark(t - start + 0.02) && !dark(poses[i + 1]?.t - start);
      return poses.filter(isLast);
    },
    /** The share of the log's time that lies between poses under 50 ms apart. */
    timeWithPose: (poses) =>
      poses.slice(1).reduce((sum, { t }, i) => sum + (t - poses[i].t < 0.05 ? t - poses[i].t : 0), 0) / (end - start),
  };
}

/** Degrees between the rig's z and the vertical. */
export const leanOf = ({ pose }) => Math.acos(1 - 2 * (pose[4] ** 2 + pose[5] ** 2)) / DEGREE;
