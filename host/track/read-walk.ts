import { type Walk, WalkCollector } from '../calibrate/lighthouse/walk.js';
import type { Source } from '../formats/input.js';
import { openRecording, type RecordingOptions } from './recording.js';

/** Any recording that `track` reads, in the form that `calibrateStations` and `calibrateRig` take. */
export async function readWalk(source: Source, options: RecordingOptions = {}): Promise<Walk> {
  const recording = await openRecording(source, options);
  const collector = new WalkCollector(recording.rig, recording.table);
  await recording.play(collector);
  return collector.finish();
}
