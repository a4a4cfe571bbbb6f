// Simulated walks with one mistake each, of a seeded size.
import { calibrateStations } from '../../../../host/calibrate/stations/calibrate-stations.js';
import { NoAnswerError } from '../../../../host/errors.js';
import { compose, makePose, positionOf } from '../../../../host/math/pose.js';
import { fromRotationVector } from '../../../../host/math/quaternion.js';
import { Random } from '../../../../host/math/random.js';
import { DEGREE } from '../../../../host/math/units.js';
import { distance, scale, unit } from '../../../../host/math/vector.js';
import { makeScene } from '../../../../host/simulate/lighthouse/index.js';
import { hurried, roughened, stationErrors, walkOf } from '../../../support/simulated-walk.js';

const SECONDS = 10;

/** The walk, and the scene as it is at its end. `bump` is in the station's own frame. */
export function bumpedWalk(scene, seconds, { station, time, bump }, files = {}) {
  const stations = scene.stations.map((one, i) =>
    i === station ? { ...one, worldFromStation: compose(one.worldFromStation, bump) } : one,
  );
  const [before, after] = [walkOf(scene, time, files), walkOf({ ...scene, stations }, seconds, files)];
  const moments = [...before.moments, ...after.moments.filter((moment) => moment.time > time + 0.04)];
  return { walk: { ...after, moments }, truth: { ...scene, stations } };
}

const logUniform = (random, low, high) => Math.exp(random.uniform(Math.log(low), Math.log(high)));
const anyWay = (random, size) => scale(unit(random.normalVector(1)), size);
const bumped = (bumpOf) => (scene, rig, random) => {
  const move = { station: random.integer(2), time: random.uniform(0.1, 0.9) * SECONDS, bump: bumpOf(random) };
  return { ...bumpedWalk(scene, SECONDS, move, { rig }), move };
};

export const MISTAKES = {
  none: (scene, rig) => ({ walk: walkOf(scene, SECONDS, { rig }) }),
  'a station turned by 0.02 to 3 degrees': bumped((random) =>
    makePose([0, 0, 0], fromRotationVector(anyWay(random, logUniform(random, 0.02, 3) * DEGREE))),
  ),
  'a station shifted by 2 to 200 mm': bumped((random) =>
    makePose(anyWay(random, logUniform(random, 0.002, 0.2)), [1, 0, 0, 0]),
  ),
  'a baseline up to 3 % wrong': (scene, rig, random) => ({
    walk: walkOf(scene, SECONDS, { rig }),
    baseline: distance(...scene.stations.map((one) => positionOf(one.worldFromStation))) * random.uniform(0.97, 1.03),
  }),
  'no factory calibration': (scene, rig) => {
    const walk = walkOf(scene, SECONDS, { rig });
    return { walk: { ...walk, stations: walk.stations.map((station) => ({ ...station, calibration: undefined })) } };
  },
  'diodes 0.3 to 2 mm from the drawing': (scene, rig, random) => ({
    walk: walkOf(scene, SECONDS, { rig: roughened(rig, logUniform(random, 3e-4, 2e-3), random.integer(1e6)) }),
  }),
  'a factory calibration 0.1 to 3 mrad wrong': (scene, rig, random) => ({
    walk: walkOf({ ...scene, faults: { calibrationError: logUniform(random, 1e-4, 3e-3) } }, SECONDS, { rig }),
  }),
  'echoes and shade on up to 20 % of the hits': (scene, rig, random) => {
    const faults = { echoShare: random.uniform(0, 0.2), shadedShare: random.uniform(0, 0.2) };
    return { walk: walkOf({ ...scene, faults }, SECONDS, { rig }) };
  },
  'a walk of 0.3 to 3 s': (scene, rig, random) => ({ walk: walkOf(scene, logUniform(random, 0.3, 3), { rig }) }),
};

/** The verdict, and the largest error over its stated sigma. The rig is built to 0.15 mm. */
export function runMistake(name, seed) {
  const drawn = hurried(makeScene({ seed, version: 1 + (seed % 2), stationCount: 2, motion: 'walk' }), 2);
  const scene = { ...drawn, rig: roughened(drawn.rig, 1.5e-4, seed) };
  const { walk, truth = scene, baseline, move } = MISTAKES[name](scene, drawn.rig, new Random(seed + 1000));
  try {
    const result = calibrateStations(walk, { baseline });
    const ratios = stationErrors(truth, result).flatMap((one) => [
      one.position / one.sigmaPosition,
      one.rotation / one.sigmaRotation,
    ]);
    return { ...result.summary, ratios, move: move && { ...move, id: scene.stations[move.station].id } };
  } catch (error) {
    if (error instanceof NoAnswerError) return { verdict: 'failed', warnings: [error.message], ratios: [] };
    throw error;
  }
}
