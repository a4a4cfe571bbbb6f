// Two moments of a Bitcraze flight serve as marks, and motion capture as the tape measure between them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { calibrateFrame } from '../../../../host/calibrate/frame/calibrate-frame.js';
import { findMarks } from '../../../../host/calibrate/frame/marks.js';
import { readPath, readWalk } from '../../../../host/calibrate/read-walk.js';
import { calibrateStations } from '../../../../host/calibrate/stations/calibrate-stations.js';
import { distance } from '../../../../host/math/vector.js';
import { scoreAgainstMocap } from '../../../support/mocap.js';

/** The dataset's two time marks are each 10 to 25 ms late. */
const MARKER_DELAY = 0.017;
/** The drone stands on the floor then. */
const ON_THE_FLOOR_SECONDS = 1.2;

const rowsOf = (folder, name) =>
  readFileSync(join(folder, name), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));

export async function openFlight(folder) {
  const [angles, rig] = [join(folder, 'angles.csv'), 'lighthouse-deck'];
  const { stations } = calibrateStations(await readWalk(angles, { rig, stations: join(folder, 'system-config.yaml') }));
  const path = await readPath(angles, { rig, stations });
  const rows = rowsOf(folder, 'mocap.csv');
  const [start, end] = rowsOf(folder, 'markers.csv').map(([microseconds]) => microseconds / 1e6 - MARKER_DELAY);
  const captured = rows
    .map(([milliseconds, ...position]) => ({ t: start + ((end - start) * milliseconds) / rows.at(-1)[0], position }))
    .filter(({ position }) => Number.isFinite(position[0]));
  const floor = captured.find(({ t }) => t > start + ON_THE_FLOOR_SECONDS);
  const away = (sample) => distance(sample.position, floor.position);
  return {
    /** Where the drone is tracked and turns back, at over 1 m from its start: there the timing hardly changes the distance. The farthest first. */
    farPoints: captured
      .filter((sample) => away(sample) > 1)
      .filter((sample, _, all) =>
        all.every((other) => Math.abs(other.t - sample.t) > 0.5 || away(other) <= away(sample)),
      )
      .filter(({ t }) => path.poses.some((pose) => Math.abs(pose.t - t) < 0.015))
      .sort((a, b) => away(b) - away(a)),
    /** Tracks again with the scale from the start and that point. */
    async scoreWith(far) {
      const distances = [{ from: 1, to: 2, metres: away(far) }];
      const room = calibrateFrame(findMarks(path, [floor.t, far.t]), { distances });
      const { poses } = await readPath(angles, { rig, stations: room.stations });
      return { ...scoreAgainstMocap(folder, poses), summary: room.summary };
    },
  };
}
