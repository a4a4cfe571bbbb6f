import { PulseSample } from '../findings/pulses/pulse-sample.js';
import type { Source } from '../formats/io/input.js';
import type { Diagnosis } from '../model/diagnosis.js';
import { openRecording, type RecordingOptions } from '../track/recording.js';
import { examine } from './examine.js';

/** What the diodes saw in any recording that `track` reads, and what stands in the way of good poses. */
export async function diagnoseRecording(source: Source, options: RecordingOptions = {}): Promise<Diagnosis> {
  const tap = new PulseSample();
  return examine(await openRecording(source, { ...options, tap, anyRig: true }), tap);
}
