import { HITS_PER_DIODE } from '../../shared/pose/sweep-matcher.js';
import { findProblems } from '../findings/findings.js';
import { FEWEST } from '../findings/light-findings.js';
import { rigMismatch } from '../findings/pose-findings.js';
import { readingOf } from '../findings/reading.js';
import { type Tally, tallyOf } from '../findings/tally.js';
import { quantile } from '../math/statistics.js';
import type { Diagnosis, DiodeReport, Problem, ProblemCode } from '../model/diagnosis.js';
import type { RecordingKind } from '../model/light-source.js';
import type { RecordingSink } from '../track/imu-merge.js';
import type { Recording } from '../track/recording.js';
import { makeSolver } from '../track/track.js';
import { examineGeometry } from './geometry.js';
import { JitterMeter } from './jitter.js';
import { MomentSampler } from './moments.js';
import type { PulseSample } from './pulse-sample.js';
import { findSignalFault } from './signal-findings.js';
import { summarise } from './summary.js';

/** A finding from the raw light makes these vaguer ones from the counters needless. */
const EXPLAINS: Partial<Record<ProblemCode, ProblemCode[]>> = {
  'inverted-polarity': ['no-light', 'no-sync', 'inverted-polarity'],
  'wrong-clock': ['no-light', 'no-sync', 'inverted-polarity'],
  'version-2-light': ['no-sync'],
  'rig-mismatch': ['rig-mismatch', 'few-diodes', 'moved-station', 'dead-diode'],
  'swapped-diodes': ['rig-mismatch', 'few-diodes', 'moved-station'],
  'moved-station': ['rig-mismatch', 'few-diodes', 'moved-station'],
};

/** These hold no calibration, however good the light was. */
const NO_BROADCASTS: RecordingKind[] = ['ticks', 'vrduino', 'angles'];

function merged(precise: Problem[], vague: Problem[]): Problem[] {
  const explained = precise.flatMap(({ code }) => EXPLAINS[code] ?? []);
  return [...precise, ...vague.filter(({ code }) => !explained.includes(code))];
}

function findForeignDiodes({ diodes, stations }: Tally, rigSize: number): Problem | undefined {
  const highest = diodes.findLast(({ pulses }) => pulses >= FEWEST)?.diode ?? 0;
  if (highest < rigSize || stations.length === 0) return undefined;
  return rigMismatch(`there are sensors up to number ${highest}, and the rig has diodes 0 to ${rigSize - 1}`);
}

function withWidths(diodes: DiodeReport[], sample: PulseSample, clockHz: number): DiodeReport[] {
  const groups = sample.byDiode();
  return diodes.map((report) => {
    const widths = groups.get(report.diode)?.map(([, , width]) => width / clockHz);
    return { ...report, widths: widths && [0.05, 0.5, 0.95].map((share) => quantile(widths, share)) };
  });
}

/** Plays a recording through the tracker and diagnoses it. `sample` must be the recording's tap. */
export async function examine(recording: Recording, sample: PulseSample): Promise<Diagnosis> {
  const { name, kind, rig, table, counters, clockHz, placed } = recording;
  const rigSize = rig.sensors.length;
  const meter = new JitterMeter();
  const solver = makeSolver(recording, 'tracked', meter);
  const sampler = new MomentSampler(table, rigSize * HITS_PER_DIODE);
  await recording.play({
    onSweep(sweep) {
      sampler.onSweep(sweep);
      solver.onSweep(sweep);
    },
    onImu: (solver as RecordingSink).onImu?.bind(solver),
  });

  const seconds = Math.max(sampler.seconds, sample.ticks / clockHz);
  const reading = readingOf(seconds, { table, light: counters, solver: solver.counters });
  const tally = tallyOf(reading);
  const foreign = findForeignDiodes(tally, rigSize);
  const geometry = examineGeometry(table, rig, foreign ? [] : sampler.moments);
  const signal = findSignalFault(sample, clockHz, tally.stations.length > 0);
  const precise = [signal, foreign, ...geometry.problems].flatMap((problem) => problem ?? []);
  const counted = findProblems(reading, undefined, { rig, placed });
  const mendable = counted.filter(({ code }) => code !== 'uncalibrated' || !NO_BROADCASTS.includes(kind));
  const summary = summarise(tally);
  const diodes = summary.diodes.filter(({ diode, pulses }) => diode < rigSize || pulses > 0);
  return {
    source: name,
    kind,
    ...summary,
    diodes: withWidths(diodes, sample, clockHz),
    stations: summary.stations.map((report, at) => ({ ...report, ...geometry.fits[tally.stations[at].station.slot] })),
    jitter: meter.jitter,
    problems: merged(precise, mendable),
  };
}
