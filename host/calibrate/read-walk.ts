import { NoAnswerError } from '../errors.js';
import type { Source } from '../formats/io/input.js';
import { describeStation, trackedPose } from '../model/core.js';
import type { TrackedPose } from '../model/tracking.js';
import { openRecording, type RecordingOptions } from '../track/recording.js';
import { makeSolver } from '../track/track.js';
import type { TrackedPath } from './lighthouse/path.js';
import { type ImuWalk, ImuWalkCollector } from './rig/imu-collector.js';

/** Any recording that `track` reads, in the form that `calibrateStations` and `calibrateRig` take. */
export async function readWalk(source: Source, options: RecordingOptions = {}): Promise<ImuWalk> {
  const recording = await openRecording(source, options);
  const collector = new ImuWalkCollector(recording, Boolean(options.imu));
  await recording.play(collector);
  return collector.finish();
}

/** Tracks a whole recording, for `findMarks`. */
export async function readPath(source: Source, options: RecordingOptions = {}): Promise<TrackedPath> {
  const recording = await openRecording(source, options);
  const poses: TrackedPose[] = [];
  const solver = makeSolver(recording, 'tracked', { onFix: (fix) => poses.push(trackedPose(fix)) });
  await recording.play(solver);
  if (poses.length === 0)
    throw new NoAnswerError(`${recording.name} gives no pose. Run \`pharos doctor\` on it to see why.`);
  const slots = recording.table.slots.map((station, slot) =>
    describeStation(station, station.key < 0 ? slot : station.key),
  );
  return {
    poses,
    rig: recording.rig,
    known: recording.stations,
    seen: slots.filter((_, slot) => recording.table.slots[slot].version !== 0),
    world: recording.placed ? undefined : slots[solver.frame.slot],
  };
}
