import type { Source } from '../formats/io/input.js';
import { openRecording, type RecordingOptions } from '../track/recording.js';
import { type Walk, WalkCollector } from './lighthouse/walk.js';

/** Any recording that `track` reads, in the form that `calibrateStations` and `calibrateRig` take. */
export async function readWalk(source: Source, options: RecordingOptions = {}): Promise<Walk> {
  const recording = await openRecording(source, options);
  const collector = new WalkCollector(recording.rig, recording.table);
  await recording.play(collector);
  return collector.finish();
}
