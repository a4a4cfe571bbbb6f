// Walks with a known truth, and the errors of what is calibrated from them.
import { WalkCollector } from '../../host/calibrate/lighthouse/walk.js';
import { alignStations } from '../../host/calibrate/stations/world-frame.js';
import { compose, positionOf, rotationOf } from '../../host/math/pose.js';
import { angleBetween } from '../../host/math/quaternion.js';
import { Random } from '../../host/math/random.js';
import { add, centroid, distance } from '../../host/math/vector.js';
import { coreStations, fillStation, setSeconds } from '../../host/model/core.js';
import { simulateSweeps } from '../../host/simulate/lighthouse/index.js';
import { fitPoints } from '../../host/solve/fit-points.js';
import { Station } from '../../shared/lighthouse/station.js';
import { Sweep } from '../../shared/lighthouse/sweep.js';

/** The scene, played `pace` times as fast. A short quick walk covers the room at little cost. */
export const hurried = (scene, pace) => ({ ...scene, motion: (t) => scene.motion(t * pace) });

/** As `readWalk` would give it, with `rig` and `stations` as the user's files. */
export function walkOf(scene, seconds, { rig = scene.rig, stations = [] } = {}) {
  const table = coreStations(stations);
  for (const [slot, station] of scene.stations.entries()) {
    const learned = new Station();
    fillStation(learned, station);
    learned.key = station.key;
    table.adopt(slot, learned);
  }
  const collector = new WalkCollector(rig, table);
  const sweep = new Sweep(4 * rig.sensors.length);
  for (const { station, axis, hits } of simulateSweeps(scene, { seconds })) {
    const last = hits.at(-1).time;
    Object.assign(sweep, { slot: station, axis, count: 0 });
    setSeconds(sweep.time, last);
    for (const { sensor, angle, time } of hits) sweep.add(sensor, angle, time - last);
    collector.onSweep(sweep);
  }
  return collector.finish();
}

/** Each estimate with its true `position` and `rotation` errors, after the rigid fit that its sigmas refer to. */
export function stationErrors(scene, { summary, path }) {
  const truths = summary.stations.map(({ id }) => scene.stations.find((station) => station.id === id).worldFromStation);
  const middle = centroid(path.map(({ pose }) => positionOf(pose)));
  const trueFromSolved = alignStations(
    summary.stations.map((station) => station.worldFromStation),
    truths,
    middle,
  );
  return summary.stations.map((station, i) => {
    const pose = compose(trueFromSolved, station.worldFromStation);
    const position = distance(positionOf(pose), positionOf(truths[i]));
    return { ...station, position, rotation: angleBetween(rotationOf(pose), rotationOf(truths[i])) };
  });
}

/** The rig with each coordinate off by `sigma`, as built by hand. */
export function roughened(rig, sigma, seed) {
  const random = new Random(seed);
  return {
    sensors: rig.sensors.map((sensor) => ({ ...sensor, position: add(sensor.position, random.normalVector(sigma)) })),
  };
}

/** Each diode's distance from its true place, after a rigid fit. */
export function diodeErrors(rig, truth, options) {
  const [solved, exact] = [rig, truth].map(({ sensors }) => sensors.map(({ position }) => position));
  return fitPoints(solved, exact, options).errors;
}
